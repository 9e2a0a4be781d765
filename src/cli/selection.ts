// Which deliveries of a link a command means.

import type { InputOf } from "../console/api/client.js";
import { UsageError } from "../support/errors.js";
import { type CommonOptions, itemId } from "./output.js";

export interface QueueOptions extends CommonOptions {
  readonly priority?: string;
  readonly olderThan?: string;
  readonly setAside?: boolean;
  readonly all?: boolean;
}

type Selection = InputOf<"POST /links/:link/purge">["selection"];

export function queueFilter({ setAside, priority, olderThan }: QueueOptions): Exclude<Selection, { ids: unknown }> {
  return { state: setAside ? "setAside" : "queued", priority, olderThan };
}

export function selectionOf(options: QueueOptions, ids: readonly string[]): Selection {
  const isFiltered =
    options.all || options.setAside || options.priority !== undefined || options.olderThan !== undefined;
  if (ids.length > 0 === Boolean(isFiltered))
    throw new UsageError("name the items, or else select with --all, --priority, --older-than or --set-aside");
  return isFiltered ? queueFilter(options) : { ids: ids.map(itemId) };
}
