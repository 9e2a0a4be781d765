// What ii means, where it does more than tell bulletins apart: QX/T 129 tables A.11 and A.12, and WMO's ranges.

import { type DesignatorTable, type Label, table } from "./table.js";

const twoDigits = (ii: number): string => String(ii).padStart(2, "0");

function range(first: number, last: number, label: (ii: number) => Label): [string, Label][] {
  return Array.from({ length: last - first + 1 }, (_, index) => [twoDigits(first + index), label(first + index)]);
}

/** For ii = 96, 94, ... 30. */
const DEPTHS_M = [
  2.5, 5, 7.5, 12.5, 17.5, 25, 32.5, 40, 50, 62.5, 75, 100, 125, 150, 200, 300, 400, 500, 600, 700, 800, 900, 1000,
  1100, 1200, 1300, 1400, 1500, 1750, 2000, 2500, 3000, 4000, 5000,
];

/** Table A.11. */
export const OCEAN_DEPTHS: DesignatorTable = new Map([
  ...DEPTHS_M.map((metres, index): [string, Label] => [
    twoDigits(96 - 2 * index),
    [`${metres} m deep`, `水深${metres}米`],
  ]),
  ...table({
    "98": ["sea surface", "海面"],
    "01": ["primary layer depth", "主层深度"],
  }),
]);

/** The pressures of table A.12 that are not ten times ii. */
const IRREGULAR_HPA: Readonly<Record<number, number>> = {
  99: 1000,
  93: 975,
  92: 925,
  91: 875,
  82: 825,
  77: 775,
  72: 725,
  67: 675,
  62: 625,
};

/** Table A.12. */
export const LEVELS: DesignatorTable = new Map([
  ...range(1, 99, (ii) => {
    const pressure = `${IRREGULAR_HPA[ii] ?? ii * 10} hPa`;
    return [pressure, pressure];
  }),
  ...table({
    "98": ["surface", "地面"],
    // 97 as in WMO: QX/T has troposphere.
    "97": ["tropopause", "对流层顶"],
    "96": ["level of maximum wind", "最大风层"],
    "94": ["0 °C level", "0 °C层"],
    "89": ["reduced to sea level", "订正到海平面"],
    "88": ["ground or water surface", "地表或水面"],
    "87": ["1000-500 hPa thickness", "1000-500 hPa厚度"],
    "86": ["boundary layer", "边界层"],
    "00": ["whole atmosphere", "整层大气"],
  }),
]);

function ranges(...rows: readonly (readonly [first: number, last: number, label: Label])[]): DesignatorTable {
  return new Map(rows.flatMap(([first, last, label]) => range(first, last, () => label)));
}

const FIXED: Label = ["fixed land stations", "固定陆地站"];
const MOBILE: Label = ["mobile land stations", "移动陆地站"];
const SYNOPTIC_STATIONS = ranges([1, 45, FIXED], [46, 59, MOBILE]);
const SOUNDING_STATIONS = ranges([1, 19, FIXED], [20, 39, MOBILE], [40, 59, ["marine stations", "海洋站"]]);

/** WMO only. Keyed by T1T2 or T1T2A1. */
export const NUMBER_RANGES: ReadonlyMap<string, DesignatorTable> = new Map(
  Object.entries({
    FA: ranges([50, 59, ["GAMET", "GAMET"]]),
    UA: ranges([1, 59, ["routine", "例行"]], [60, 69, ["special", "特殊"]], [70, 79, ["volcanic ash", "火山灰"]]),
    ISI: SYNOPTIC_STATIONS,
    ISM: SYNOPTIC_STATIONS,
    ISN: SYNOPTIC_STATIONS,
    IUJ: SOUNDING_STATIONS,
    IUK: SOUNDING_STATIONS,
    IUS: SOUNDING_STATIONS,
    IUW: SOUNDING_STATIONS,
  }),
);
