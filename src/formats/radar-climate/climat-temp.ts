// CLIMAT TEMP and CLIMAT TEMP SHIP (FM 75 and 76): monthly means aloft, after QCVN 64:2017/BTNMT, 2.2.

import type { Format } from "../format.js";
import type { Problems } from "../problems.js";
import { factSheet, sheetOf } from "../sheets.js";
import { CodedGroup, codeTable, restored, tenths } from "../text/coded-group.js";
import { figures, type Group, linesOf, textOf } from "../text/groups.js";
import { knotsToMs, round } from "../units.js";
import { isNil, type ObservingSite, splitAt, takeSite } from "./site.js";

interface Air {
  readonly temperatureC: number | null;
  readonly dewPointC: number | null;
  readonly dewPointDepressionC: number | null;
}

interface MeanLevel extends Air {
  readonly pressureHpa: number;
  readonly heightM: number | null;
  readonly windDirectionDeg: number | null;
  readonly windSpeedMs: number | null;
  readonly windSteadinessPercent: number | null;
  readonly daysWithoutTemperature: number | null;
  /** 9 stands for nine or more. */
  readonly daysWithoutWind: number | null;
}

interface ClimatReport extends ObservingSite {
  /** yyyy-mm */
  readonly month: string | null;
  readonly isNil: boolean;
  readonly observationHours: string | null;
  readonly surface: (Air & { readonly pressureHpa: number | null }) | null;
  readonly levels: readonly MeanLevel[];
  readonly text: string;
}

/** What CLIMAT TEMP [SHIP] MMJJJ says of the reports after it. */
interface Preamble {
  readonly isShip: boolean;
  readonly month: string | null;
  readonly isInKnots: boolean;
}

/** With their usual heights, from code table 320. */
const LEVELS = [
  { pressureHpa: 850, usualM: 1500 },
  { pressureHpa: 700, usualM: 3100 },
  { pressureHpa: 500, usualM: 5800 },
  { pressureHpa: 300, usualM: 9500 },
  { pressureHpa: 200, usualM: 12_300 },
  { pressureHpa: 150, usualM: 14_100 },
  { pressureHpa: 100, usualM: 16_600 },
  { pressureHpa: 50, usualM: 20_500 },
  { pressureHpa: 30, usualM: 24_000 },
] as const;

const OBSERVATION_HOURS = codeTable("code table 310", {
  1: "00",
  2: "12",
  3: "00 and 12",
  4: "06",
  5: "18",
  6: "06 and 18",
  7: "00, 12, and 06 or 18",
  8: "06, 18, and 00 or 12",
  9: "00, 06, 12 and 18",
});

const SURFACE_GROUPS = 2;
const LEVEL_GROUPS = 4;
const ALL_GROUPS = SURFACE_GROUPS + LEVELS.length * LEVEL_GROUPS;
/** A 500 hPa surface as low as this lies in polar air, which is never above freezing. */
const POLAR_500_HPA_M = 5300;

function takePreamble(groups: Group[], arrivalMs: number, problems: Problems): Preamble {
  const isShip = groups[2]?.text === "SHIP";
  groups.splice(0, isShip ? 3 : 2);
  const date = new CodedGroup(groups[0]?.text === "NIL" ? undefined : groups.shift(), problems);
  const [code, shortYear] = [date.number(0, 2), date.number(2, 5)];
  if (code === null || shortYear === null) return { isShip, month: null, isInKnots: false };
  const year = restored(shortYear, new Date(arrivalMs).getUTCFullYear() - 500, 1000);
  const number = code % 50;
  const month =
    number >= 1 && number <= 12 ? `${year}-${String(number).padStart(2, "0")}` : date.error("has no possible month");
  return { isShip, month, isInKnots: code > 50 };
}

/** From TTTDDD. Below zero 50.0 is added and the hundreds are dropped, so 050 is +5.0 or -55.0 °C (2.2.2.5.3). */
function airOf(text: string, isSurelyFreezing: boolean): Air {
  const code = figures(text, 0, 3);
  const coldTenths = code === null ? null : 500 - restored(code, 500, 1000);
  const temperatureC = tenths(code !== null && code < 500 && !isSurelyFreezing ? code : coldTenths);
  const depression = tenths(figures(text, 3, 6));
  const dewPointC = temperatureC === null || depression === null ? null : round(temperatureC - depression, 1);
  return { temperatureC, dewPointC, dewPointDepressionC: depression };
}

/** gP0P0P0T0 T0T0D0D0D0 */
function surfaceOf(first: CodedGroup, second: CodedGroup, station: string | null): ClimatReport["surface"] {
  const code = first.number(1, 4);
  const pressureHpa = code === null ? null : restored(code, 300, 1000);
  const isOnAntarcticPlateau = (station?.startsWith("89") ?? false) && pressureHpa !== null && pressureHpa < 750;
  return { pressureHpa, ...airOf(first.text.slice(4) + second.text, isOnAntarcticPlateau) };
}

