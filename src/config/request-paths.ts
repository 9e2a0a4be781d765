// Which link carries a link's requests and answers, and which link's numbers a request for repetition means.

import type { AddressedForm } from "../message/addressed/addressed.js";
import type { LinkConfig } from "./link-schema.js";

function viaOf(link: LinkConfig, links: readonly LinkConfig[]): LinkConfig | undefined {
  return links.find(({ name }) => name.toLowerCase() === link.requests.via?.toLowerCase());
}

function outsOfCentre({ centre }: LinkConfig, links: readonly LinkConfig[]): LinkConfig[] {
  return links.filter((other) => centre !== undefined && other.centre === centre && other.out);
}

/** The link by which requests about this link, and answers to requests on it, leave. */
export function requestCarrier(link: LinkConfig, links: readonly LinkConfig[]): LinkConfig | undefined {
  const kin = link.out ? [link] : outsOfCentre(link, links);
  return viaOf(link, links) ?? kin.find(({ requests }) => requests.heading === link.requests.heading) ?? kin[0];
}

/** SQN names no channel. Where one link carries the requests of several, BM or BI tells them apart. */
export function askedChannel(
  arrival: LinkConfig,
  form: AddressedForm,
  links: readonly LinkConfig[],
): LinkConfig | undefined {
  const kin = outsOfCentre(arrival, links);
  const hasForm = (link: LinkConfig): boolean => link.requests.heading === form;
  const carried = kin.find((link) => viaOf(link, links) === arrival && hasForm(link));
  return carried ?? (arrival.out ? arrival : (viaOf(arrival, links) ?? kin.find(hasForm) ?? kin[0]));
}

export function repairsGaps(link: LinkConfig): boolean {
  const canAsk = link.centre !== undefined && (link.out !== undefined || link.requests.via !== undefined);
  return link.sequence.repair ?? (canAsk && link.in?.traits.isNumbered === true);
}
