// The statistics of a Y file: the segments of its 16 elements, and the groups of their lines (QX/T 119 5.4.2).

import type { FieldValues, GroupField } from "../../common/fields.js";
import * as coding from "./quantities.js";

/** A run of groups that makes one row of a table. `key` says what the row is of; a null month is the whole year. */
export interface RowLayout {
  readonly key: FieldValues & { readonly month: number | null };
  readonly fields: readonly GroupField[];
}

export interface SegmentLayout {
  readonly name: string;
  readonly title: string;
  /** Each line holds one row, or several. */
  readonly lines: readonly (readonly RowLayout[])[];
}

/** The groups that say when: a day in a month's line, and a month and day in the year's. */
type When = (name: string) => GroupField[];
const inMonth: When = (name) => [coding.day(`${name}Day`)];
const inYear: When = (name) => [coding.month(`${name}Month`), coding.day(`${name}Day`)];
const inAnyYear: When = (name) => [coding.year(`${name}Year`), ...inYear(name)];

const MONTHS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
const PENTADS = MONTHS.slice(0, 6).map((number) => `pentad${number}`);
const DEKADS = MONTHS.slice(0, 3).map((number) => `dekad${number}`);
const DURATIONS_MIN = [5, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360, 540, 720, 1440];
const PHENOMENA = `rain snow hail iceNeedles fog mist dew frost glaze rime blowingSnow tornado snowCover ice sandstorm
  blowingSand dust smoke haze dustDevil thunderstorm lightning aurora gale squall`.split(/\s+/);
const SEASONS = ["frost", "snow", "snowCover", "ice", "airFrost", "groundFrost", "grassFrost"];
const QUADRANTS = [
  ["N", "NNE", "NE", "ENE"],
  ["E", "ESE", "SE", "SSE"],
  ["S", "SSW", "SW", "WSW"],
  ["W", "WNW", "NW", "NNW"],
];

/** Twelve months and then the year. */
function monthly(name: string, title: string, fields: (when: When, isMonth: boolean) => GroupField[]): SegmentLayout {
  const lines = [...MONTHS, null].map((month) => [
    { key: { month }, fields: fields(month ? inMonth : inYear, month !== null) },
  ]);
  return { name, title, lines };
}

function annual(name: string, title: string, rows: readonly (readonly [FieldValues, GroupField[]])[]): SegmentLayout {
  return { name, title, lines: rows.map(([key, fields]) => [{ key: { month: null, ...key }, fields }]) };
}

function meansAndExtremes(quantity: coding.Quantity, unit: string, when: When): GroupField[] {
  const means = ["mean", "meanMax", "meanMin"].map((name) => quantity(name + unit));
  return [...means, quantity(`max${unit}`), ...when("max"), quantity(`min${unit}`), ...when("min")];
}

const surface = (when: When): GroupField[] => [
  ...meansAndExtremes(coding.temperature, "C", when),
  coding.days("frostDays"),
];
const soil = (depthsCm: number[]) => (): GroupField[] => depthsCm.map((depth) => coding.temperature(`mean${depth}cmC`));
const spell = (when: When): GroupField[] => [...when("start"), ...when("end")];

function icing(wire: string, when: When): GroupField[] {
  const sizes = [coding.icingSize(`${wire}DiameterMm`), coding.icingSize(`${wire}ThicknessMm`)];
  return [...sizes, coding.icingWeight(`${wire}WeightGPerM`), ...when(wire)];
}

function strongest(name: string, when: When): GroupField[] {
  return [coding.speed(`${name}Ms`), coding.direction(`${name}DirectionDeg`), ...when(name)];
}

/** 5.4.2.11 b): four lines for each month, the calms of each month, and then the same five lines for the year. */
function windRose(): SegmentLayout {
  const [times, share] = [coding.occurrences("occurrences"), coding.frequency("frequencyPercent")];
  const groups = [coding.speedSum("speedSumMs"), times, coding.speed("meanMs"), share, coding.speed("maxMs")];
  const points = (month: number | null): RowLayout[][] =>
    QUADRANTS.map((quadrant) =>
      quadrant.map((point) => ({
        key: { month, point },
        fields: month ? groups : [...groups, coding.month("maxMonth")],
      })),
    );
  const calm = (month: number | null): RowLayout[] => [{ key: { month, point: "C" }, fields: [times, share] }];
  const lines = [...MONTHS.flatMap(points), ...MONTHS.map(calm), ...points(null), calm(null)];
  return { name: "windRose", title: "Wind by direction", lines };
}

