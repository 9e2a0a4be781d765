// The local tables of QX/T 650-2022: Table 5 and Annex B.

import type { ElementRow } from "../tables.js";
import type { TemplateLayout } from "../template.js";

export const AEROSOL_SEQUENCE = 322194;

/** 0 20 311 cannot be written in section 3, but is only ever used within the sequence. */
const ELEMENTS: readonly ElementRow[] = [
  [1194, "Measurement flag", "Code table", 0, 0, 3],
  [1195, "Observer", "CCITT IA5", 0, 0, 160],
  [2208, "Serial number", "CCITT IA5", 0, 0, 320],
  [2227, "Filter loading", "%", 2, 0, 14],
  [2228, "Frequency", "Hz", 4, 0, 23],
  [2229, "Noise", "ug", 3, 0, 20],
  [2230, "Storage location", "Numeric", 0, 0, 8],
  [2231, "Gravimetric factor", "Numeric", 0, 0, 11],
  [2232, "Error code", "Code table", 0, 0, 4],
  [2233, "Sampler parameter", "Numeric", 3, -100000, 18],
  [2236, "Zero signal", "Numeric", 4, 0, 14],
  [2237, "Measuring signal", "Numeric", 4, 0, 17],
  [2238, "Bypass fraction", "Numeric", 2, 0, 14],
  [2239, "Optical attenuation", "Numeric", 4, -1000000, 21],
  [2241, "Instrument model", "CCITT IA5", 0, 0, 320],
  [2246, "Centre wavelength identifier", "CCITT IA5", 0, 0, 80],
  [2254, "Spare", "Numeric", 0, 0, 4],
  [3202, "Status code", "CCITT IA5", 0, 0, 48],
  [3204, "Raw signal", "Numeric", 0, 0, 20],
  [3205, "Compensation parameter", "Numeric", 5, -1000, 18],
  [3206, "Status", "Numeric", 0, 0, 10],
  [3207, "Tape advances", "Numeric", 0, 0, 20],
  [3208, "Serial port connection", "Numeric", 0, 0, 4],
  [3209, "Value from an external device", "Numeric", 1, 0, 10],
  [4193, "Time mark", "Numeric", 0, 0, 27],
  [4195, "Time interval", "Numeric", 0, 0, 10],
  [10195, "Pressure count", "V", 0, 0, 9],
  [10196, "Pressure slope correction", "Pa/V", 5, 0, 26],
  [10197, "Pressure offset correction", "V", 1, 0, 7],
  [11192, "Wind speed factor", "Numeric", 1, 0, 7],
  [11193, "Wind direction factor", "Numeric", 1, 0, 12],
  [11194, "Wind speed sensitivity", "Numeric", 1, 0, 13],
  [11195, "Wind direction inclination", "Numeric", 1, 0, 7],
  [12198, "Main flow temperature", "K", 3, 0, 19],
  [12199, "Temperature count", "V", 0, 0, 10],
  [12200, "Temperature slope correction", "K/V", 2, 0, 16],
  [12201, "Sampling temperature", "K", 2, 0, 15],
  [12202, "Nephelometer temperature", "K", 3, 0, 19],
  [12204, "Temperature offset correction", "K", 1, 0, 12],
  [13198, "Humidity slope correction", "Numeric", 3, 0, 16],
  [13199, "Humidity offset correction", "Numeric", 2, 0, 7],
  [13200, "Precipitation sensor correction", "Numeric", 1, 0, 7],
  [13201, "Humidity count", "Numeric", 0, 0, 10],
  [13207, "Precipitation factor", "Numeric", 0, 0, 4],
  [15204, "Mass concentration", "ug m-3", 1, 0, 16],
  [15207, "Total mass", "ug", 2, 0, 20],
  [15208, "Main flow", "L/min", 1, 0, 10],
  [15209, "Bypass flow", "L/min", 1, 0, 10],
  [15210, "Number concentration", "cm-3", 0, 0, 24],
  [15211, "Sampling flow", "L/min", 3, 0, 14],
  [15212, "Scattering coefficient", "Mm-1", 3, -100000, 21],
  [15250, "Black carbon concentration", "ng m-3", 0, -1000, 20],
  [15251, "Sample volume", "L", 2, 0, 21],
  [15252, "Flow through the optical chamber", "L/min", 3, 0, 30],
  [15253, "Share of black carbon from biomass burning", "Numeric", 1, 0, 10],
  [20311, "Visibility trend", "%", 0, -99, 8],
  [23192, "Air flow", "L/min", 1, 0, 10],
  [25194, "Combined correction count", "Numeric", 0, 0, 9],
  [25195, "Voltage", "V", 3, 0, 17],
  [25197, "Filter number", "Numeric", 0, 0, 15],
  [25198, "Retrieval flag", "Numeric", 0, 0, 1],
  [25199, "Kind of record", "Code table", 0, 0, 3],
  [25200, "Dark count", "Numeric", 1, 0, 14],
  [25201, "Shutter count", "Numeric", 2, 0, 34],
  [25202, "Measurement ratio", "Numeric", 3, 0, 10],
  [25203, "Last test ratio", "Numeric", 3, 0, 10],
  [25206, "Battery voltage code", "Numeric", 0, 0, 8],
  [25207, "Valve current", "Numeric", 0, 0, 8],
  [25208, "Voltage signal", "Numeric", 0, 0, 15],
  [26197, "Elapsed time", "h", 1, 0, 17],
  [26198, "Days of sampling", "Numeric", 0, 0, 6],
  [35192, "Remark", "CCITT IA5", 0, 0, 320],
];

