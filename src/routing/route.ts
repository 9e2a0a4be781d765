// The question put to a routing table, and its answer.

import type { Heading } from "../message/heading.js";
import type { ItemKind } from "../message/kind.js";
import type { Life } from "../message/life.js";
import type { FileName } from "../message/names/file-name.js";
import type { Priority } from "../message/priority.js";
import type { LoadedRule } from "./rule.js";

export interface Subject {
  /** The link it came by, or null for what we originate. */
  from: string | null;
  kind: ItemKind;
  /** Null for files. */
  heading: Heading | null;
  name: string | null;
  fields: FileName | null;
  /** The format of its content, and any narrower name for it. */
  formats?: readonly string[];
  stations?: readonly string[];
}

export interface Route {
  /** `nowhere` is known traffic that goes to no link; `local` is a message addressed to us. */
  outcome: "forward" | "nowhere" | "unrouted" | "local";
  /** In configuration order. Equal sets from one table are the same array. */
  links: readonly string[];
  priority: Priority;
  /** Left out if none of the links has a limit. */
  life?: Life;
  /** All that matched, denies included, in table order. */
  rules: readonly LoadedRule[];
  withheld: readonly { link: string; why: string }[];
  /** Why `links` is empty, if it is. */
  reason: string | null;
}
