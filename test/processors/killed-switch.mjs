// Runs the switch in the current folder with the real converter, and kills it when that has converted something.
// Nothing of the conversion has been stored by then.

import { openStore } from "../../dist/cli/open-store.js";
import { Switch } from "../../dist/cli/switch.js";
import { loadSettings } from "../../dist/config/load.js";
import { defineProcessor } from "../../dist/processors/carrier.js";
import { Converter } from "../../dist/processors/convert/converter.js";
import { systemClock } from "../../dist/support/clock.js";
import { TRANSPORT_KINDS } from "../../dist/transports/registry.js";

const dying = defineProcessor({
  type: "convert",
  settings: () => ({}),
  start: (_, parts) => ({
    async process(inputs) {
      const { products } = await new Converter(parts).process(inputs);
      process.kill(process.pid, products.length > 0 ? "SIGKILL" : "SIGTERM");
    },
  }),
});

const settings = loadSettings("switch.yaml");
const { config } = settings;
const log = { debug() {}, info() {}, warn() {}, error: console.error, child: () => log };
const options = { now: Date.now, duplicateWindowMs: () => config.retention.duplicates };
const store = await openStore(config, config.node ?? null, options);
await new Switch(settings, { store, clock: systemClock, log, kinds: [...TRANSPORT_KINDS, dying] }).start();
