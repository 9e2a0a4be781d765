// The settings that an aircraft sends down when asked: AMDAR Onboard Software Functional Requirements Specification,
// Appendix B. Its columns cannot be told from the document, so each part is known by its fixed characters.

import { quoted } from "../../message/printable.js";
import type { Format } from "../format.js";
import type { Problems } from "../problems.js";
import { factSheet, sheetOf } from "../sheets.js";
import { PHASES, REPORTING_PHASES } from "./code-tables.js";
import { airportOf, type DownlinkLine, type DownlinkMessage, readMessages } from "./messages.js";

type Captured = readonly (string | undefined)[];
type Part = keyof typeof PARTS;
export type DownlinkStatus = ReturnType<typeof statusOf> & { readonly unread: readonly DownlinkLine[] };

/** Each takes its text off the start of a line in which no blank is doubled. */
const PARTS = {
  flight:
    /^(\S{1,8}?) ?(?:([A-Z\d/]{4}) ?([A-Z\d/]{4}) ?)?([PT]) ?([0-7]) ?([GARD]) ?([YN01]) ?G:? ?([YN01]) ?A:? ?([YN01]) ?T:? ?([YN01])/,
  intervals: /^A ?(\d{1,3}) ?\/ ?(\d{1,3}) ?\/ ?(\d{1,3}) ?R ?(\d{1,4}) ?D ?(\d{1,3}) ?\/ ?(\d{1,3})/,
  limits: /^TOC ?(\d{1,4}) ?TOD ?(\d{1,4}) ?([01]\d|2[0-3])([01]\d|2[0-3])$/,
  box: /^B ?(\d) ?(-?\d{1,2}) ?\/ ?(-?\d{1,2}) ?(-?\d{1,3}) ?\/ ?(-?\d{1,3}) ?([01])(?= ?B|$)/,
  airport: /^A ?(\d{1,2}) ?([A-Z\d]{4}) ?\/ ?([01])/,
} as const;

const NEEDED: readonly (readonly [Part, string])[] = [
  ["flight", "the aircraft and its state"],
  ["intervals", "the observing intervals"],
  ["limits", "the tops of climb and descent"],
];

export const AMDAR_STATUS: Format<{
  readonly reports: readonly DownlinkStatus[];
  readonly unread: readonly DownlinkLine[];
}> = {
  name: "amdar-status",
  title: "AMDAR status message",
  recognise: ({ start }) => /^SA04[ \t]*\n|^SA4[ \t]*\n.{0,200}\nTOC/s.test(start),
  decode({ bytes }, problems) {
    const { messages, unread } = readMessages(bytes, "status", problems, (message) => readStatus(message, problems));
    return { data: { reports: messages, unread }, stations: messages.flatMap(({ aircraft }) => aircraft ?? []) };
  },
  *present({ reports, unread }) {
    for (const { boxes, airports, unread: lines, ...settings } of reports) {
      const name = settings.aircraft ?? "Aircraft";
      yield factSheet(`${name}: settings`, settings);
      if (boxes.length > 0) yield sheetOf(`${name}: geographical boxes`, boxes);
      const listed = airports.filter(({ airport }) => airport);
      if (listed.length > 0) yield sheetOf(`${name}: airports`, listed);
      if (lines.length > 0) yield sheetOf(`${name}: not understood`, lines);
    }
    if (unread.length > 0) yield sheetOf("Not understood", unread);
  },
};

function readStatus({ opening, lines }: DownlinkMessage, problems: Problems): DownlinkStatus {
  const found: Record<Part, Captured[]> = { flight: [], intervals: [], limits: [], box: [], airport: [] };
  const unread: DownlinkLine[] = [];
  for (const line of lines) {
    let rest = line.text.replace(/\s+/g, " ").trim();
    while (rest !== "") {
      const [part, match] = partAt(rest) ?? [];
      if (!part || !match) {
        problems.error(`${quoted(rest)} is no part of a status message`, line);
        unread.push({ line: line.line, text: rest });
        break;
      }
      found[part].push(match.slice(1));
      rest = rest.slice(match[0].length).trimStart();
    }
  }
  for (const [part, what] of NEEDED) if (found[part].length === 0) problems.error(`${what} are missing`, opening);
  return { ...statusOf(found), unread };
}

function partAt(text: string): [Part, RegExpExecArray] | null {
  for (const [part, shape] of Object.entries(PARTS)) {
    const match = shape.exec(text);
    if (match) return [part as Part, match];
  }
  return null;
}

function statusOf({ flight, intervals, limits, box, airport }: Record<Part, Captured[]>) {
  const [aircraft, departure, arrival, scheme, setting, phase, active, inBox, atAirport, inWindow] = flight[0] ?? [];
  const [ascent1, ascentCount, ascent2, enRoute, descent1, descent2] = intervals[0] ?? [];
  const [climb, descent, from, to] = limits[0] ?? [];
  const inHpa = (text: string | undefined): number | null => (scheme === "P" ? numberOf(text) : null);
  const inSeconds = (text: string | undefined): number | null => (scheme === "T" ? numberOf(text) : null);
  const hasWindow = from !== undefined && `${from}${to}` !== "0000";
  return {
    aircraft: aircraft ?? null,
    departure: airportOf(departure),
    arrival: airportOf(arrival),
    scheme: scheme === undefined ? null : scheme === "P" ? "pressure" : "time",
    switchSetting: numberOf(setting),
    reportingPhases: REPORTING_PHASES[Number(setting)] ?? null,
    phase: PHASES[phase ?? ""] ?? null,
    isReporting: flagOf(active),
    isInBox: flagOf(inBox),
    isAirportActive: flagOf(atAirport),
    isTimeWindowActive: flagOf(inWindow),
    ascent: {
      part1IntervalHpa: inHpa(ascent1),
      part1IntervalS: inSeconds(ascent1),
      part1Observations: numberOf(ascentCount),
      part2IntervalHpa: inHpa(ascent2),
      part2IntervalS: inSeconds(ascent2),
    },
    enRouteIntervalS: numberOf(enRoute),
    descent: {
      part1IntervalHpa: inHpa(descent1),
      part1IntervalS: inSeconds(descent1),
      part2IntervalHpa: numberOf(descent2),
    },
    topOfClimbFt: feetOf(climb),
    topOfDescentFt: feetOf(descent),
    inhibitedFromHourUtc: hasWindow ? numberOf(from) : null,
    inhibitedToHourUtc: hasWindow ? numberOf(to) : null,
    boxes: box.map(([number, north, south, west, east, status]) => ({
      number: numberOf(number),
      northDeg: numberOf(north),
      southDeg: numberOf(south),
      westDeg: numberOf(west),
      eastDeg: numberOf(east),
      isActive: flagOf(status),
    })),
    airports: airport.map(([number, indicator, status]) => ({
      number: numberOf(number),
      airport: airportOf(indicator),
      isActive: flagOf(status),
    })),
  };
}

const numberOf = (text: string | undefined): number | null => (text === undefined ? null : Number(text));
const flagOf = (text: string | undefined): boolean | null => (text === undefined ? null : text === "Y" || text === "1");

/** The document writes 20 000 ft as 20, 200 and 2000. The setting runs from 15 000 to 35 000, so its size tells. */
function feetOf(text: string | undefined): number | null {
  const value = numberOf(text);
  return value === null ? null : value * (value < 100 ? 1000 : value < 1000 ? 100 : 10);
}
