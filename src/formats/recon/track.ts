// HDOB and MINOB: a line that names the flight, then a line of measurements for each point of its track.

import { quoted } from "../../message/printable.js";
import type { Content, Format } from "../format.js";
import type { Problems } from "../problems.js";
import { factSheet, sheetOf } from "../sheets.js";
import { type Group, linesOf, textOf } from "../text/groups.js";
import { isoOf, utcMs } from "../units.js";
import { headingTimeMs, type Mission, missionOf, nearestMs } from "./mission.js";
import { EMPTY_POINT, HDOB_1999, HDOB_2007, MINOB, type TrackLayout, type TrackPoint } from "./track-layouts.js";

type Observation = { readonly time: string | null } & TrackPoint & { readonly undecoded: readonly string[] };

interface TrackReport extends Mission {
  readonly layout: TrackLayout["name"];
  readonly intervalS: number | null;
  readonly observations: readonly Observation[];
}

type Line = readonly [Group, ...Group[]];

interface Track {
  readonly mission: Mission;
  readonly layout: TrackLayout;
  /** Midnight before the first point, if the mission line gives the date. */
  readonly dateMs: number | null;
  readonly lines: Line[];
}

/** Null for a line that opens no track. */
type TrackOpener = (line: Line, next: Line | undefined, problems: Problems) => Track | null;

const TIME = /^([01]\d|2[0-3])([0-5]\d)(\.|[0-5]\d)?$/;
const POSITION_COLUMNS = 2;
const TRAILER = /^(?:\$\$|NNNN)$/;

const openHdob: TrackOpener = (line, next, problems) => {
  const words = line.map(({ text }) => text);
  const at = words.indexOf("HDOB");
  if (at < 0) return null;
  const [number = "", date] = words.slice(at + 1);
  const dateMs = date && /^\d{8}$/.test(date) ? utcMs(+date.slice(0, 4), +date.slice(4, 6), +date.slice(6)) : null;
  if (date && dateMs === null) problems.error(`${quoted(date)} is no date`, line[at + 2]);
  return {
    mission: missionOf(words.slice(0, at), /^\d{1,4}$/.exec(number)?.[0]),
    layout: dateMs !== null || next?.[0].text.length === 6 ? HDOB_2007 : HDOB_1999,
    dateMs,
    lines: [],
  };
};

const openMinob: TrackOpener = (line) => {
  if (line.length < 2 || line.length > 6 || !/^[A-Z]{2}/.test(line[0].text)) return null;
  return { mission: missionOf(line.map(({ text }) => text)), layout: MINOB, dateMs: null, lines: [] };
};

/** Blanks may stand between a minus sign and its figures (table G-4). */
function groupedLines(bytes: Buffer): Line[] {
  return linesOf(bytes).flatMap((received, index): Line[] => {
    const words = received.toUpperCase().match(/(?:- {1,4}(?=\d))?[^\s\0-\x1f=;]+/g) ?? [];
    const [first, ...rest] = words.map((word, at) => ({
      text: word.replaceAll(" ", ""),
      line: index + 1,
      group: at + 1,
    }));
    return first && !TRAILER.test(first.text) ? [[first, ...rest]] : [];
  });
}

function readPoint([first, ...groups]: Line, layout: TrackLayout, problems: Problems): Omit<Observation, "time"> {
  const { columns, optionalColumns } = layout;
  const isWhole = groups.length === columns.length || groups.length === columns.length - optionalColumns;
  if (!isWhole)
    problems.error(`the line has ${groups.length + 1} groups, not ${columns.length + 1}`, { line: first.line });

  // Many columns look alike, so with a group lost or split only the position can be trusted.
  const trusted = isWhole ? columns : columns.slice(0, POSITION_COLUMNS);
  const point = { ...EMPTY_POINT };
  const undecoded = TIME.test(first.text) ? [] : [first.text];
  for (const [index, group] of groups.entries()) {
    const column = trusted[index];
    if (column?.shape.test(group.text)) Object.assign(point, column.read(group.text, point));
    else if (!/^[+-]?\/+[NSEW]?$/.test(group.text)) {
      if (column) problems.error(`${quoted(group.text)} is no ${column.what}`, group);
      undecoded.push(group.text);
    }
  }
  return { ...point, undecoded };
}

