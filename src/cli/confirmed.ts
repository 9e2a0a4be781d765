// An action on many items that first tells how many, and asks.

import type { ActionResult } from "../console/api/shapes.js";
import { count } from "../support/words.js";
import { reportResult } from "./items.js";
import type { CommonOptions } from "./output.js";
import { confirm } from "./prompt.js";

interface Action<Selection> {
  /** A past participle, for the report. */
  readonly done: string;
  question(items: string): string;
  run(selection: Selection, dryRun: boolean): Promise<ActionResult>;
}

/** Asks unless `yes` is set. What arrives while the question waits was not counted, so it is left out of the action. */
export async function actIfConfirmed<Selection extends { readonly ids: unknown } | { readonly until?: string }>(
  options: CommonOptions & { readonly yes?: boolean },
  selection: Selection,
  { done, question, run }: Action<Selection>,
): Promise<boolean> {
  if (options.yes) return reportResult(options, await run(selection, false), done);
  const now = new Date().toISOString();
  const counted = "ids" in selection || (selection.until ?? now) < now ? selection : { ...selection, until: now };
  const tried = await run(counted, true);
  if (tried.count === 0) return reportResult(options, tried, done);
  const others = tried.skippedCount > 0 ? ` (${count(tried.skippedCount, "other")} will be skipped)` : "";
  if (!(await confirm(`${question(count(tried.count, "item"))}${others}?`))) return false;
  return reportResult(options, await run(counted, false), done);
}
