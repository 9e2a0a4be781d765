// Addressed messages that this centre originates. They are never duplicates.

import {
  type Addressed,
  type AddressedForm,
  type AddressedType,
  writeAddressed,
} from "../message/addressed/addressed.js";
import { headingPriority } from "../message/priority.js";
import type { NewItem } from "../store/item.js";
import type { Clock } from "../support/clock.js";
import { UsageError } from "../support/errors.js";
import type { LiveSettings } from "../switch/live-settings.js";

export interface OwnMessageParts {
  readonly clock: Clock;
  readonly settings: LiveSettings;
}

export type Outgoing = Omit<Addressed, "originator"> & { readonly type: AddressedType };

export function ownMessage(
  { settings, clock }: OwnMessageParts,
  message: Outgoing,
  link: string,
  options: Partial<Pick<NewItem, "kind" | "cause" | "gives" | "isAhead">> = {},
): NewItem {
  const { heading, text } = writeAddressed({ ...message, originator: settings.config.centre }, clock.now());
  return {
    from: null,
    number: null,
    heading,
    name: null,
    kind: "text",
    arrivedAs: null,
    content: text,
    original: null,
    decision: { fate: "routed", reason: null, priority: headingPriority(heading), links: [link], rules: null },
    problems: [],
    fingerprint: null,
    copies: 1,
    sources: [],
    ...options,
  };
}

/** The link by which a supervisor's message to a centre leaves. Throws if there is none. */
export function linkTowards({ settings }: OwnMessageParts, centre: string, form: AddressedForm = "BM"): string {
  const { table } = settings.router;
  const { links, reason } = table.nextHop(centre, null);
  if (!links[0]) throw new UsageError(`nothing can be sent to ${centre}: ${reason}`);
  return table.linkForForm(links[0], form);
}
