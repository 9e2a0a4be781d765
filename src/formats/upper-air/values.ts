// The groups that hold a temperature, a wind, a pressure, a height or a time of day.

import { figures, type Group } from "../text/groups.js";
import { isoOf, knotsToMs, round } from "../units.js";
import type { UpperAirReader } from "./reader.js";
import type { LayerWind, SoundingLevel } from "./report.js";
import type { Surface } from "./tables.js";

const DAY_MS = 86_400_000;
const LOW_SCALE_HEIGHT_M = 8200;

/** TTTaDD: odd tenths are below zero (table 3931). */
export function temperatureOf(reader: UpperAirReader, group: Group | undefined): Partial<SoundingLevel> {
  const tenths = figures(reader.code(group, "temperature"), 0, 3);
  if (!group || tenths === null) return {};
  return withDewPoint(reader, (tenths % 2 ? -tenths : tenths) / 10, group);
}

/** DD, the last two figures of the group (table 0777). */
export function withDewPoint(reader: UpperAirReader, temperatureC: number, group: Group): Partial<SoundingLevel> {
  const code = figures(group.text, 3, 5);
  if (code === null) return { temperatureC };
  if (code > 50 && code < 56) {
    reader.reject([group], `has the dew-point depression ${code}, which is not used`);
    return { temperatureC };
  }
  const dewPointC = round(temperatureC - (code <= 50 ? code / 10 : code - 50), 1);
  const isTooDry = code === 80 && reader.form.platform === "drop";
  return isTooDry ? { temperatureC, humidityBelowPercent: 20 } : { temperatureC, dewPointC };
}

/** ddfff: the hundreds of the speed carry the units of the direction. */
export function windOf(reader: UpperAirReader, group: Group | undefined): Partial<SoundingLevel> {
  const text = reader.code(group, "wind");
  const [tens, rest] = [figures(text, 0, 2), figures(text, 2, 5)];
  const isWindVariable = tens === 99;
  const direction = tens === null || isWindVariable ? null : tens * 10 + ((rest ?? 0) >= 500 ? 5 : 0);
  if (group && direction !== null && direction > 360) {
    reader.reject([group], `gives a wind from ${direction}°`);
    return {};
  }
  const speed = rest === null ? null : rest % 500;
  return {
    windDirectionDeg: direction === 0 && speed ? 360 : direction,
    windSpeedMs: speedMs(reader, speed),
    ...(speed !== null && reader.report.windUnit === "kt" && { windSpeedKt: speed }),
    ...(isWindVariable && { isWindVariable }),
  };
}

export function layerWindOf(reader: UpperAirReader, layer: string, group: Group | undefined): LayerWind {
  const { windDirectionDeg = null, windSpeedMs = null } = windOf(reader, group);
  return { layer, windDirectionDeg, windSpeedMs };
}

/** 4vbvbvava */
export function shearOf(reader: UpperAirReader, group: Group | undefined): Partial<SoundingLevel> {
  const text = reader.code(group, "shear");
  const [shearBelowMs, shearAboveMs] = [speedMs(reader, figures(text, 1, 3)), speedMs(reader, figures(text, 3, 5))];
  return { ...(shearBelowMs !== null && { shearBelowMs }), ...(shearAboveMs !== null && { shearAboveMs }) };
}

/** Without the day of the month, the unit is unknown. */
function speedMs({ report }: UpperAirReader, speed: number | null): number | null {
  if (speed === null || report.windUnit === null) return null;
  return report.windUnit === "kt" ? knotsToMs(speed) : speed;
}

/** The PPP that ends a group: tenths in parts C and D; else whole hPa, which near the ground drop their thousand. */
export function pressureOf(reader: UpperAirReader, group: Group, isNearGround: boolean): number | null {
  const value = figures(reader.code(group, "pressure"), 2, 5);
  if (value === null) return null;
  if (reader.isUpper) return value / 10;
  return value < 100 && isNearGround ? value + 1000 : value;
}

/** The hhh that ends a group: metres below 500 hPa and decametres from there up, without the leading figures. */
export function heightOf(reader: UpperAirReader, group: Group, { pressureHpa, heightsM }: Surface): number | null {
  const coded = figures(reader.code(group, "height"), 2, 5);
  if (coded === null) return null;
  const usual = (heightsM[0] + heightsM[1]) / 2;
  if (pressureHpa <= 500) return nearest(coded * 10, 10_000, usual);

  // In a typhoon's eye the surfaces are 1000 m lower than usual, which only the pressure at sea level shows.
  const groundHpa = reader.report.levels.find(({ kinds }) => kinds[0] === "surface")?.pressureHpa ?? null;
  const aboveGround = groundHpa ? LOW_SCALE_HEIGHT_M * Math.log(groundHpa / pressureHpa) : null;
  const isAtSea = reader.form.platform === "ship" || reader.form.platform === "drop";
  if (isAtSea && aboveGround !== null) {
    const isBelowSea = aboveGround < 100 && coded >= 500;
    return isBelowSea ? nearest(500 - coded, 500, Math.min(aboveGround, 0)) : nearest(coded, 1000, aboveGround);
  }
  if (pressureHpa < 1000) return nearest(coded, 1000, usual);
  return coded < 500 || (aboveGround ?? 0) > 400 ? coded : 500 - coded;
}

/** The time of day that is nearest to the report's own time. */
export function timeNear({ timeMs }: UpperAirReader, hour: number, minute: number, second = 0): string | null {
  if (timeMs === null || hour > 24 || minute > 59 || second > 59) return null;
  return isoOf(nearest(((hour * 60 + minute) * 60 + second) * 1000, DAY_MS, timeMs));
}

const nearest = (value: number, period: number, target: number): number =>
  value + period * Math.round((target - value) / period);
