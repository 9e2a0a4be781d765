// The 20 elements of an A file and their 69 modes (QX/T 119 clause 3.4.2). A mode is a list of segments; a segment
// gives the lines of one day, and a line its groups.

import { type FieldReader, type GroupField, humidity, scaled, shortPressure } from "../../common/fields.js";
import { compassDirection } from "../../common/wind.js";
import type { ValueSlot } from "../slots.js";
import * as value from "../values.js";

type DayField = GroupField<value.Day>;
export type DayLines = readonly (readonly ValueSlot[])[];

export interface Segment {
  readonly lines: DayLines;
  /** Its days are not plain groups. Each slot then stands for what one quality code covers. */
  readonly grammar?: "cloudBases" | "cloudForms" | "weather";
  /** A month in which it never occurred is a month of zeros. */
  readonly isAmount?: boolean;
  readonly mayStopEarly?: boolean;
}

export interface MonthElement {
  readonly name: string;
  readonly modes: Readonly<Record<string, readonly Segment[]>>;
}

/** The hours of observation in Beijing time, line by line. */
type Schedule = readonly (readonly number[])[];

const hoursFrom = (first: number, length: number): number[] => Array.from({ length }, (_, index) => first + index);
const THREE: Schedule = [[8, 14, 20]];
const FOUR: Schedule = [[2, 8, 14, 20]];
const HOURLY_IN_1: Schedule = [hoursFrom(21, 24)];
const HOURLY: Schedule = [hoursFrom(21, 12), hoursFrom(9, 12)];
const HOURLY_IN_4: Schedule = [hoursFrom(21, 6), hoursFrom(3, 6), hoursFrom(9, 6), hoursFrom(15, 6)];
const HOURLY_CLOUD: Schedule = [hoursFrom(21, 8), hoursFrom(5, 5), hoursFrom(10, 5), hoursFrom(15, 6)];

const atHour = (hour: number, ...fields: DayField[]): ValueSlot => ({
  table: "hours",
  hour: ((hour + 3) % 24) + 1,
  fields,
});
const daily = (...fields: DayField[]): ValueSlot => ({ table: "days", hour: 0, fields });
const oneLine = (...slots: ValueSlot[]): Segment => ({ lines: [slots] });
const perDay = (...fields: DayField[]): Segment => oneLine(...fields.map((field) => daily(field)));
const amount = (segment: Segment): Segment => ({ ...segment, isAmount: true });
const time = (name: string): DayField => [`${name}Time`, 4, value.timeOfDay];

/** A group for each hour, and at the end of the last line those for the whole day. */
function series(schedule: Schedule, fields: DayField[], ofDay: ValueSlot[] = []): Segment {
  const lines = schedule.map((hours) => hours.map((hour) => atHour(hour, ...fields)));
  lines.at(-1)?.push(...ofDay);
  return { lines };
}

type Extreme = "Max" | "MaxTime" | "Min" | "MinTime";
const MIN: Extreme[] = ["Min"];
const TIMED_MIN: Extreme[] = ["Min", "MinTime"];
const EXTREMES: Extreme[] = ["Max", "Min"];
const TIMED_EXTREMES: Extreme[] = ["Max", "MaxTime", "Min", "MinTime"];

/** Names its fields like `temperatureC`, `temperatureMaxC` and `temperatureMaxTime`. */
function quantity(name: string, unit: string, width: number, read: FieldReader) {
  const slotOf = (extreme: Extreme): ValueSlot =>
    daily(extreme.endsWith("Time") ? [name + extreme, 4, value.timeOfDay] : [name + extreme + unit, width, read]);
  return (schedule: Schedule, extremes: Extreme[] = []): Segment =>
    series(schedule, [[name + unit, width, read]], extremes.map(slotOf));
}

const pressure = quantity("stationPressure", "Hpa", 4, shortPressure);
const seaLevel = quantity("seaLevelPressure", "Hpa", 4, shortPressure);
const air = quantity("temperature", "C", 4, value.temperature);
const wetBulb = quantity("wetBulb", "C", 4, value.wetBulb);
const dewPoint = quantity("dewPoint", "C", 4, value.temperature);
const vapour = quantity("vapourPressure", "Hpa", 3, value.tenths);
const relative = quantity("relativeHumidity", "Percent", 2, humidity);
const totalCloud = quantity("totalCloud", "Tenths", 2, value.cloudAmount);
const lowCloud = quantity("lowCloud", "Tenths", 2, value.cloudAmount);
const visibility = quantity("visibility", "M", 3, value.visibilityInHectometres);
const fineVisibility = quantity("visibility", "M", 5, value.visibilityInMetres);
const visibilityClass = quantity("visibility", "Class", 1, value.count);
const grass = quantity("grassTemperature", "C", 4, value.temperature);

function cloud(grammar: "cloudBases" | "cloudForms", schedule: Schedule): Segment[] {
  return [{ ...series(schedule, [[grammar, null, value.figures]]), grammar }];
}