/** HHHHnT nTTTTD DDnvrfrf dvdvdvfvfv */
function levelOf(
  groups: readonly Group[],
  level: (typeof LEVELS)[number],
  isInKnots: boolean,
  problems: Problems,
): MeanLevel {
  const { pressureHpa, usualM } = level;
  const at = (index: number): CodedGroup => new CodedGroup(groups[index], problems);
  const [height, air, counts, wind] = [at(0), at(1), at(2), at(3)];

  const shortHeight = height.number(0, 4);
  let heightM = shortHeight === null ? null : restored(shortHeight, usualM - 5000, 10_000);
  if (heightM !== null && Math.abs(heightM - usualM) > 500 + usualM / 5) {
    heightM = height.error(`has no possible height for ${pressureHpa} hPa`);
  }
  const isSurelyFreezing = pressureHpa < 500 || (pressureHpa === 500 && heightM !== null && heightM < POLAR_500_HPA_M);
  const days = figures(height.text.slice(4) + air.text.charAt(0));
  const steadiness = counts.number(3, 5);
  return {
    pressureHpa,
    heightM,
    ...airOf(air.text.slice(1) + counts.text.slice(0, 2), isSurelyFreezing),
    ...windOf(wind, isInKnots),
    windSteadinessPercent: steadiness === 0 ? 100 : steadiness,
    daysWithoutTemperature: days !== null && days > 31 ? height.error("counts more days than a month has") : days,
    daysWithoutWind: counts.number(2, 3),
  };
}

/** 500 added to the direction adds 100 to the speed (2.2.2.5.7). */
function windOf(group: CodedGroup, isInKnots: boolean): Pick<MeanLevel, "windDirectionDeg" | "windSpeedMs"> {
  const [code, units] = [group.number(0, 3), group.number(3, 5)];
  if (code !== null && code % 500 > 360)
    return { windDirectionDeg: group.error("has no possible direction"), windSpeedMs: null };
  const speed = units !== null && code !== null && code >= 500 ? units + 100 : units;
  return {
    windDirectionDeg: code === null ? null : code % 500,
    windSpeedMs: speed !== null && isInKnots ? knotsToMs(speed) : speed,
  };
}

function checkLength(groups: readonly Group[], end: Group | undefined, problems: Problems): void {
  if (groups.length === ALL_GROUPS) return;
  const message = `the report has ${groups.length} groups of data, not ${ALL_GROUPS}`;
  const hasWholeLevels = groups.length % LEVEL_GROUPS === SURFACE_GROUPS;
  if (hasWholeLevels) problems.warning(message, end);
  else problems.error(`${message}, so values may be out of place`, end);
}

function readReport(received: readonly Group[], preamble: Preamble, problems: Problems): ClimatReport {
  const groups = isNil(received) ? received.slice(0, -1) : [...received];
  const site = takeSite(groups, preamble.isShip, problems);
  const facts = { ...site, month: preamble.month, isNil: isNil(received) };
  const text = textOf(received);
  if (facts.isNil) return { ...facts, observationHours: null, surface: null, levels: [], text };

  checkLength(groups, received.at(-1), problems);
  const first = new CodedGroup(groups[0], problems);
  const surface = surfaceOf(first, new CodedGroup(groups[1], problems), site.station);
  const levels = LEVELS.flatMap((level, index) => {
    const start = SURFACE_GROUPS + index * LEVEL_GROUPS;
    const own = groups.slice(start, start + LEVEL_GROUPS);
    return own.length > 0 ? [levelOf(own, level, preamble.isInKnots, problems)] : [];
  });
  return { ...facts, observationHours: first.lookUp(OBSERVATION_HOURS, 0), surface, levels, text };
}

export const CLIMAT_TEMP_FORMAT: Format<{ reports: ClimatReport[] }> = {
  name: "climat-temp",
  title: "CLIMAT TEMP (FM 75 and 76)",
  recognise: ({ start }) => /^CLIMAT\s+TEMP\s+(?:SHIP\s+)?(?:\d|NIL\b)/.test(start),
  decode({ bytes, arrivalMs }, problems) {
    const reports: ClimatReport[] = [];
    let preamble: Preamble = { isShip: false, month: null, isInKnots: false };
    for (const groups of splitAt(/^CLIMAT$/, linesOf(bytes), problems)) {
      if (groups[0]?.text === "CLIMAT") preamble = takePreamble(groups, arrivalMs, problems);
      if (groups.length > 0 && groups[0]?.text !== "NIL") reports.push(readReport(groups, preamble, problems));
    }
    return { stations: reports.flatMap(({ station }) => station ?? []), data: { reports } };
  },
  *present({ reports }) {
    for (const { levels, text: _text, ...facts } of reports) {
      const name = facts.station ?? "a ship";
      yield factSheet(`Monthly means of ${name}`, facts);
      if (levels.length > 0) yield sheetOf(`Levels of ${name}`, levels, "sounding");
    }
  },
};
