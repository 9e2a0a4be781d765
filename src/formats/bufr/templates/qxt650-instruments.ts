// The instruments' own parameters in QX/T 650-2022, Annex B.

import {
  byTurn,
  type CodeMeanings,
  celsius,
  coded,
  each,
  hectopascals,
  labelled,
  number,
  optional,
  record,
  text,
} from "./readers.js";

export const ABSORPTION_WAVELENGTHS_NM = [370, 470, 520, 590, 660, 880, 950];

/** Table A.8. */
const MEASUREMENT_FLAGS: CodeMeanings = {
  0: "normal",
  1: "count too low",
  2: "flow out of range",
  3: "humidity above the heater's range",
  4: "above the upper limit",
  5: "below the lower limit",
};

/** Table A.9. */
const ERRORS: CodeMeanings = {
  0: "normal",
  1: "check the filter",
  2: "flow out of range",
  3: "vacuum too weak",
  4: "restarted after a power failure",
  5: "memory card absent or wrong",
  6: "self-test failed",
};

/** 3 22 197, the tapered element oscillating microbalance. */
export const MICROBALANCE = record({
  totalMassUg: number(15207),
  mainFlowLPerMin: byTurn(["main", "fine", "coarse"], number(15208)),
  bypassFlowLPerMin: number(15209),
  loadingPercent: number(2227),
  frequencyHz: number(2228),
  noiseUg: number(2229),
  temperatureC: celsius(12001),
  pressureHpa: hectopascals(10004),
  statusCode: text(3202),
  mainFlowTemperatureC: celsius(12198),
  relativeHumidityPercent: byTurn(["main", "bypass", "air"], number(13003)),
});

/** 3 22 198. */
export const BETA_RAY = labelled("size", ["PM10", "PM2.5", "PM1"], {
  flag: coded(1194, MEASUREMENT_FLAGS),
  flowLPerMin: number(23192),
  temperatureC: celsius(12001),
  pressureHpa: hectopascals(10004),
  relativeHumidityPercent: number(13003),
});

/** 3 22 199. */
export const LIGHT_SCATTERING = record({
  storageLocation: number(2230),
  gravimetricFactor: number(2231),
  error: coded(2232, ERRORS),
  batteryVoltageCode: number(25206),
  valveCurrent: number(25207),
  correctionCount: number(25194),
  pressureCountV: number(10195),
  spare: number(2254),
  humidityCount: number(13201),
  temperatureCountV: number(12199),
  interval: number(4195),
  windSpeedFactor: number(11192),
  windDirectionFactor: number(11193),
  precipitationFactor: number(13207),
  temperatureSlopeKPerV: number(12200),
  humiditySlope: number(13198),
  pressureSlopePaPerV: number(10196),
  temperatureOffsetK: number(12204),
  humidityOffset: number(13199),
  pressureOffsetV: number(10197),
  windSpeedSensitivity: number(11194),
  windDirectionInclination: number(11195),
  precipitationCorrection: number(13200),
  pressureHpa: hectopascals(10004),
  relativeHumidityPercent: number(13003),
  windDirectionDeg: number(11001),
  temperatureC: celsius(12101),
  windSpeedMs: number(11002),
  precipitationMm: number(13011),
});

/** 3 22 203. */
export const NEPHELOMETER = record({
  temperatureC: celsius(12202),
  cellTemperatureC: celsius(12202),
  relativeHumidityPercent: number(13003),
  pressureHpa: hectopascals(10004),
  diagnostics: optional(
    record({
      timeMark: number(4193),
      retrievalFlag: number(25198),
      darkCount: number(25200),
      shutterCount: number(25201),
      measurementRatio: number(25202),
      lastTestRatio: number(25203),
    }),
  ),
});

/** 3 22 204, which has a part for instruments with one sampling spot and a part for those with two. */
export const AETHALOMETER = record({
  singleSpot: optional(
    record({
      flowLPerMin: number(23192),
      wavelengths: labelled("wavelengthNm", ABSORPTION_WAVELENGTHS_NM, {
        sampleZeroSignal: number(2236),
        sampleSignal: number(2237),
        referenceZeroSignal: number(2236),
        referenceSignal: number(2237),
        bypassFraction: number(2238),
        attenuation: number(2239),
      }),
    }),
  ),
  dualSpot: optional(
    record({
      wavelengths: labelled("wavelengthNm", ABSORPTION_WAVELENGTHS_NM, {
        referenceSignal: number(3204),
        spot1Signal: number(3204),
        spot2Signal: number(3204),
        compensation: number(3205),
      }),
      timeBaseS: number(4026),
      spot1FlowLPerMin: number(15252),
      spot2FlowLPerMin: number(15252),
      totalFlowLPerMin: number(15252),
      temperatureC: celsius(12001),
      pressureHpa: hectopascals(10004),
      biomassBurningShare: number(15253),
      controlBoardTemperatureC: celsius(12001),
      powerBoardTemperatureC: celsius(12001),
      displayBoardTemperatureC: celsius(12001),
      status: number(3206),
      controlBoardStatus: number(3206),
      detectorBoardStatus: number(3206),
      displayBoardStatus: number(3206),
      valveStatus: number(3206),
      tapeAdvances: number(3207),
      serialPorts: each(number(3208)),
      externalValue: number(3209),
    }),
  ),
});