const rain = (name: string): DayField => [`precipitation${name}Mm`, 4, value.precipitation];
const RAIN_TOTALS = amount(perDay(rain("20To08"), rain("08To20"), rain("20To20")));
const RAIN_HOURS = amount(series(HOURLY, [["precipitationMm", 4, value.hourlyPrecipitation]]));
const monthly = (field: DayField): ValueSlot => ({ table: "month", hour: 0, fields: [field] });
const RAIN_LINK = oneLine(
  monthly(["nextMonth20To08Mm", 4, value.precipitation]),
  monthly(["previousSpellStartDate", 10, value.slashedDate]),
  monthly(["previousSpellMm", 5, value.precipitation]),
);

const SMALL_PAN = perDay(["smallPanEvaporationMm", 3, value.evaporation]);
const LARGE_PAN: DayField = ["largePanEvaporationMm", 3, value.evaporation];

function iceOnWires(deposit: string): DayField[] {
  const size = value.orStruckOut(value.count);
  return ["NorthSouth", "EastWest"].flatMap((wire): DayField[] => [
    [`${deposit}${wire}DiameterMm`, 3, size],
    [`${deposit}${wire}ThicknessMm`, 3, size],
    [`${deposit}${wire}WeightGPerM`, 5, size],
  ]);
}

const isReported: FieldReader = (text) => (/^\d\d$/.test(text) ? text !== "00" : undefined);
const ICING = oneLine(
  daily(["hasGlaze", 2, isReported], ["hasRime", 2, isReported]),
  ...iceOnWires("icing").map((field) => daily(field)),
  daily(["icingTemperatureC", 4, value.orStruckOut(value.temperature)]),
  daily(
    ["icingWindDirectionDeg", 3, value.orStruckOut(compassDirection)],
    ["icingWindSpeedMs", 3, value.orStruckOut(value.windSpeed)],
  ),
);

function wind(twoMinuteSchedule: Schedule, readDirection: FieldReader): Segment[] {
  const direction = (name: string): DayField => [`${name}DirectionDeg`, 3, readDirection];
  const speed = (name: string): DayField => [`${name}SpeedMs`, 3, value.windSpeed];
  return [
    series(twoMinuteSchedule, [direction("wind2Min"), speed("wind2Min")]),
    series(HOURLY_IN_4, [direction("wind10Min"), speed("wind10Min")]),
    oneLine(...["windMax", "gustMax"].flatMap((name) => [daily(speed(name), direction(name)), daily(time(name))])),
  ];
}

const SHALLOW_CM = [5, 10, 15, 20, 40];
const surface = quantity("groundTemperature", "C", 4, value.soilTemperature);
const soilAt = (depthCm: number): DayField => [`soilTemperature${depthCm}CmC`, 4, value.soilTemperature];
const soil = (depthsCm: number[], schedule: Schedule): Segment[] =>
  depthsCm.map((cm) => series(schedule, [soilAt(cm)]));
const shallow = (top: Segment, schedule: Schedule, depthsCm = SHALLOW_CM): Segment[] =>
  [top, ...soil(depthsCm, schedule)].map((segment) => ({ ...segment, mayStopEarly: true }));
const deepAt14 = (...depthsCm: number[]): Segment => oneLine(...depthsCm.map((cm) => atHour(14, soilAt(cm))));

const frozenLayer = (layer: number): DayField[] =>
  ["Top", "Bottom"].map((edge) => [`frozenLayer${layer}${edge}Cm`, 3, value.frostDepth]);

const SUN_TOTAL = daily(["sunshineH", 3, scaled(1, 0, 24)]);
const SUN_TIMES = [daily(["sunriseClock", 4, value.clock]), daily(["sunsetClock", 4, value.clock])];
const sunHours = (from: number, to: number): ValueSlot[] =>
  hoursFrom(from + 1, to - from).map((hour) => ({
    table: "sunshine",
    hour,
    fields: [["sunshineH", 2, value.hourlySunshine]],
  }));

