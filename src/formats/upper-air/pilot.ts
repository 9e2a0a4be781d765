// The winds of PILOT: at standard surfaces in parts A and C, at heights in parts B and D.

import { maxWindHead } from "./max-wind.js";
import type { UpperAirReader } from "./reader.js";
import type { SoundingLevel } from "./report.js";
import { readRun } from "./runs.js";
import { windOf } from "./values.js";

/** By the first figure of 9tuuu. */
const HEIGHT_SCALES: Readonly<Record<string, { unitM: number; fromM: number }>> = {
  9: { unitM: 300, fromM: 0 },
  1: { unitM: 300, fromM: 30_000 },
  8: { unitM: 500, fromM: 0 },
};

/** The height that stands for the station's own level. */
export const STATION_LEVEL = 0;

/** 44nPP or 55nPP, then n winds; and the maximum winds. */
export function readStandardWinds(reader: UpperAirReader): void {
  readRun(reader, (ahead, after) => {
    const text = reader.peek(ahead);
    const first = /^(?:44|55)[1-3]/.test(text) ? reader.surfaces.findIndex(({ code }) => code === text.slice(3)) : -1;
    if (first < 0) return maxWindHead(reader, ahead, after);
    const size = Number(text[2]);
    const surfaces = reader.surfaces.slice(first, first + size);
    return {
      rank: first,
      size,
      isDue: first > after,
      read(head, winds) {
        surfaces.forEach(({ pressureHpa }, index) => {
          const nominal = text.startsWith("55") && { isPressureNominal: true as const };
          reader.addLevel("standard", head, { pressureHpa, ...windOf(reader, winds[index]), ...nominal });
        });
        reader.stray(winds.slice(surfaces.length));
      },
    };
  });
}

/** 9tuuu, 1tuuu or 8tuuu, then a wind for each u. */
export function readHeightWinds(reader: UpperAirReader): void {
  readRun(reader, (ahead, after) => {
    const text = reader.peek(ahead);
    const heights = heightsOf(text);
    if (!heights || (text.startsWith("1") && !reader.isUpper)) return null;
    return {
      rank: heights[0] ?? after,
      size: heights.length,
      // Many a wind looks like 1tuuu.
      isDue: !text.startsWith("1") || (heights[0] ?? 0) > after,
      read(head, winds) {
        heights.forEach((heightM, index) => {
          const values = { ...placeOf(reader, text, heightM), ...windOf(reader, winds[index]) };
          reader.addLevel(heightM === STATION_LEVEL ? "surface" : "height", head, values);
        });
      },
    };
  });
}

/** A solidus for the first u is the station's level, as is the 0 that US stations send; a later one is no level. */
export function heightsOf(text: string): number[] | null {
  const scale = HEIGHT_SCALES[text.charAt(0)];
  if (!scale || !/^\d\d[\d/]{3}$/.test(text)) return null;
  return [...text.slice(2)].flatMap((unit, slot) => {
    if (unit === "/") return slot === 0 ? [STATION_LEVEL] : [];
    return [scale.fromM + Number(text.charAt(1) + unit) * scale.unitM];
  });
}

function placeOf({ country, report }: UpperAirReader, head: string, heightM: number): Partial<SoundingLevel> {
  if (heightM === STATION_LEVEL) return {};
  // QCVN 64:2017, 2.3.2.4.2 b.
  const isAboveStation = country === "vietnam" && report.equipmentCode === 1 && head.startsWith("9") && heightM <= 900;
  return isAboveStation ? { heightAboveStationM: heightM } : { heightM };
}
