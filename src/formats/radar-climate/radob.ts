// RADOB (FM 20): reports of weather radars on land and on ships, after QCVN 64:2017/BTNMT, 2.4.

import { quoted } from "../../message/printable.js";
import { resolveDayTime } from "../../message/time.js";
import type { Format } from "../format.js";
import type { Problems } from "../problems.js";
import { factSheet, sheetOf } from "../sheets.js";
import { CodedGroup } from "../text/coded-group.js";
import { type Group, linesOf, textOf } from "../text/groups.js";
import { isoOf } from "../units.js";
import { NO_DATA, type RadarData, readPartA, readPartB } from "./radob-parts.js";
import { isNil, type ObservingSite, splitAt, takeSite } from "./site.js";

interface RadobReport extends ObservingSite, RadarData {
  readonly part: string | null;
  readonly time: string | null;
  readonly isNil: boolean;
  readonly text: string;
}

const IDENTIFIER = /^(FF|GG)(AA|BB|MM)$/;
const CALL_SIGN = /^(?=\d*[A-Z])[A-Z\d]{3,10}$/;
const PARTS: Readonly<Record<string, typeof readPartA>> = { A: readPartA, B: readPartB };

/** YYGGg, where g is tenths of an hour. */
function timeOf(group: CodedGroup, arrivalMs: number): string | null {
  const tenth = group.number(4, 5) ?? 0;
  if (group.number(0, 4) === null) return null;
  const timeMs = resolveDayTime(group.text.slice(0, 4) + String(tenth * 6).padStart(2, "0"), arrivalMs);
  return timeMs === null ? group.error("is no day and time") : isoOf(timeMs);
}

function readReport(received: readonly Group[], arrivalMs: number, problems: Problems): RadobReport {
  const [identifier, ...groups] = isNil(received) ? received.slice(0, -1) : received;
  const text = textOf(received);
  const [, platform, letters] = IDENTIFIER.exec(identifier?.text ?? "") ?? [];
  const part = letters?.charAt(0) ?? null;
  if (part === null) {
    if (identifier) problems.error(`${quoted(identifier.text)} does not start a RADOB report`, identifier);
    groups.length = 0;
  }

  const isShip = platform === "GG";
  const callSign = isShip && CALL_SIGN.test(groups.at(-1)?.text ?? "") ? groups.pop()?.text : undefined;
  const time = timeOf(new CodedGroup(groups.shift(), problems), arrivalMs);
  const site = takeSite(groups, isShip, problems);
  const facts = { ...site, station: callSign ?? site.station, part, time, isNil: isNil(received) };
  if (part === null || facts.isNil) return { ...facts, ...NO_DATA, text };

  const read = PARTS[part];
  if (!read) problems.warning("the standard gives no layout for part MM", identifier);
  else if (groups.length === 0) problems.error("the report ends before its data", received.at(-1));
  return { ...facts, ...(read?.(groups, problems) ?? NO_DATA), text };
}

export const RADOB_FORMAT: Format<{ reports: RadobReport[] }> = {
  name: "radob",
  title: "RADOB (FM 20)",
  recognise: ({ start }) => /^(?:FF|GG)(?:AA|BB|MM)\s+(?:[\d/]{5}\s|\S{4,6}\s+\d{5}\b|NIL\b)/.test(start),
  decode({ bytes, arrivalMs }, problems) {
    const reports = splitAt(IDENTIFIER, linesOf(bytes), problems).map((groups) =>
      readReport(groups, arrivalMs, problems),
    );
    return { stations: reports.flatMap(({ station }) => station ?? []), data: { reports } };
  },
  *present({ reports }) {
    for (const { cyclones, echoes, echoSystems, ...facts } of reports) {
      yield factSheet(`Radar ${facts.station ?? "report"}`, facts);
      for (const cyclone of cyclones) yield factSheet("Tropical cyclone", cyclone);
      if (echoes.length > 0) yield sheetOf("Echoes", echoes);
      if (echoSystems.length > 0) yield sheetOf("Change and motion of echoes", echoSystems);
    }
  },
};