/** By indicator, in the order of table 9. */
export const elementLayouts = (): Readonly<Record<string, readonly SegmentLayout[]>> => ({
  P: [
    monthly("stationPressure", "Station pressure", (when) => meansAndExtremes(coding.pressure, "Hpa", when)),
    monthly("seaLevelPressure", "Sea-level pressure", () => [coding.pressure("meanHpa")]),
  ],
  T: [
    monthly("airTemperature", "Air temperature", (when, isMonth) => [
      ...(isMonth ? [...PENTADS, ...DEKADS] : []).map((period) => coding.temperature(`${period}MeanC`)),
      ...meansAndExtremes(coding.temperature, "C", when),
    ]),
  ],
  E: [
    monthly("vapourPressure", "Vapour pressure", (when) => [
      coding.vapourPressure("meanHpa"),
      ...["max", "min"].flatMap((extreme) => [coding.vapourPressure(`${extreme}Hpa`), ...when(extreme)]),
    ]),
  ],
  U: [
    monthly("relativeHumidity", "Relative humidity", (when) => [
      coding.percentage("meanPercent"),
      coding.percentage("minPercent"),
      ...when("min"),
    ]),
  ],
  N: [
    monthly("cloudAmount", "Cloud amount", () => [coding.cloud("meanTotalTenths"), coding.cloud("meanLowTenths")]),
    monthly("cloudDays", "Days by cloud amount", () =>
      ["total", "low"].flatMap((cloud) =>
        ["Clear", "Cloudy", "Overcast"].map((sky) => coding.days(`${cloud}${sky}Days`)),
      ),
    ),
  ],
  R: [
    monthly("precipitation", "Precipitation", (when, isMonth) => [
      ...(isMonth ? [...PENTADS, ...DEKADS] : []).map((period) => coding.rain(`${period}Mm`)),
      coding.rain("totalMm"),
      coding.rain("maxDailyMm"),
      ...when("maxDaily"),
    ]),
    monthly("precipitationDays", "Days by precipitation", () =>
      ["Tenth", 1, 5, 10, 25, 50, 100, 150].map((least) => coding.rainDays(`from${least}MmDays`)),
    ),
    annual(
      "heaviestPrecipitation",
      "Heaviest precipitation",
      DURATIONS_MIN.map((durationMin) => [
        { durationMin },
        [
          coding.heaviestRain("amountMm"),
          ...inYear("start"),
          coding.hour("startHourBeijing"),
          coding.minute("startMinute"),
        ],
      ]),
    ),
    monthly("longestWetSpell", "Longest wet spell", (_, isMonth) => [
      coding.spellDays("lengthDays"),
      coding.rain("amountMm"),
      ...spell(isMonth ? inYear : inAnyYear),
    ]),
    monthly("longestDrySpell", "Longest dry spell", (_, isMonth) => [
      coding.spellDays("lengthDays"),
      ...spell(isMonth ? inYear : inAnyYear),
    ]),
  ],
  W: [
    monthly("weatherDays", "Days with weather", () => PHENOMENA.map((phenomenon) => coding.days(`${phenomenon}Days`))),
    annual("seasons", "First and last dates", [
      ...SEASONS.map((season): [FieldValues, GroupField[]] => [
        { season },
        [...spell(inYear), coding.days("lengthDays"), ...inYear("nextStart")],
      ]),
      [{ season: "thunderstorm" }, [...spell(inYear), coding.days("lengthDays")]],
      [{ season: "frostFree" }, [coding.days("lengthDays")]],
    ]),
  ],
  L: [monthly("evaporation", "Evaporation", () => [coding.total("smallPanMm"), coding.total("largePanMm")])],
  Z: [
    monthly("snow", "Snow cover", (when) => [
      coding.snowDepth("maxDepthCm"),
      ...when("maxDepth"),
      coding.snowLoad("maxLoadGPerCm2"),
      ...when("maxLoad"),
    ]),
  ],
  G: [
    monthly("wireIcing", "Wire icing", (when) => [
      coding.icingKind("deposit"),
      ...icing("northSouth", when),
      ...icing("eastWest", when),
      coding.temperature("temperatureC"),
      coding.direction("windDirectionDeg"),
      coding.speed("windSpeedMs"),
    ]),
  ],
  F: [
    monthly("windSpeed", "Wind speed", (when) => [
      coding.speed("meanMs"),
      ...strongest("max", when),
      ...strongest("gust", when),
    ]),
    windRose(),
    monthly("prevailingWind", "Prevailing wind", () =>
      ["first", "second"].flatMap((rank) => [
        coding.direction(`${rank}DirectionDeg`),
        coding.frequency(`${rank}FrequencyPercent`),
      ]),
    ),
  ],
  D: [
    monthly("groundTemperature", "Ground temperature", surface),
    monthly("shallowSoilTemperature", "Shallow soil temperature", soil([5, 10, 15, 20, 40])),
  ],
  K: [monthly("deepSoilTemperature", "Deep soil temperature", soil([80, 160, 320]))],
  A: [
    monthly("frozenSoil", "Frozen soil", (_, isMonth) => [
      coding.frozenDepth("maxDepthCm"),
      ...(isMonth ? inMonth("maxDepth") : [coding.month("maxDepthMonth"), coding.longDay("maxDepthDay")]),
    ]),
  ],
  S: [
    monthly("sunshine", "Sunshine", (_, isMonth) => [
      ...(isMonth ? DEKADS : []).map((period) => coding.total(`${period}Hours`)),
      coding.total("totalHours"),
      coding.percentage("ofPossiblePercent"),
      coding.days("from60PercentDays"),
      coding.days("upTo20PercentDays"),
    ]),
  ],
  B: [monthly("grassTemperature", "Grass or snow temperature", surface)],
});
