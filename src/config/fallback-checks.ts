// What can be wrong with a fallback, whether it is configured or ordered by hand.

import { quoted } from "../message/printable.js";
import { didYouMean } from "../routing/suggest.js";
import type { Report } from "../transports/link-kind.js";
import type { LinkConfig } from "./link-schema.js";

/** Why one link cannot fall back on the other; null if it can. */
export function fallbackProblem(link: LinkConfig, to: LinkConfig): string | null {
  if (link.name === to.name) return "a link cannot be its own fallback; name another link";
  for (const { name, out } of [link, to]) {
    if (!out) return `link "${name}" has no "out", and a fallback is between two links that send`;
    if (out.traits.isProcessor) return `link "${name}" is a processor, and a fallback is between two links that send`;
  }
  return null;
}

export function checkFallback(link: LinkConfig, links: readonly LinkConfig[], report: Report): void {
  const { fallback } = link;
  if (!fallback) return;
  const to = links.find(({ name }) => name.toLowerCase() === fallback.to.toLowerCase());
  const names = links.map(({ name }) => name);
  const problem = to
    ? fallbackProblem(link, to)
    : `there is no link ${quoted(fallback.to)}${didYouMean(fallback.to, names)}`;
  if (problem) report("fallback.to", problem);
  else if (link.out?.traits.carriesFiles && !to?.out?.traits.carriesFiles)
    report("fallback.to", `link "${to?.name}" carries only bulletins, so files will wait for this link`, "warning");
  if (fallback.notify && link.centre === undefined)
    report("fallback.notify", 'service messages are addressed to a centre; give the link a "centre"');
}