function secondOfDay(group: Group, problems: Problems): number | null {
  const [, hour, minute, second = "0"] = TIME.exec(group.text) ?? [];
  if (hour) return Number(hour) * 3600 + Number(minute) * 60 + (second === "." ? 30 : Number(second));
  problems.error(`${quoted(group.text)} is no time`, group);
  return null;
}

/** The commonest step between points, which a gap or a garbled time does not disturb. */
function intervalOf(timesMs: readonly (number | null)[]): number | null {
  const counts = new Map<number, number>();
  for (const [index, timeMs] of timesMs.entries()) {
    const before = timesMs[index - 1] ?? null;
    const stepS = timeMs === null || before === null ? 0 : (timeMs - before) / 1000;
    if (stepS > 0) counts.set(stepS, (counts.get(stepS) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0]?.[0] ?? null;
}

function readTrack({ mission, layout, dateMs, lines }: Track, sentMs: number, problems: Problems): TrackReport {
  const seconds = lines.map(([time]) => secondOfDay(time, problems));
  const firstSecond = seconds.find((second) => second !== null) ?? 0;
  const startMs = dateMs === null ? nearestMs(firstSecond, sentMs) : dateMs + firstSecond * 1000;
  const timesMs = seconds.map((second) => (second === null ? null : nearestMs(second, startMs)));
  const observations = lines.map((line, index) => {
    const timeMs = timesMs[index] ?? null;
    return { time: timeMs === null ? null : isoOf(timeMs), ...readPoint(line, layout, problems) };
  });
  return { ...mission, layout: layout.name, intervalS: intervalOf(timesMs), observations };
}

function readTracks(content: Content, open: TrackOpener, problems: Problems): TrackReport[] {
  const tracks: Track[] = [];
  const lines = groupedLines(content.bytes);
  const lastData = lines.findLastIndex(
    (line) => /\d\d/.test(line[0].text) || line.filter(({ text }) => /\d{3}/.test(text)).length > 2,
  );
  for (const [index, line] of lines.entries()) {
    const opened = open(line, lines[index + 1], problems);
    const current = tracks.at(-1);
    if (opened) tracks.push(opened);
    else if (current && /\d\d/.test(line[0].text)) current.lines.push(line);
    else if (current && index > lastData)
      problems.warning(`${quoted(textOf(line))} is no line of data, and is passed over`, line[0]);
    else if (current || line.length > 1) problems.error(`${quoted(textOf(line))} is no line of data`, line[0]);
  }
  const sentMs = headingTimeMs(content) ?? content.arrivalMs;
  return tracks.map((track) => readTrack(track, sentMs, problems));
}

function trackFormat(
  name: string,
  title: string,
  opening: RegExp,
  open: TrackOpener,
): Format<{ reports: TrackReport[] }> {
  return {
    name,
    title,
    recognise: ({ start }) => opening.test(start),
    decode(content, problems) {
      const reports = readTracks(content, open, problems);
      return { stations: reports.flatMap(({ station }) => station ?? []), data: { reports } };
    },
    *present({ reports }) {
      for (const { observations, ...flight } of reports) {
        yield factSheet("Flight", flight);
        yield sheetOf(`Track of ${flight.station ?? "the aircraft"}`, observations, "series");
      }
    },
  };
}

// Either may start with an AWIPS identifier, such as AHONT1, on a line of its own.
export const HDOB_FORMAT = trackFormat(
  "hdob",
  "High-density aircraft observations (HDOB)",
  /^(?:\w{6} *\n\s*)?[A-Z]\w{2,7}[ \t][^\n]{0,60}\bHDOB[ \t]+\d{1,4}(?:[ \t]+\S{6,9})?[ \t]*\n\s*\S*\d/,
  openHdob,
);

export const MINOB_FORMAT = trackFormat(
  "minob",
  "NOAA aircraft minute observations (MINOB)",
  /^(?:\w{6} *\n\s*)?[A-Z]{2}\w{1,6}[ \t](?:[^\n]{1,80}\n+){1,3} {0,8}\d{6}(?:[ \t]+(?:- *)?\d{1,5}){3}[ \t]+[+-]\d{4}[ \t]+\d{6}[ \t]+[+-]\d{3}\s/,
  openMinob,
);
