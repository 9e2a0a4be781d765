// Warns of values that are well coded but cannot be right. The limits leave room for every climate.

import type { UpperAirReader } from "./reader.js";
import type { LevelKind, SoundingLevel } from "./report.js";

/** The coldest and warmest air at this pressure or more. */
const TEMPERATURES_C: readonly (readonly [fromHpa: number, coldest: number, warmest: number])[] = [
  [780, -75, 58],
  [550, -90, 40],
  [350, -75, 20],
  [220, -85, 0],
  [60, -100, -15],
  [0, -105, 40],
];
const FASTEST_WIND_MS = 160;
const HIGHEST_TROPOPAUSE_HPA = 15;
const HIGHEST_PRESSURE_HPA = 1090;
/** Metres of thickness for each kelvin, between pressures in the ratio e. */
const GAS_CONSTANT_OVER_G = 29.27;
/** The mean of a layer's two temperatures misses its moisture and any inversion inside it. */
const THICKNESS_SLACK = { metres: 40, share: 0.05 };
const RISING_KINDS: readonly LevelKind[] = ["significant-temperature", "significant-wind", "height"];

export function checkPlausibility(reader: UpperAirReader): void {
  const warn = (level: SoundingLevel, message: string | null): void => {
    if (message) reader.warning(message, reader.places.get(level));
  };
  const inOrder = (kind: LevelKind): SoundingLevel[] =>
    reader.levelsOf(kind).filter((one) => !one.isGap && !one.isCorrected);
  const pairs = (
    levels: readonly SoundingLevel[],
    fault: (below: SoundingLevel, level: SoundingLevel) => string | null,
  ): void => {
    for (const [at, level] of levels.slice(1).entries()) warn(level, fault(levels[at] as SoundingLevel, level));
  };

  for (const level of reader.report.levels) warn(level, valueFault(level) ?? heightFault(reader, level));
  for (const kind of RISING_KINDS) pairs([...inOrder("surface").slice(0, 1), ...inOrder(kind)], orderFault);
  pairs(inOrder("standard"), thicknessFault);
  if (reader.form.family !== "temp") return;
  const top = topOfAscent(reader);
  for (const level of reader.levelsOf("tropopause"))
    warn(level, topFault("tropopause", level, top) ?? tropopauseFault(level));
  for (const level of reader.levelsOf("max-wind")) warn(level, topFault("maximum wind", level, top));
}

/** The first standard surface that the ascent did not reach. Null if the report does not show it. */
function topOfAscent(reader: UpperAirReader): number | null {
  const reached = reader
    .levelsOf("standard")
    .findLast((level) => (level.heightM ?? level.temperatureC ?? level.windSpeedMs) !== null)?.pressureHpa;
  return reader.surfaces.find(({ pressureHpa }) => pressureHpa < (reached ?? 0))?.pressureHpa ?? null;
}

/** Most often this is 100 hPa, written in part C in whole hectopascals where tenths are due. */
function topFault(what: string, { pressureHpa }: SoundingLevel, topHpa: number | null): string | null {
  if (pressureHpa === null || topHpa === null || pressureHpa >= topHpa) return null;
  return `the ${what} at ${pressureHpa} hPa is above the top of the ascent, which did not reach ${topHpa} hPa`;
}

function tropopauseFault({ pressureHpa }: SoundingLevel): string | null {
  return pressureHpa !== null && pressureHpa <= HIGHEST_TROPOPAUSE_HPA
    ? `a tropopause at ${pressureHpa} hPa is implausible`
    : null;
}

function valueFault({ pressureHpa, temperatureC, windSpeedMs }: SoundingLevel): string | null {
  if (windSpeedMs !== null && windSpeedMs > FASTEST_WIND_MS) return `a wind of ${windSpeedMs} m/s is implausible`;
  if (pressureHpa === null) return null;
  if (pressureHpa === 0 || pressureHpa > HIGHEST_PRESSURE_HPA) return `a pressure of ${pressureHpa} hPa is implausible`;
  const range = TEMPERATURES_C.find(([fromHpa]) => pressureHpa >= fromHpa);
  if (!range || temperatureC === null || (temperatureC >= range[1] && temperatureC <= range[2])) return null;
  return `${temperatureC} °C is implausible at ${pressureHpa} hPa`;
}

function heightFault({ surfaces }: UpperAirReader, { pressureHpa, heightM }: SoundingLevel): string | null {
  const range = surfaces.find((surface) => surface.pressureHpa === pressureHpa)?.heightsM;
  // Below 500 hPa, any three figures give a possible height.
  if (!range || heightM === null || (pressureHpa ?? 0) > 500) return null;
  return heightM < range[0] || heightM > range[1] ? `${heightM} m is implausible for ${pressureHpa} hPa` : null;
}

/** Neighbours may round to the same figure. */
function orderFault(below: SoundingLevel, { pressureHpa, heightM }: SoundingLevel): string | null {
  if (pressureHpa !== null && below.pressureHpa !== null && pressureHpa > below.pressureHpa) {
    return `the pressure rises from ${below.pressureHpa} to ${pressureHpa} hPa`;
  }
  const isLower = heightM !== null && below.heightM !== null && heightM < below.heightM;
  return isLower ? `the height falls from ${below.heightM} to ${heightM} m` : null;
}

function thicknessFault(below: SoundingLevel, above: SoundingLevel): string | null {
  if (below.pressureHpa === null || below.heightM === null || below.temperatureC === null) return null;
  if (above.pressureHpa === null || above.heightM === null || above.temperatureC === null) return null;
  const ratio = below.pressureHpa / above.pressureHpa;
  // With a surface missing between them, two temperatures say too little.
  if (ratio > 2) return null;
  const due = GAS_CONSTANT_OVER_G * (273.15 + (below.temperatureC + above.temperatureC) / 2) * Math.log(ratio);
  const thickness = above.heightM - below.heightM;
  if (Math.abs(thickness - due) <= THICKNESS_SLACK.metres + THICKNESS_SLACK.share * due) return null;
  const layer = `${below.pressureHpa} to ${above.pressureHpa} hPa`;
  return `the layer from ${layer} is ${thickness} m thick, but its temperatures give about ${Math.round(due / 10) * 10} m`;
}
