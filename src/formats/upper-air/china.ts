// Section 6 of a Chinese PILOT: when and where the balloon was at each level (QX/T 120-2010, 6.5).

import { figures, type Group } from "../text/groups.js";
import { isoOf } from "../units.js";
import { heightsOf, STATION_LEVEL } from "./pilot.js";
import { opensSection, type UpperAirReader } from "./reader.js";
import type { SoundingLevel } from "./report.js";
import { type Head, type LevelRun, readRun } from "./runs.js";
import { isNextNumber } from "./significant.js";

/** The run of positions that follows each indicator. 21212 may come with 64646 before it, or alone. */
const RUNS: Readonly<Record<string, (reader: UpperAirReader) => LevelRun>> = {
  62626: standardRun,
  63636: maxWindRun,
  64646: heightRun,
  21212: significantRun,
};

export const isDrift = (reader: UpperAirReader): boolean => /^[01/][\d/]{4}$/.test(reader.peek());

/** All that follows 61616. */
export function readDrift(reader: UpperAirReader): void {
  const launchTime = timeOf(reader, reader.next());
  reader.report.launchTime = launchTime;
  if (launchTime) for (const level of reader.levelsOf("surface")) level.time = launchTime;
  while (Object.hasOwn(RUNS, reader.peek())) {
    const run = RUNS[(reader.next() as Group).text] as (reader: UpperAirReader) => LevelRun;
    readRun(reader, run(reader));
  }
}

function standardRun(reader: UpperAirReader): LevelRun {
  const levels = reader.levelsOf("standard");
  return (ahead, after) => {
    const rank = reader.surfaces.findIndex(({ code }) => reader.peek(ahead).startsWith(code));
    if (rank <= after) return null;
    const level = levels.find(({ pressureHpa }) => pressureHpa === reader.surfaces[rank]?.pressureHpa);
    return packedHead(reader, rank, level !== undefined, () => level);
  };
}

function maxWindRun(reader: UpperAirReader): LevelRun {
  const levels = reader.levelsOf("max-wind");
  return (ahead, after) =>
    /^[67]\//.test(reader.peek(ahead)) ? packedHead(reader, after + 1, true, () => levels[after + 1]) : null;
}

function significantRun(reader: UpperAirReader): LevelRun {
  const levels = reader.levelsOf("significant-wind");
  let next = 0;
  return (ahead, after) => {
    const figure = /^([1-9])\1/.test(reader.peek(ahead)) ? Number(reader.peek(ahead)[0]) : null;
    if (figure === null) return null;
    return packedHead(reader, figure, isNextNumber(figure, after), () => {
      const found = levels.findIndex(({ levelNumber }, index) => index >= next && levelNumber === figure * 11);
      if (found >= 0) next = found + 1;
      return levels[found];
    });
  };
}

/** xxLaLaLa LaLoLoLoLo SnSrSrSrSr: the latitude straddles two groups. */
function packedHead(
  reader: UpperAirReader,
  rank: number,
  isDue: boolean,
  levelOf: () => SoundingLevel | undefined,
): Head {
  return {
    rank,
    size: 2,
    isDue,
    read(head, body) {
      const text = reader.code(head, "drift") + reader.code(body[0], "drift");
      locate(reader, levelOf(), [head, ...body], text.slice(2, 6), text.slice(6), body[1]);
    },
  };
}

/** 8tuuu, then LaLaLaLa/ LoLoLoLo/ SnSrSrSrSr for each u. */
function heightRun(reader: UpperAirReader): LevelRun {
  const levels = new Map(reader.levelsOf("height").map((level) => [level.heightM, level]));
  return (ahead, after) => {
    const slots = reader.peek(ahead).startsWith("8") ? heightsOf(reader.peek(ahead)) : null;
    if (!slots) return null;
    // The station's level needs no position (5.3.3.2), though the layout has room for one.
    const aloft = slots.filter((heightM) => heightM !== STATION_LEVEL);
    const beyond = reader.peek(ahead + 1 + 3 * aloft.length);
    const isNextHead = beyond.startsWith("8") && heightsOf(beyond)?.every((heightM) => levels.has(heightM));
    const heights = beyond === "" || isNextHead || opensSection(beyond) ? aloft : slots;
    return {
      rank: after,
      size: 3 * heights.length,
      isDue: aloft.every((heightM) => levels.has(heightM)),
      read(_, body) {
        heights.forEach((heightM, index) => {
          const groups = body.slice(3 * index, 3 * index + 3);
          if (heightM === STATION_LEVEL || groups.length === 0) return;
          const [north, east] = [reader.code(groups[0], "drift"), reader.code(groups[1], "drift")];
          locate(reader, levels.get(heightM), groups, north, east, groups[2]);
        });
      },
    };
  };
}

function locate(
  reader: UpperAirReader,
  level: SoundingLevel | undefined,
  groups: readonly Group[],
  north: string,
  east: string,
  timeGroup: Group | undefined,
): void {
  if (!level) {
    reader.keep(groups);
    reader.warning("a position is given for a level that the report does not have", groups[0]);
    return;
  }
  const [latitudeOffsetDeg, longitudeOffsetDeg, time] = [offsetOf(north), offsetOf(east), timeOf(reader, timeGroup)];
  if (time !== null) level.time = time;
  if (latitudeOffsetDeg !== null) level.latitudeOffsetDeg = latitudeOffsetDeg;
  if (longitudeOffsetDeg !== null) level.longitudeOffsetDeg = longitudeOffsetDeg;
}

/** Thousandths of a degree, plus 5000 if negative. */
function offsetOf(text: string): number | null {
  const value = figures(text, 0, 4);
  return value === null ? null : (value < 5000 ? value : 5000 - value) / 1000;
}

/** A sign, then seconds from the report's hour. */
function timeOf(reader: UpperAirReader, group: Group | undefined): string | null {
  const text = reader.code(group, "time");
  const [sign, seconds] = [figures(text, 0, 1), figures(text, 1, 5)];
  if (!group || sign === null || seconds === null || reader.timeMs === null) return null;
  if (sign <= 1) return isoOf(reader.timeMs + (sign ? -seconds : seconds) * 1000);
  reader.reject([group], "is no time from the hour");
  return null;
}
