// Every word on the page. The switch's own reasons and errors are shown as they come, in English.

import { language } from "../state/preferences.js";
import { inLanguage } from "./both.js";
import { cluster } from "./cluster.js";
import { decoded } from "./decoded.js";
import { enums } from "./enums.js";
import { fallback } from "./fallback.js";
import { general } from "./general.js";
import { links } from "./links.js";
import { messages } from "./messages.js";
import { tools } from "./tools.js";

const DICTIONARY = { ...general, ...enums, ...links, ...messages, ...decoded, ...tools, ...cluster, ...fallback };

/** Follows the chosen language. Read it while rendering, never when a module loads. */
export let words = inLanguage(DICTIONARY, language.value);

language.watch(() => {
  words = inLanguage(DICTIONARY, language.value);
});