const INSTRUMENT = [2241, 2208];
const MINUTE = [4005, 4006];
const HUMIDITY_IN_TENTHS = [201131, 202129, 13003, 202000, 201000];

const AEROSOL = [
  // 1. Station
  [1001, 1002, 1101, 1125, 1126, 1127, 1128, 301011, 301012, 301021, 7030, 7031, 101002, 33035],
  // 2. Mass concentration
  [131000, 31001, ...INSTRUMENT, 127000, 31001, ...MINUTE],
  [114000, 31001, 8043, 204008, 31021, 15204, 204000, 8021],
  [105000, 31001, 4025, 204008, 31021, 15204, 204000, 8021],
  [101000, 31000, 322197, 101000, 31000, 322198, 101000, 31000, 322199],
  // 3. Size spectrum
  [112000, 31001, ...INSTRUMENT, 108000, 31001, ...MINUTE, 204008, 31021, 101032, 15210, 204000, 322199],
  // 4. Scattering
  [119000, 31001, ...INSTRUMENT, 115000, 31001, ...MINUTE, 25199, 3206, 3202, 204008, 31021, 15212],
  [103000, 31001, 15212, 15212, 15212, 204000, 322203],
  // 5. Absorption
  [114000, 31001, ...INSTRUMENT, 110000, 31001, ...MINUTE],
  [106007, 204008, 31021, 15250, 15250, 15250, 204000, 322204],
  // 6. Visibility
  [117000, 31001, ...INSTRUMENT, 113000, 31001, ...MINUTE, 3202, 8021],
  [106002, 4025, 201132, 202129, 20001, 202000, 201000, 8021, 20311],
  // 7. Optical depth
  [144000, 31001, ...INSTRUMENT],
  [107000, 31001, ...MINUTE, 102000, 31001, 2246, 25208, 12060],
  [108000, 31001, ...MINUTE, 103000, 31001, 2246, 5022, 25208, 12060],
  [108000, 31001, ...MINUTE, 103000, 31001, 2246, 7025, 25208, 12060],
  [111000, 31001, ...MINUTE, 3202, 12060, 101002, 25025, ...HUMIDITY_IN_TENTHS],
  // 8. Filter sampling. The factor after 1 18 000 is printed as 0 31 000, but with the 8 bits of 0 31 001.
  [110000, 31001, ...INSTRUMENT, 106000, 31001, ...MINUTE, 102000, 31001, 8046, 15204],
  [118000, 31001, ...MINUTE, 8023, 15211, 25195, 2233, 8023, 15211, 25195, 2233, 8023, 15211, 25195, 2233],
  [8023, 26198, 12201, 25197],
  [113000, 31001, 25197, 1195, 301013, 301013, 26197, 26197, 15211, 15251, 12001, 10004, 20001, 101002, 35192],
];

/** Table B.1. */
const MICROBALANCE = [
  [15207, 101003, 15208, 15209, 2227, 2228, 2229, 12001, 10004, 3202, 12198],
  [105003, ...HUMIDITY_IN_TENTHS],
];

/** Table B.2. */
const BETA_RAY = [111003, 1194, 23192, 12001, 202127, 10004, 202000, ...HUMIDITY_IN_TENTHS];

/** Table B.3. */
const LIGHT_SCATTERING = [
  [2230, 2231, 2232, 25206, 25207, 25194, 10195, 2254, 13201, 12199, 4195, 11192, 11193, 13207],
  [12200, 13198, 10196, 12204, 13199, 10197, 11194, 11195, 13200],
  [201139, 202131, 10004, 202000, 201000],
  [201135, 202130, 13003, 11001, 202000, 201000, 12101],
  [201129, 202129, 11002, 202000, 201000, 13011],
];

/** Table B.4. */
const NEPHELOMETER = [
  [12202, 12202, 201138, 202131, 13003, 202000, 201000, 201135, 202130, 10004, 202000, 201000],
  [106000, 31000, 4193, 25198, 25200, 25201, 25202, 25203],
];

/** Table B.5. */
const AETHALOMETER = [
  [108000, 31000, 23192, 106007, 2236, 2237, 2236, 2237, 2238, 2239],
  [128000, 31000, 104007, 3204, 3204, 3204, 3205, 4026, 15252, 15252, 15252],
  [201132, 202129, 12001, 10004, 202000, 201000, 15253, 12001, 12001, 12001],
  [3206, 3206, 3206, 3206, 3206, 3207, 101003, 3208, 3209],
];

export const AEROSOL_LAYOUTS: readonly TemplateLayout[] = [
  {
    name: "standard",
    elements: ELEMENTS,
    sequences: {
      [AEROSOL_SEQUENCE]: AEROSOL.flat(),
      322197: MICROBALANCE.flat(),
      322198: BETA_RAY,
      322199: LIGHT_SCATTERING.flat(),
      322203: NEPHELOMETER.flat(),
      322204: AETHALOMETER.flat(),
    },
  },
];
