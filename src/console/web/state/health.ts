// How bad things are, for each link and for the switch as a whole.

import type { Alarm, Link, Status } from "../../api/shapes.js";
import { words } from "../words/dictionary.js";

export type Tone = "good" | "warn" | "bad" | "idle" | "busy";

/** Worst first. */
export const LINK_TONES = {
  down: "bad",
  alarm: "warn",
  held: "warn",
  gaps: "warn",
  starting: "busy",
  waiting: "idle",
  up: "good",
} as const satisfies Record<string, Tone>;

export type LinkState = keyof typeof LINK_TONES;
const NAME_ORDER = new Intl.Collator("en", { numeric: true });
const WORST_FIRST = Object.keys(LINK_TONES);

export interface LinkWithHealth extends Link {
  readonly name: string;
  readonly state: LinkState;
  readonly alarm: Alarm | undefined;
}

export interface SwitchHealth {
  readonly tone: "good" | "warn" | "bad";
  readonly reasons: readonly string[];
}

function stateOf(link: Link, alarm: Alarm | undefined): LinkState {
  const sides = [link.in?.state, link.out?.state];
  if (sides.includes("down")) return "down";
  if (link.held) return "held";
  if (alarm) return "alarm";
  if (link.gaps.length > 0) return "gaps";
  if (sides.includes("starting")) return "starting";
  return sides.includes("waiting") ? "waiting" : "up";
}

/** Trouble first, then by name, so that healthy rows stay where they are. */
export function linksWithHealth({ links, alarms }: Status): LinkWithHealth[] {
  const alarmOf = new Map(alarms.map((alarm) => [alarm.link, alarm]));
  const rank = ({ state }: LinkWithHealth): number =>
    Math.min(WORST_FIRST.indexOf(state), WORST_FIRST.indexOf("starting"));
  return Object.entries(links)
    .map(([name, link]) => ({ ...link, name, alarm: alarmOf.get(name), state: stateOf(link, alarmOf.get(name)) }))
    .sort((one, other) => rank(one) - rank(other) || NAME_ORDER.compare(one.name, other.name));
}

export function switchHealth(status: Status): SwitchHealth {
  if (status.cluster?.problem) return { tone: "bad", reasons: [words.cluster.away] };
  const links = Object.values(status.links);
  const nodes = status.cluster?.nodes ?? [];
  const fresh = status.alarms.filter((alarm) => !alarm.acknowledgedAt).length;
  const down = links.filter((link) => stateOf(link, undefined) === "down").length;
  const findings = [
    [words.verdict.down, down],
    [words.cluster.lostNodes, nodes.filter((node) => node.state === "lost").length],
    [words.cluster.differingNodes, nodes.filter((node) => node.tablesDiffer).length],
    [words.verdict.fresh, fresh],
    [words.verdict.acknowledged, status.alarms.length - fresh],
    [words.verdict.held, links.filter((link) => link.held).length],
    [words.verdict.gaps, links.filter((link) => link.gaps.length > 0).length],
  ] as const;
  const reasons = findings.filter(([, count]) => count > 0).map(([say, count]) => say(count));
  if (reasons.length === 0) return { tone: "good", reasons: [words.verdict.calm(links.length)] };
  return { tone: down + fresh > 0 ? "bad" : "warn", reasons };
}
