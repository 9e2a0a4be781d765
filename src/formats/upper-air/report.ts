// What a TEMP or PILOT report decodes to.

export type ReportPart = "A" | "B" | "C" | "D";

export type LevelKind =
  | "surface"
  | "standard"
  | "tropopause"
  | "max-wind"
  | "significant-temperature"
  | "significant-wind"
  | "height"
  | "regional"
  | "national";

/** The optional fields are there only on a level that has them. */
export interface SoundingLevel {
  pressureHpa: number | null;
  /** Geopotential, above sea level. */
  heightM: number | null;
  temperatureC: number | null;
  dewPointC: number | null;
  /** 0 is a calm, 360 is north. */
  windDirectionDeg: number | null;
  windSpeedMs: number | null;
  /** Why it was reported. One in a report; several once a sounding has merged them. */
  kinds: LevelKind[];
  /** As coded, if that was in knots. */
  windSpeedKt?: number;
  isWindVariable?: true;
  /** Counts significant levels: 0 at the surface, then 11 to 99 over and over. */
  levelNumber?: number;
  /** Stands for a layer without data, between the levels before and after it. */
  isGap?: true;
  /** The wind is from the usual height of this pressure, which was not measured. */
  isPressureNominal?: true;
  heightAboveStationM?: number;
  isExtrapolated?: true;
  /** Taken from a correction at the end of the report. */
  isCorrected?: true;
  /** A maximum wind at the top of the sounding, or at a dropsonde's flight level. */
  isAtTop?: true;
  shearBelowMs?: number;
  shearAboveMs?: number;
  /** A US dropsonde's way to say that the air is too dry to measure well. */
  humidityBelowPercent?: number;
  /** When the balloon was here, and how far north and east of its station. */
  time?: string;
  latitudeOffsetDeg?: number;
  longitudeOffsetDeg?: number;
}

export interface LaunchPosition {
  latitudeDeg: number | null;
  longitudeDeg: number | null;
  marsdenSquare: number | null;
  /** Of a mobile land station. */
  elevationM: number | null;
  elevationConfidence: string | null;
}

/** Section 7 of TEMP. */
export interface SoundingSystem {
  radiationCorrectionCode: number | null;
  radiationCorrection: string | null;
  /** Code table 3685, whose figures have been given out more than once. */
  radiosondeCode: number | null;
  trackingCode: number | null;
  tracking: string | null;
}

/** Section 8 of TEMP. */
export interface Clouds {
  amountOktas: number | null;
  isSkyObscured: boolean;
  lowTypeCode: number | null;
  baseFromM: number | null;
  baseToM: number | null;
  middleTypeCode: number | null;
  highTypeCode: number | null;
}

export interface LayerWind {
  layer: string;
  windDirectionDeg: number | null;
  windSpeedMs: number | null;
}

/** A group 101AA of Region IV, with what follows it. Levels that follow are among the report's. */
export interface RegionalNote {
  code: number;
  meaning: string | null;
  fromPressureHpa?: number | null;
  toPressureHpa?: number | null;
  stabilityIndex?: number | null;
  meanWinds?: LayerWind[];
  /** The groups after the code, as they came. */
  text: string | null;
}

export interface DropFix {
  latitudeDeg: number;
  longitudeDeg: number;
  time: string | null;
}

/** Section 10 of a US dropsonde. */
export interface Drop {
  mission: string | null;
  aircraft: string | null;
  observationNumber: number | null;
  remarks: string | null;
  release: DropFix | null;
  /** Where it splashed, or was last heard. */
  splash: DropFix | null;
  meanWinds: LayerWind[];
}

export interface UpperAirReport {
  /** `TEMP` or `PILOT`, alone or with `SHIP`, `MOBIL` or `DROP`. */
  form: string;
  part: ReportPart;
  /** An index number, a call sign, or the aircraft that let a dropsonde go. */
  station: string | null;
  /** To the hour. */
  time: string | null;
  launchTime: string | null;
  isNil: boolean;
  position: LaunchPosition | null;
  /** As coded. */
  windUnit: "m/s" | "kt" | null;
  lastWindLevelHpa: number | null;
  equipmentCode: number | null;
  equipment: string | null;
  system: SoundingSystem | null;
  seaTemperatureC: number | null;
  clouds: Clouds | null;
  regional: RegionalNote[];
  drop: Drop | null;
  /** In the order reported. */
  levels: SoundingLevel[];
  /** Each run of groups that was not understood, as it came. */
  undecoded: string[];
}

/** The parts of one ascent or descent. */
export interface Sounding {
  station: string | null;
  time: string | null;
  launchTime: string | null;
  position: LaunchPosition | null;
  /** Such as `TEMP A` and `PILOT B`. */
  parts: string[];
  /** From the ground up. */
  levels: SoundingLevel[];
}

export interface UpperAirData {
  readonly reports: readonly UpperAirReport[];
  readonly soundings: readonly Sounding[];
  /** Text outside any report, such as an AWIPS line. */
  readonly undecoded: readonly string[];
}
