// The instruments in use: segment YQ of a Y file (QX/T 119 5.5.5).

import { quoted } from "../../../../message/printable.js";
import { stampMs } from "../../common/beijing-time.js";
import type { NumberedLine } from "../../common/lines.js";
import type { Rejects } from "../parts.js";

export interface Instrument {
  readonly code: string;
  readonly instrument: string | null;
  readonly model: string | null;
  readonly number: string | null;
  readonly maker: string | null;
  readonly calibrationDate: string | null;
  /** What stands in place of a date, such as that there is only a certificate of conformity. */
  readonly calibrationNote: string | null;
}

/** Table 11, from code 01. */
const INSTRUMENTS = [
  ...["ceilometer", "mercury barometer or sensor", "barograph", "screen", "dry-bulb thermometer"],
  ...["wet-bulb thermometer", "maximum thermometer", "minimum thermometer", "hair hygrometer", "thermograph"],
  ...["hygrograph or sensor", "wind vane and anemometer", "rain gauge", "recording rain gauge", "snow ruler"],
  ...["snow sampler", "sunshine recorder", "small evaporation pan", "E-601 evaporation pan", "ground thermometer"],
  ...["ground maximum thermometer", "ground minimum thermometer", "grass or snow temperature sensor"],
  ...[5, 10, 15, 20, 40, 80, 160, 320].map((depthCm) => `${depthCm} cm soil thermometer`),
  ...["frost tube", "wire icing frame", "automatic weather station", "computer", "clock"],
];
const CERTIFICATE_ONLY = "有合格证";

/** A model may hold the separator itself, so the others are counted from the ends. */
export function readInstrument({ text, line }: NumberedLine, rejects: Rejects): Instrument[] {
  const { problems } = rejects;
  const [code = "", ...groups] = text.split("/").map((group) => group.trim());
  if (groups.length < 4) {
    rejects.passOver(`${quoted(text)} does not have the five groups of an instrument`, [{ text, line }]);
    return [];
  }
  const [number, maker, calibration = ""] = groups.slice(-3);
  const instrument = /^\d\d$/.test(code) ? (INSTRUMENTS[Number(code) - 1] ?? null) : null;
  if (instrument === null) problems.warning(`${quoted(code)} is not an instrument of table 11`, { line });
  const isDate = calibration.length === 8 && stampMs(calibration) !== null;
  if (!isDate && calibration !== "" && calibration !== CERTIFICATE_ONLY)
    problems.warning(`${quoted(calibration)} is no date of calibration`, { line });
  return [
    {
      code,
      instrument,
      model: groups.slice(0, -3).join("/") || null,
      number: number || null,
      maker: maker || null,
      calibrationDate: isDate ? calibration.replace(/^(\d{4})(\d\d)/, "$1-$2-") : null,
      calibrationNote: isDate ? null : calibration || null,
    },
  ];
}
