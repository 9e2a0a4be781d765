// Parts A and C of TEMP: the surface, the standard isobaric surfaces, tropopauses and maximum winds.

import { figures } from "../text/groups.js";
import { maxWindHead } from "./max-wind.js";
import { opensSection, type UpperAirReader } from "./reader.js";
import type { LevelKind } from "./report.js";
import { type Head, type LevelRun, readRun, START } from "./runs.js";
import { heightOf, pressureOf, temperatureOf, windOf } from "./values.js";

/** The standard surfaces rank from 1. */
const SURFACE_RANK = 0;
const TROPOPAUSE_RANK = 50;
const NO_WINDS = Number.POSITIVE_INFINITY;

export function readStandardLevels(reader: UpperAirReader): void {
  readRun(reader, standardRun(reader, lastWindLevel(reader)));
}

export function standardRun(reader: UpperAirReader, lastWindHpa: number): LevelRun {
  const coded = reader.peek().startsWith("99") ? figures(reader.peek(), 2, 5) : null;
  const groundHpa = coded === null || coded < 100 ? NO_WINDS : coded;

  return (ahead, after) => {
    const text = reader.peek(ahead);
    if (after === START && !reader.isUpper && text.startsWith("99"))
      return pressureHead(reader, "surface", SURFACE_RANK);
    if (after <= TROPOPAUSE_RANK && text.startsWith("88")) {
      const head = pressureHead(reader, "tropopause", TROPOPAUSE_RANK);
      return text === "88999" ? { ...head, size: 0, read: () => {} } : head;
    }
    const index = reader.surfaces.findIndex(({ code }) => text.startsWith(code));
    const surface = reader.surfaces[index];
    if (!surface || index < after) return maxWindHead(reader, ahead, after);

    // Surfaces under the ground are often left out, and 925 hPa became standard late.
    const skipped = reader.surfaces.slice(Math.max(after, 0), index);
    return {
      rank: index + 1,
      size: surface.pressureHpa >= lastWindHpa ? 2 : 1,
      isDue: skipped.every(({ pressureHpa }) => pressureHpa > groundHpa || pressureHpa === 925),
      isEmpty: surface.pressureHpa > groundHpa,
      read: (head, [temperature, wind]) =>
        reader.addLevel("standard", head, {
          pressureHpa: surface.pressureHpa,
          heightM: heightOf(reader, head, surface),
          ...temperatureOf(reader, temperature),
          ...windOf(reader, wind),
        }),
    };
  };
}

function pressureHead(reader: UpperAirReader, kind: LevelKind, rank: number): Head {
  return {
    rank,
    size: 2,
    isDue: true,
    read: (head, [temperature, wind]) =>
      reader.addLevel(kind, head, {
        pressureHpa: pressureOf(reader, head, kind === "surface"),
        ...temperatureOf(reader, temperature),
        ...windOf(reader, wind),
      }),
  };
}

/** What Id says, unless the groups line up only if the winds end at another surface. */
function lastWindLevel(reader: UpperAirReader): number {
  const stated = reader.report.lastWindLevelHpa ?? NO_WINDS;
  if (linesUp(reader, stated)) return stated;
  const found = [NO_WINDS, ...reader.surfaces.map(({ pressureHpa }) => pressureHpa)].find((hpa) =>
    linesUp(reader, hpa),
  );
  if (found === undefined) return stated;
  // Id has no figure for the surfaces above 10 hPa.
  const where = found === NO_WINDS ? "the ground" : `${found} hPa`;
  if (found >= 10) reader.warning(`the wind groups end at ${where}, which is not what the time group says`);
  return found;
}

function linesUp(reader: UpperAirReader, lastWindHpa: number): boolean {
  const run = standardRun(reader, lastWindHpa);
  let [ahead, rank] = [0, START];
  for (let head = run(ahead, rank); head?.isDue; head = run(ahead, rank)) {
    [ahead, rank] = [ahead + 1 + head.size, head.rank];
  }
  return ahead === reader.remaining ? reader.isEnded || rank >= TROPOPAUSE_RANK : opensSection(reader.peek(ahead));
}
