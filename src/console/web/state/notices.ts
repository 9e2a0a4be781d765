// What became of the supervisor's last action.

import type { ActionResult } from "../../api/shapes.js";
import { words } from "../words/dictionary.js";
import { messageOf } from "./api.js";
import type { Tone } from "./health.js";
import { Watched } from "./watched.js";

const GOOD_NEWS_MS = 8000;

export const notice = new Watched<{ readonly tone: Tone; readonly text: string } | null>(null);

/** Good news goes away by itself; anything else stays until it is dismissed. */
export function announce(text: string, tone: Tone = "good"): void {
  const shown = { tone, text };
  notice.set(shown);
  if (tone === "good") setTimeout(() => notice.value === shown && notice.set(null), GOOD_NEWS_MS);
}

export function announceResult(action: string, { count, skipped, skippedCount }: ActionResult): void {
  const parts = [words.common.done(action, count)];
  if (skippedCount > 0) {
    const reasons = [...new Set(skipped.map(({ why }) => why))];
    parts.push(words.common.skipped(skippedCount), reasons.slice(0, 3).join("; "));
  }
  announce(parts.join(" "), skippedCount > 0 || count === 0 ? "warn" : "good");
}

export const announceFailure = (error: unknown): void => announce(messageOf(error), "bad");
