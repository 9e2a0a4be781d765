// RECCO, the reconnaissance code: finds each observation, its remarks and the flight that made it.

import type { Content, Format } from "../format.js";
import type { Problems } from "../problems.js";
import { factSheet } from "../sheets.js";
import { isCoded } from "../text/coded-group.js";
import { type Group, linesOf, reportsOf, textOf } from "../text/groups.js";
import { type Mission, missionOf } from "./mission.js";
import { type ReccoAdditions, readAdditional } from "./recco-additional.js";
import { MANDATORY_GROUPS, type Mandatory, readMandatory } from "./recco-mandatory.js";

interface ReccoReport extends Mission, Mandatory, ReccoAdditions {
  /** The speed was too great to be coded. */
  readonly surfaceWindAboveKt: number | null;
  readonly isLastReport: boolean;
  readonly remarks: string | null;
  readonly text: string;
}

/** An observation with the intermediate ones that follow it. */
interface Passage {
  mission: Mission | null;
  readonly observations: Group[][];
}

const OPENING = /^(?:\w{6} *\n\s*)?(?:[^\n]{1,50} OB +\d[^\n]{0,20}\n\s*)?9(?:222|555|777)9\s+(\S{4,6})\s+(\S{4,6})\s/;
const INDICATOR = /^9(?:222|555|777)9$/;
const CLOCK_AND_DAY = /^[0-2]\d[0-5]\d[0-7/] [1-7][0-8]\d{3}$/;
const MISSION_LINE = /^(?:RMK )?([A-Z]+\d\w* (?:\S+ ){1,4})OB (\d{1,3})\b(?: [A-Z]{4}(?=$|[ =;]*$))?/;

/** Takes the lines that name the flight out of the text, and gives them in order. */
function takeMissions(lines: string[]): { line: number; mission: Mission }[] {
  return lines.flatMap((received, index) => {
    const line = received.toUpperCase().replace(/\s+/g, " ").trim();
    const [found, names = "", number] = MISSION_LINE.exec(line) ?? [];
    if (!found) return [];
    lines[index] = line.slice(found.length);
    return [{ line: index + 1, mission: missionOf(names.trim().split(" "), number) }];
  });
}

/** As 9ViTwTwTw, 92229 is a visibility and a sea temperature, which nothing coded follows but a new observation. */
function startsObservation(groups: readonly Group[], index: number): boolean {
  const next = groups[index + 1]?.text ?? "";
  const text = groups[index]?.text ?? "";
  return INDICATOR.test(text) && (text !== "92229" || (isCoded(next) && !INDICATOR.test(next)));
}

function passagesOf(bytes: Buffer): Passage[] {
  const lines = linesOf(bytes);
  const missions = takeMissions(lines);
  const groups = reportsOf(lines).flatMap((report) =>
    report.groups.filter(({ text }) => !/^(?:NNNN|\$\$)$/.test(text)),
  );
  const passages: Passage[] = [];
  for (const [index, group] of groups.entries()) {
    const passage = passages.at(-1);
    if (!startsObservation(groups, index)) passage?.observations.at(-1)?.push(group);
    else if (passage && group.text === "95559") passage.observations.push([group]);
    else passages.push({ mission: null, observations: [[group]] });
  }

  // The flight was once named before its observation, and is now named after it.
  const lineOf = (passage?: Passage): number => passage?.observations[0]?.[0]?.line ?? Infinity;
  const isNamedFirst = (missions[0]?.line ?? Infinity) < lineOf(passages[0]);
  let at = 0;
  for (const { line, mission } of missions) {
    while (lineOf(passages[isNamedFirst ? at : at + 1]) < line) at++;
    const passage = passages[at];
    if (passage) passage.mission ??= mission;
  }
  return passages;
}

/** A remark must start with a letter (table G-2, note 3). One that does not is known by the word after its figures. */
function startsRemark({ text, line }: Group, next: Group | undefined): boolean {
  if (text.replace(/[^\d/]/g, "").length >= 4) return false;
  return /^[A-Z]/.test(text) || (next?.line === line && /^[A-Z]/.test(next.text));
}

function readObservation(
  groups: readonly Group[],
  mission: Mission,
  content: Content,
  problems: Problems,
): ReccoReport {
  const start = groups.findIndex((group, index) => startsRemark(group, groups[index + 1]));
  const coded = start < 0 ? groups : groups.slice(0, start);
  const remarks = textOf(groups.slice(coded.length)).replace(/^RMK\b ?/, "");
  if (/^[^A-Z]/.test(remarks)) problems.warning("a remark must begin with a letter", groups[start]);

  const mandatory = readMandatory(coded.slice(0, MANDATORY_GROUPS), content, problems);
  const dewPoint = /\bDEW ?POINT (?:NEG |MINUS |-)(\d{2,3})/.exec(remarks)?.[1];
  const windAbove = /\bSFC WINDS? ABOVE (\d{2,3})/.exec(remarks)?.[1];
  return {
    ...mission,
    ...mandatory,
    dewPointC: mandatory.dewPointC ?? (dewPoint ? 0 - Number(dewPoint) : null),
    ...readAdditional(coded.slice(MANDATORY_GROUPS), problems),
    surfaceWindAboveKt: windAbove ? Number(windAbove) : null,
    isLastReport: /\bLAST REPORT\b/.test(remarks),
    remarks: remarks || null,
    text: textOf(groups),
  };
}

export const RECCO_FORMAT: Format<{ reports: ReccoReport[] }> = {
  name: "recco",
  title: "Reconnaissance observations (RECCO)",
  recognise({ start, heading }) {
    const [found, clock, day] = OPENING.exec(start) ?? [];
    return found !== undefined && (heading ? heading.ttaaii.startsWith("U") : CLOCK_AND_DAY.test(`${clock} ${day}`));
  },
  decode(content, problems) {
    const reports = passagesOf(content.bytes).flatMap(({ mission, observations }) =>
      observations.map((groups) => readObservation(groups, mission ?? missionOf([]), content, problems)),
    );
    if (reports.length === 0) problems.error("no observation can be read", { line: 1 });
    return { stations: reports.flatMap(({ station }) => station ?? []), data: { reports } };
  },
  *present({ reports }) {
    for (const report of reports) yield factSheet(`Observation at ${report.time ?? "an unknown time"}`, report);
  },
};
