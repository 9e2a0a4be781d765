// A2 as a forecast time: QX/T 129 tables A.7 and A.8, in hours, from the letter A onwards.

import type { DesignatorTable, Label } from "./table.js";

/** Table A.7. It labels R as seven days, as WMO does, but R is 156 hours and S is the seven days. */
export const LONG_RANGE_TIMES = lettered([
  0, 6, 12, 18, 24, 30, 36, 42, 48, 60, 72, 84, 96, 108, 120, 132, 144, 156, 168, 240, 360, 720,
]);

/** Table A.8. */
export const SHORT_RANGE_TIMES = lettered([0, 3, 6, 9, 12, 15, 18, 21, 24, 27, 30, 33, 36, 39, 42, 45, 48]);

function lettered(hours: readonly number[]): DesignatorTable {
  return new Map(hours.map((hour, index) => [String.fromCharCode(65 + index), forecastTime(hour)]));
}

function forecastTime(hours: number): Label {
  if (hours === 0) return ["analysis", "分析"];
  if (hours >= 240) return [`${hours / 24}-day forecast`, `${hours / 24}天预报`];
  return [`${hours}-hour forecast`, `${hours}小时预报`];
}
