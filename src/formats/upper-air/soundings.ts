// Merges the parts of one ascent into one sounding, whichever bulletins they came in.

import type { Sheet } from "../format.js";
import { sheetOf } from "../sheets.js";
import type { Sounding, SoundingLevel, UpperAirReport } from "./report.js";

const SEA_LEVEL = { heightM: 0, pressureHpa: 1013.25 };
const SCALE_HEIGHT_M = 7400;
const LEVEL_COLUMNS = ["pressureHpa", "heightM", "temperatureC", "dewPointC", "windDirectionDeg", "windSpeedMs"];

interface Anchor {
  readonly heightM: number;
  readonly pressureHpa: number;
}

/** Give the reports oldest first: a part that comes again replaces the earlier one, unless it is NIL or empty. */
export function mergeSoundings(reports: readonly UpperAirReport[]): Sounding[] {
  const ascents = new Map<string | number, Map<string, UpperAirReport>>();
  reports.forEach((report, index) => {
    if (report.levels.length === 0) return;
    const key = ascentKey(report) ?? index;
    ascents.set(key, (ascents.get(key) ?? new Map()).set(`${report.form} ${report.part}`, report));
  });
  return [...ascents.values()].map(soundingOf);
}

/** The same for every part of one ascent; null if the report does not say where or when it was made. */
export function ascentKey({ form, station, time, position, launchTime, drop }: UpperAirReport): string | null {
  if (time === null || (station === null && position === null)) return null;
  // An aircraft may let several sondes go in one place within the hour.
  const release = form === "TEMP DROP" ? (drop?.observationNumber ?? launchTime) : null;
  return [station, time, position?.latitudeDeg, position?.longitudeDeg, release].join("|");
}

export function soundingSheet({ station, time, position, parts, levels }: Sounding): Sheet {
  const place = position && `at ${position.latitudeDeg ?? "?"}, ${position.longitudeDeg ?? "?"}`;
  const title = ["Sounding", station, place, time, `(${parts.join(", ")})`].filter(Boolean).join(" ");
  // The first record keeps the six columns of a level even where none is filled, as in a PILOT.
  const { columns, rows } = sheetOf(title, [Object.fromEntries(LEVEL_COLUMNS.map((name) => [name, 0])), ...levels]);
  return { title, columns, rows: rows.slice(1), chart: "sounding" };
}

function soundingOf(byPart: ReadonlyMap<string, UpperAirReport>): Sounding {
  // Where parts disagree, TEMP is believed before PILOT, and A before B.
  const rank = ({ form, part }: UpperAirReport): number => (form.startsWith("TEMP") ? 0 : 4) + "ABCD".indexOf(part);
  const reports = [...byPart.values()].sort((a, b) => rank(a) - rank(b));
  const { station, time, position } = reports[0] as UpperAirReport;
  return {
    station,
    time,
    launchTime: reports.find(({ launchTime }) => launchTime !== null)?.launchTime ?? null,
    position,
    parts: reports.map(({ form, part }) => `${form} ${part}`),
    levels: fromGroundUp(mergeLevels(reports.flatMap(({ levels }) => levels))),
  };
}

function mergeLevels(levels: readonly SoundingLevel[]): SoundingLevel[] {
  const merged: SoundingLevel[] = [];
  const byPlace = new Map<string, SoundingLevel>();
  for (const { levelNumber: _, ...level } of levels) {
    const places = placesOf(level);
    if (places.length === 0) continue;
    const known = places.map((place) => byPlace.get(place)).find(Boolean);
    if (known) fill(known, level);
    else merged.push(level);
    for (const place of places) if (!byPlace.has(place)) byPlace.set(place, known ?? level);
  }
  return merged;
}

function placesOf({ kinds, pressureHpa, heightM, heightAboveStationM }: SoundingLevel): string[] {
  const places = kinds.includes("surface") ? ["surface"] : [];
  if (pressureHpa !== null) places.push(`${pressureHpa} hPa`);
  else if (heightM !== null) places.push(`${heightM} m`);
  else if (heightAboveStationM !== undefined) places.push(`${heightAboveStationM} m above`);
  return places;
}

function fill(known: SoundingLevel, more: SoundingLevel): void {
  const { isPressureNominal: _, ...values } = more;
  const held = Object.entries(known).filter(([, value]) => value !== null);
  Object.assign(known, values, Object.fromEntries(held), { kinds: [...new Set([...known.kinds, ...more.kinds])] });
}

/** A level with only a height is placed among the others by an estimate of its pressure, which is not kept. */
function fromGroundUp(levels: readonly SoundingLevel[]): SoundingLevel[] {
  const anchors = levels
    .filter((level): level is SoundingLevel & Anchor => level.pressureHpa !== null && level.heightM !== null)
    .sort((a, b) => a.heightM - b.heightM);
  const surface = levels.find(({ kinds }) => kinds.includes("surface"));
  const surfaceHpa = surface?.pressureHpa ?? null;
  const pressureOf = (level: SoundingLevel): number => {
    if (level.pressureHpa !== null) return level.pressureHpa;
    if (level === surface) return Number.MAX_VALUE;
    const estimate =
      level.heightM === null
        ? (surfaceHpa ?? SEA_LEVEL.pressureHpa) * Math.exp(-(level.heightAboveStationM ?? 0) / SCALE_HEIGHT_M)
        : pressureAt(level.heightM, anchors);
    return Math.min(estimate, surfaceHpa ?? estimate);
  };
  return levels
    .map((level) => ({ level, pressure: pressureOf(level) }))
    .sort((a, b) => b.pressure - a.pressure || (a.level.heightM ?? 0) - (b.level.heightM ?? 0))
    .map(({ level }) => level);
}

function pressureAt(heightM: number, anchors: readonly Anchor[]): number {
  const above = anchors.find((anchor) => anchor.heightM > heightM);
  const below = anchors.findLast((anchor) => anchor.heightM <= heightM);
  if (above && below) {
    const share = (heightM - below.heightM) / (above.heightM - below.heightM);
    return below.pressureHpa * (above.pressureHpa / below.pressureHpa) ** share;
  }
  const nearest = above ?? below ?? SEA_LEVEL;
  return nearest.pressureHpa * Math.exp((nearest.heightM - heightM) / SCALE_HEIGHT_M);
}
