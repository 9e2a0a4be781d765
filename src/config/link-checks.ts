// What can be wrong with links whose keys are each valid: clashes between them, and settings that need one another.

import { accessSync, constants } from "node:fs";
import { PLACEHOLDERS, unknownPlaceholders } from "../message/names/template.js";
import { quoted } from "../message/printable.js";
import { didYouMean } from "../routing/suggest.js";
import { explain } from "../support/errors.js";
import { type Address, formatAddress, isLoopback } from "../support/setting-values.js";
import type { Finding } from "./findings.js";
import { checkFoldersAsWritten } from "./folder-checks.js";
import { type LinkConfig, listenAddress } from "./link-schema.js";
import { repairsGaps, requestCarrier } from "./request-paths.js";
import type { Config } from "./schema.js";

type Report = (keys: string, message: string, severity?: Finding["severity"]) => void;

const LINK_NAME = /^[\p{L}\p{N}][\p{L}\p{N}_.-]{0,63}$/u;

export function checkLinks(config: Config, file: string): Finding[] {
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
    checkListener(link, earlier, config, report);
    checkInstrument(link, report);
    checkLogins(link, report);
    checkTemplate(link, report);
    checkRequests(link, config.links, report);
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

function checkListener(link: LinkConfig, earlier: readonly LinkConfig[], config: Config, report: Report): void {
  if (link.in?.type !== "socket" && link.in?.type !== "instrument") return;
  const { listen, allow } = link.in;
  if (!listen) return;
  if (!allow && !isLoopback(listen.host)) {
    report("in.listen", `anyone could connect to ${formatAddress(listen)}; add "allow: [the peer's address or CIDR]"`);
  }
  const rival = earlier.find((other) => {
    const theirs = listenAddress(other);
    return theirs && overlap(theirs, listen);
  });
  if (rival) report("in.listen", `link "${rival.name}" listens there too; each link needs a port of its own`);
  if (overlap(config.console.listen, listen)) report("in.listen", "the console listens there; choose another port");
}

function checkInstrument(link: LinkConfig, report: Report): void {
  if (link.in?.type !== "instrument") return;
  const { listen, connect, allow } = link.in;
  if (!listen === !connect) report("in", 'give either "connect" or "listen"');
  else if (connect && allow) report("in.allow", 'it has no effect without "listen"', "warning");
}

export function overlap(a: Address, b: Address): boolean {
  return a.port === b.port && (a.host === b.host || [a.host, b.host].some((host) => /^(?:0\.0\.0\.0|::)$/.test(host)));
}

function checkLogins(link: LinkConfig, report: Report): void {
  const checkReadable = (keys: string, path: string | undefined): void => {
    try {
      if (path) accessSync(path, constants.R_OK);
    } catch (thrown) {
      report(keys, `cannot read ${path}: ${explain(thrown)}`);
    }
  };
  for (const side of ["in", "out"] as const) {
    const server = link[side];
    if (server?.type === "sftp") {
      if (!server.privateKey && server.password === undefined) report(side, 'give a "privateKey" or a "password"');
      checkReadable(`${side}.privateKey`, server.privateKey);
    } else if (server?.type === "ftps") checkReadable(`${side}.ca`, server.ca);
    else if (server?.type === "ftp" && (server.ca || server.implicit))
      report(side, '"ca" and "implicit" need "type: ftps"');
  }
}

function checkTemplate({ out }: LinkConfig, report: Report): void {
  if (!out || out.type === "socket" || out.template === undefined) return;
  for (const word of unknownPlaceholders(out.template)) {
    const advice = didYouMean(word, PLACEHOLDERS) || `; the fields are ${PLACEHOLDERS.join(", ")}`;
    report("out.template", `there is no field ${quoted(word)}${advice}`);
  }
  if (/^\/|(?:^|\/)\.\.(?:\/|$)/.test(out.template)) report("out.template", 'it must stay inside "path"');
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
