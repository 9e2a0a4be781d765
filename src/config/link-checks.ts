// What can be wrong with links whose keys are each valid: clashes between them, and settings that need one another.

import { quoted } from "../message/printable.js";
import { didYouMean } from "../routing/suggest.js";
import type { Address } from "../support/setting-values.js";
import { kindOf, type LinkKind, type Report, sharesConnection } from "../transports/link-kind.js";
import { checkFallback } from "./fallback-checks.js";
import type { Finding } from "./findings.js";
import { checkFoldersAsWritten } from "./folder-checks.js";
import { type LinkConfig, listenAddresses } from "./link-schema.js";
import { repairsGaps, requestCarrier } from "./request-paths.js";
import type { Config } from "./schema.js";

const LINK_NAME = /^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,63}$/u;

export function checkLinks(config: Config, file: string, kinds: readonly LinkKind[]): Finding[] {
  const findings = checkFoldersAsWritten(config, file);
  if (config.store && !config.node)
    findings.push({
      severity: "error",
      path: ["store"],
      message: 'each node of a cluster needs a name of its own; add "node: NAME"',
    });
  if (config.node && !config.store)
    findings.push({
      severity: "error",
      path: ["node"],
      message: 'a node needs the cluster\'s database; add "store: postgres://..."',
    });
  config.links.forEach((link, index) => {
    const report: Report = (keys, message, severity = "error") => {
      findings.push({ severity, path: ["links", link.name, ...keys.split(".").filter(Boolean)], message });
    };
    const earlier = config.links.slice(0, index);
    checkName(link, earlier, report);
    if (!link.in && !link.out) report("", 'a link needs an "in", an "out" or both');
    if (link.nodes && !config.store) report("nodes", "it has no effect outside a cluster", "warning");
    checkSides(link, kinds, report);
    checkProcessor(link, report);
    checkListeners(link, earlier, config, report);
    checkRequests(link, config.links, report);
    checkFallback(link, config.links, report);
  });
  return findings;
}

function checkName({ name }: LinkConfig, earlier: readonly LinkConfig[], report: Report): void {
  const twin = earlier.find((other) => other.name.toLowerCase() === name.toLowerCase());
  if (!LINK_NAME.test(name)) report("", "a link's name has up to 64 letters, digits, and _ . or -");
  else if (name.toLowerCase() === "nowhere")
    report("", '"nowhere" has a meaning in routing tables; choose another name');
  else if (twin) report("", `the name differs from "${twin.name}" only in letter case, which routing tables ignore`);
}

function checkSides(link: LinkConfig, kinds: readonly LinkKind[], report: Report): void {
  for (const side of ["in", "out"] as const) {
    const settings = link[side];
    if (!settings) continue;
    kindOf(kinds, settings.type)?.[side]?.check?.(settings, (key, ...finding) => report(`${side}.${key}`, ...finding));
  }
  if (link.in && link.in.type === link.out?.type) kindOf(kinds, link.in.type)?.both?.check?.(link.in, link.out, report);
}

/** Arrivals could not be told from its products, and a centre's addressed messages would be routed into it. */
function checkProcessor(link: LinkConfig, report: Report): void {
  if (!link.out?.traits.isProcessor) return;
  if (link.in)
    report("in", 'a processor takes its items from the tables, and cannot have an "in"; give that a link of its own');
  if (link.centre)
    report("centre", 'a processor is part of this switch, and leads to no other centre; remove "centre"');
}

function checkListeners(link: LinkConfig, earlier: readonly LinkConfig[], config: Config, report: Report): void {
  const own: Address[] = [];
  for (const side of ["in", "out"] as const) {
    if (side === "out" && sharesConnection(link)) continue;
    for (const { key, address } of link[side]?.traits.listensOn ?? []) {
      const keys = `${side}.${key}`;
      const clashes = (other: Address): boolean => overlap(other, address);
      const rival = earlier.find((other) => listenAddresses(other).some(clashes));
      if (rival) report(keys, `link "${rival.name}" listens there too; each link needs a port of its own`);
      if (own.some(clashes)) report(keys, "this link listens there already; choose another port");
      if (clashes(config.console.listen)) report(keys, "the console listens there; choose another port");
      own.push(address);
    }
  }
}

export function overlap(a: Address, b: Address): boolean {
  return a.port === b.port && (a.host === b.host || [a.host, b.host].some((host) => /^(?:0\.0\.0\.0|::)$/.test(host)));
}

function checkRequests(link: LinkConfig, links: readonly LinkConfig[], report: Report): void {
  const { via, heading } = link.requests;
  const carrier = requestCarrier(link, links);
  if (via !== undefined && carrier?.name.toLowerCase() !== via.toLowerCase()) {
    report(
      "requests.via",
      `there is no link ${quoted(via)}${didYouMean(
        via,
        links.map(({ name }) => name),
      )}`,
    );
  } else if (via !== undefined && (!carrier?.out || !link.centre || carrier.centre !== link.centre)) {
    report("requests.via", `link "${carrier?.name}" needs an "out", and both links need the same "centre"`);
  } else if (carrier && carrier !== link && link.in && carrier.in && carrier.requests.heading === heading) {
    const remedy = 'give one of them "requests: { heading: BI }", and agree that with the peer';
    if (repairsGaps(link))
      report("requests", `the peer cannot tell its requests from those of "${carrier.name}"; ${remedy}`, "warning");
  }
  if (link.sequence.repair && (!link.centre || !carrier))
    report("sequence.repair", 'to ask for repeats a link needs a "centre", and an "out" to it');
}
