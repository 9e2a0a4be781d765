// The data of RADOB: a tropical cyclone in Part A, and echoes in Part B (QCVN 64:2017/BTNMT, 2.4.2).

import type { Problems } from "../problems.js";
import { CodedGroup, type ValueRange } from "../text/coded-group.js";
import { type Group, textOf } from "../text/groups.js";
import * as tables from "./radob-tables.js";
import { positionOf, type SitePosition } from "./site.js";

interface Cyclone extends SitePosition {
  readonly fixedBy: string | null;
  readonly accuracyKm: number | null;
  readonly eyeShape: string | null;
  readonly eyeDiameterKm: ValueRange | null;
  readonly eyeChange: string | null;
  readonly outermostBandKm: ValueRange | null;
  readonly motionTowardsDeg: number | null;
  readonly motionSpeedKt: number | null;
  readonly motionPeriodMin: ValueRange | null;
  readonly radarWavelengthCm: ValueRange | null;
}

interface Echo {
  /** The number of a 60 km square (code table 2776). */
  readonly square: number | null;
  readonly weather: string | null;
  readonly topKm: ValueRange | null;
  readonly intensity: string | null;
  readonly reflectivityDbz: ValueRange | null;
}

interface EchoSystem {
  readonly square: number | null;
  readonly intensityTrend: string | null;
  readonly areaTrend: string | null;
  readonly motionTowards: string | null;
  readonly motionSpeedKmH: ValueRange | null;
}

export interface RadarData {
  readonly cyclones: readonly Cyclone[];
  readonly echoes: readonly Echo[];
  readonly echoSystems: readonly EchoSystem[];
  /** What follows 51515 and 61616, for which the standard gives no layout. */
  readonly regional: string | null;
  readonly national: string | null;
}

export const NO_DATA: RadarData = { cyclones: [], echoes: [], echoSystems: [], regional: null, national: null };

const CYCLONE_GROUPS = 4;

export function readPartA(groups: readonly Group[], problems: Problems): RadarData {
  const cyclones: Cyclone[] = [];
  for (let start = 0; start < groups.length; start += CYCLONE_GROUPS) {
    const own = groups.slice(start, start + CYCLONE_GROUPS);
    if (own.length < CYCLONE_GROUPS)
      problems.error(`the cyclone has ${own.length} of its ${CYCLONE_GROUPS} groups`, own.at(-1));
    cyclones.push(cycloneOf(own, problems));
  }
  return { ...NO_DATA, cyclones };
}

/** 4RwLaLaLa QcLoLoLoLo AcScWcacrt tedsdsfsfs */
function cycloneOf(groups: readonly Group[], problems: Problems): Cyclone {
  const at = (index: number): CodedGroup => new CodedGroup(groups[index], problems);
  const [latitude, longitude, eye, motion] = [at(0), at(1), at(2), at(3)];
  if (!/^[4/]/.test(latitude.text)) latitude.error("does not start with 4");
  return {
    ...positionOf(latitude, longitude),
    ...(eye.lookUp(tables.CENTRE_FIXES, 0) ?? { fixedBy: null, accuracyKm: null }),
    eyeShape: eye.lookUp(tables.EYE_SHAPES, 1),
    eyeDiameterKm: eye.lookUp(tables.EYE_DIAMETERS_KM, 2),
    eyeChange: eye.lookUp(tables.EYE_CHANGES, 3),
    outermostBandKm: eye.lookUp(tables.BAND_REACHES_KM, 4),
    motionTowardsDeg: motion.directionDeg(1),
    motionSpeedKt: motion.number(3, 5),
    motionPeriodMin: motion.lookUp(tables.MOTION_PERIODS_MIN, 0),
    radarWavelengthCm: latitude.lookUp(tables.WAVELENGTHS_CM, 1),
  };
}

export function readPartB(groups: readonly Group[], problems: Problems): RadarData {
  const [beforeNational, national] = cutAt("61616", groups);
  const [sectionOne, regional] = cutAt("51515", beforeNational);
  const [echoes, systems] = cutAt("/555/", sectionOne);
  return {
    cyclones: [],
    echoes: echoes.map((group) => echoOf(new CodedGroup(group, problems))),
    echoSystems: systems.map((group) => systemOf(new CodedGroup(group, problems))),
    regional: textOf(regional) || null,
    national: textOf(national) || null,
  };
}

/** Before /555/, 51515 and 61616 can only be echoes in squares 51 and 61. */
function cutAt(indicator: string, groups: readonly Group[]): [readonly Group[], readonly Group[]] {
  const motionAt = groups.findIndex(({ text }) => text === "/555/");
  const at = groups.findIndex(({ text }, index) => text === indicator && index >= motionAt);
  return at < 0 ? [groups, []] : [groups.slice(0, at), groups.slice(at + 1)];
}

/** NeNeWRHeIe */
function echoOf(group: CodedGroup): Echo {
  return {
    square: group.number(0, 2),
    weather: group.lookUp(tables.ECHO_WEATHER, 2),
    topKm: group.lookUp(tables.ECHO_TOPS_KM, 3),
    ...(group.lookUp(tables.ECHO_INTENSITIES, 4) ?? { intensity: null, reflectivityDbz: null }),
  };
}

/** NeNeaeDefe */
function systemOf(group: CodedGroup): EchoSystem {
  return {
    square: group.number(0, 2),
    ...(group.lookUp(tables.ECHO_TRENDS, 2) ?? { intensityTrend: null, areaTrend: null }),
    motionTowards: group.lookUp(tables.ECHO_HEADINGS, 3),
    motionSpeedKmH: group.lookUp(tables.ECHO_SPEEDS_KMH, 4),
  };
}
