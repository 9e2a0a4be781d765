// Names what a supervisor did to an item. The commands and the page share this, and each has its own words.

import type { ItemEvent } from "./shapes.js";

export type Action = "released" | "rerouted" | "corrected" | "discarded" | "read" | "unread";

/** Null if the switch itself changed the fate. */
export function actionOf({ by, fate, formerFate }: Extract<ItemEvent, { type: "refiled" }>): Action | null {
  if (by === null) return null;
  if (fate === "corrected") return "corrected";
  if (fate === "purged") return "discarded";
  if (formerFate === "quarantined") return "released";
  if (formerFate === "unrouted") return "rerouted";
  return fate === "read" ? "read" : "unread";
}