/** By their letters, in the order of table 2. */
export function elementLayouts(): Readonly<Record<string, MonthElement>> {
  return {
    P: {
      name: "pressure",
      modes: {
        3: [pressure(FOUR, EXTREMES), seaLevel(FOUR)],
        4: [pressure(FOUR), seaLevel(FOUR)],
        6: [pressure(THREE, EXTREMES), seaLevel(THREE)],
        8: [pressure(THREE), seaLevel(THREE)],
        B: [pressure(HOURLY, EXTREMES), seaLevel(FOUR)],
        C: [pressure(HOURLY, TIMED_EXTREMES), seaLevel(FOUR)],
        D: [pressure(HOURLY, TIMED_EXTREMES), seaLevel(HOURLY)],
      },
    },
    T: {
      name: "temperature",
      modes: {
        0: [air(FOUR, EXTREMES)],
        9: [air(THREE, EXTREMES)],
        A: [air(HOURLY, EXTREMES)],
        B: [air(HOURLY, TIMED_EXTREMES)],
      },
    },
    I: {
      name: "wet bulb and dew point",
      modes: {
        2: [wetBulb(FOUR), dewPoint(FOUR)],
        7: [wetBulb(THREE), dewPoint(FOUR)],
        8: [wetBulb(THREE), dewPoint(THREE)],
        B: [wetBulb(HOURLY), dewPoint(HOURLY)],
      },
    },
    E: { name: "vapour pressure", modes: { 0: [vapour(FOUR)], 9: [vapour(THREE)], A: [vapour(HOURLY)] } },
    U: {
      name: "relative humidity",
      modes: {
        0: [relative(FOUR, MIN)],
        2: [relative(FOUR)],
        7: [relative(THREE, MIN)],
        9: [relative(THREE)],
        A: [relative(HOURLY, MIN)],
        B: [relative(HOURLY, TIMED_MIN)],
      },
    },
    N: {
      name: "cloud amount",
      modes: {
        0: [totalCloud(FOUR), lowCloud(FOUR)],
        9: [totalCloud(THREE), lowCloud(THREE)],
        A: [totalCloud(HOURLY_IN_1), lowCloud(HOURLY_IN_1)],
      },
    },
    H: {
      name: "cloud height",
      modes: { 0: cloud("cloudBases", FOUR), 9: cloud("cloudBases", THREE), B: cloud("cloudBases", HOURLY_CLOUD) },
    },
    C: {
      name: "cloud form",
      modes: { 0: cloud("cloudForms", FOUR), 9: cloud("cloudForms", THREE), A: cloud("cloudForms", HOURLY_CLOUD) },
    },
    V: {
      name: "visibility",
      modes: {
        0: [visibility(FOUR)],
        7: [visibilityClass(THREE)],
        8: [visibilityClass(FOUR)],
        9: [visibility(THREE)],
        A: [visibility(HOURLY)],
        B: [fineVisibility(HOURLY, TIMED_MIN)],
      },
    },
    R: {
      name: "precipitation",
      modes: {
        0: [RAIN_TOTALS, amount(perDay(rain("Max1Hour"), rain("Max10Min")))],
        2: [RAIN_TOTALS],
        6: [RAIN_TOTALS, RAIN_HOURS, RAIN_LINK],
      },
    },
    W: { name: "weather", modes: { 0: [{ ...perDay(["weather", null, value.figures]), grammar: "weather" }] } },
    L: {
      name: "evaporation",
      modes: {
        0: [SMALL_PAN, perDay(LARGE_PAN)],
        A: [SMALL_PAN, series(HOURLY, [LARGE_PAN], [daily(LARGE_PAN)])],
        B: [SMALL_PAN, series(HOURLY, [LARGE_PAN])],
      },
    },
    Z: {
      name: "snow",
      modes: { 0: [amount(perDay(["snowDepthCm", 3, value.snowDepth], ["snowLoadGPerCm2", 3, value.tenths]))] },
    },
    G: {
      name: "wire icing",
      modes: { 0: [perDay(...iceOnWires("glaze")), perDay(...iceOnWires("rime"))], 2: [ICING] },
    },
    F: {
      name: "wind",
      modes: {
        E: wind(FOUR, compassDirection),
        H: wind(THREE, compassDirection),
        K: wind(HOURLY_IN_4, compassDirection),
        N: wind(HOURLY_IN_4, value.windDegrees),
      },
    },
    D: {
      name: "shallow soil temperature",
      modes: {
        0: shallow(surface(FOUR, EXTREMES), FOUR),
        1: shallow(surface(THREE, EXTREMES), THREE, [5, 10, 20, 30]),
        2: shallow(surface(FOUR), FOUR),
        7: shallow(surface(FOUR, EXTREMES), THREE),
        8: shallow(surface(THREE), THREE),
        9: shallow(surface(THREE, EXTREMES), THREE),
        B: shallow(surface(HOURLY, TIMED_EXTREMES), HOURLY),
      },
    },
    K: {
      name: "deep soil temperature",
      modes: { 0: [deepAt14(80, 160, 320)], 1: [deepAt14(50, 100, 200, 300)], B: soil([80, 160, 320], HOURLY) },
    },
    A: {
      name: "frozen soil",
      modes: { 0: [amount(perDay(...frozenLayer(1), ...frozenLayer(2)))], 6: [amount(perDay(...frozenLayer(1)))] },
    },
    S: {
      name: "sunshine",
      modes: {
        0: [oneLine(SUN_TOTAL)],
        2: [oneLine(...sunHours(3, 21), SUN_TOTAL)],
        A: [oneLine(...sunHours(0, 24), ...SUN_TIMES, SUN_TOTAL)],
      },
    },
    B: {
      name: "grass temperature and state of the ground",
      modes: { A: [grass(HOURLY, TIMED_EXTREMES), perDay(["groundState", 2, value.figures])] },
    },
  };
}
