// The `convert` processor, which makes BUFR bulletins of what is routed to it.

import { choice } from "../../support/setting-values.js";
import { defineProcessor } from "../carrier.js";
import { Converter } from "./converter.js";

export const convert = defineProcessor({
  type: "convert",
  settings: () => ({ to: choice("bufr") }),
  start: (_, parts) => new Converter(parts),
});
