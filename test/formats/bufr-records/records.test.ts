import { describe, expect, test } from "vitest";
import { masterTables } from "../../../src/formats/bufr/master-tables.js";
import { planOf } from "../../../src/formats/bufr/plan.js";
import { overlaid } from "../../../src/formats/bufr/tables.js";
import { ADOPTED, VERSION_6 } from "../../../src/formats/bufr/templates/amdar-tables.js";
import { AEROSOL_LAYOUTS } from "../../../src/formats/bufr/templates/qxt650-tables.js";
import { ION_LAYOUTS } from "../../../src/formats/bufr/templates/qxt652-tables.js";
import { walk } from "../../../src/formats/bufr/walk.js";
import { fuzz, read, sheetsOf } from "../../support/formats.js";
import {
  AEROSOL,
  AIRCRAFT,
  aircraftSubset,
  bits,
  chars,
  fullSubset,
  IONS,
  MINUTE,
  message,
  missing,
  PLACE,
} from "./messages.js";

const AMDAR = { descriptors: [311010], category: [4, 0], version: 18 };
const WHERE = { latitudeDeg: 39.8, longitudeDeg: 116.47 };
const recordsOf = (bytes) => read(bytes).data.messages[0].records;
const titlesOf = (bytes) => sheetsOf(read(bytes)).map(({ title }) => title);

/** As "descriptor/scale/width". */
function fieldsOf(sequence, layout) {
  const fields = [];
  const value = ({ descriptor, scale, width }) => fields.push(`${descriptor}/${scale}/${width}`);
  walk(planOf([sequence], overlaid(masterTables(34), layout)), { value, control: () => 1 });
  return fields;
}

describe("3 11 010", () => {
  const sound = (...fields) => fields.map((field) => `00${field}`);
  const absent = (...widths) => sound(...widths.map((width) => missing(width)));
  const subset = (mixingRatio) => [
    [chars(64, "CN0042"), bits(9, 7), missing(64, 48), chars(24, "PEK"), missing(24), bits(6, 8)],
    sound(...MINUTE, bits(6, 30), ...PLACE, bits(16, 1024 + 9500), missing(17), bits(4, 3), bits(9, 270)),
    [
      `01${bits(12, 455)}`,
      absent(2, 12, 13, 13, 10, 9),
      sound(bits(16, 22_065), bits(6, 2), mixingRatio, bits(14, 4550)),
    ],
    [
      "0",
      sound(bits(6, 0)),
      "1",
      sound(bits(2, 1)),
      "00",
      bits(8, 1),
      sound(bits(8, 4), bits(8, 12), bits(6, 3)),
      "00",
    ],
    [bits(8, 1), MINUTE, bits(6, 0), PLACE, bits(17, 10_400), bits(6, 1), bits(6, 7)],
    [
      bits(7, 90),
      bits(8, 25),
      missing(7),
      bits(8, 10),
      missing(4, 5, 4, 4),
      bits(16, 22_315),
      bits(9, 265),
      bits(10, 300),
    ],
  ];
  const EXPECTED = {
    aircraft: "CN0042",
    sequenceNumber: 7,
    departure: "PEK",
    arrival: null,
    time: "2026-12-21T08:05:30Z",
    ...WHERE,
    pressureAltitudeM: 9500,
    phase: "level flight",
    windSpeedMs: 45.5,
    temperatureC: -52.5,
    humiditySensor: "WVSS-II version 3",
    mixingRatioKgPerKg: 1.234e-5,
    relativeHumidityPercent: 45.5,
    dewPointC: null,
    isIcing: true,
    turbulence: [{ meanEdr: 0.04, peakEdr: 0.12, peakTimeCode: 3 }],
    gust: null,
    edrReports: [
      {
        time: "2026-12-21T08:05:00Z",
        heightM: 9400,
        peakEdr: 0.25,
        peakConfidencePercent: 90,
        meanConfidencePercent: null,
        temperatureC: -50,
        windSpeedMs: 154.3,
      },
    ],
    suspect: ["windSpeedMs"],
  };
  const [adopted, draft] = [subset(bits(30, 123_400)), subset(bits(24, 1234))];

  test.each([
    ["adopted", AMDAR, adopted],
    ["adopted", { ...AMDAR, version: 15 }, adopted],
    ["adopted", { ...AMDAR, descriptors: [101000, 31001, 311010] }, [bits(8, 1), ...adopted]],
    ["version 6", AMDAR, draft],
    ["version 6", { ...AMDAR, version: 17 }, draft],
    ["version 6", { ...AMDAR, descriptors: VERSION_6.sequences[311010] }, draft],
  ])("is told to be %s by how its data fits (%#)", (layout, facts, data) => {
    const reading = read(message(facts, data));
    expect(reading).toMatchObject({ variant: "amdar", stations: ["CN0042"] });
    expect(reading.data.messages).toMatchObject([{ layout, records: [EXPECTED] }]);
    expect(reading.problems.map(({ severity }) => severity)).toEqual(layout === "adopted" ? [] : ["warning"]);
  });

  test("is in our table as in WMO's, and version 6 widens the humidities as its notes say", () => {
    expect(ADOPTED.sequences[311010]).toEqual(masterTables(34).sequence(311010));
    expect(VERSION_6.sequences[311010]).toHaveLength(85);
    expect(fieldsOf(311010, VERSION_6)).toEqual(expect.arrayContaining(["13002/8/24", "13003/2/14"]));
  });

  test("is read in the still older draft of tables 14 to 16", () => {
    const facts = { ...AMDAR, version: 14 };
    const [decoded] = read(message(facts, fullSubset(facts, {}, 1))).data.messages;
    expect(decoded).toMatchObject({ layout: "early draft", records: [{ ...WHERE, pressureHpa: expect.any(Number) }] });
    expect(decoded.records[0].edrReports).toMatchObject([{ ...WHERE, heightM: expect.any(Number) }]);
  });
});

test("QX/T 235 has a section 3 of 33 octets, and subsets of 218 bits", () => {
  const bytes = message(AIRCRAFT, aircraftSubset("B-2021"), aircraftSubset("B-6075"));
  expect([bytes.readUIntBE(31, 3), aircraftSubset("B").flat(2).join("").length]).toEqual([33, 218]);
  expect(read(bytes)).toMatchObject({ variant: "qxt235", stations: ["B-2021", "B-6075"], problems: [] });
  expect(recordsOf(bytes)[1]).toEqual({
    tailNumber: "B-6075",
    time: "2026-12-21T08:05:30Z",
    ...WHERE,
    pressureAltitudeM: 9500,
    temperatureC: -52.5,
    windDirectionDeg: 270,
    windSpeedMs: 45.5,
    phaseCode: 9,
    phase: "ascending, by pressure",
    isIcing: true,
    relativeHumidityPercent: null,
    turbulence: "moderate, in clear air",
    derivedGustMs: 5.2,
  });
});

const station = (identifier) => [
  bits(7, 54),
  bits(10, 511),
  bits(10, 205),
  bits(4, 0),
  bits(16, 20_000),
  bits(16, 0),
  identifier,
];
const checked = (province, own, field) => bits(4, province) + bits(4, own) + field;

describe("QX/T 652", () => {
  const reading = (ions) => [
    bits(6, 62),
    checked(0, 0, bits(10, 4)),
    checked(1, 9, bits(17, ions / 10)),
    checked(8, 8, missing(17)),
  ];
  const subset = (identifier) => [
    [station(identifier), MINUTE, bits(6, 0), PLACE, bits(17, 4313), chars(320, "FLZ-1"), bits(4, 1), bits(4, 14)],
    [bits(16, 150), bits(12, 2048 - 5), bits(8, 128 + 1), bits(8, 2), reading(1250), reading(1300)],
    ["1", "01", "00", "01", "10", "11", bits(4, 7), "01", bits(9, 240), bits(10, 100), bits(10, 4), bits(12, 2100)],
    [bits(12, 2932), bits(7, 40), bits(14, 10_132), bits(17, 2), "00"],
  ];

  test.each([128, 1])("times its readings by the increments, with section 2 flagged by %i", (flag) => {
    const bytes = message({ ...IONS, flag }, subset(chars(128, "54511")));
    expect(read(bytes)).toMatchObject({ variant: "qxt652", stations: ["54511", "0-20000-0-54511"], problems: [] });
    expect(recordsOf(bytes)).toMatchObject([
      {
        nationalCentre: "BEPK",
        station: "54511",
        wigosId: "0-20000-0-54511",
        elevationM: 31.3,
        qualityControl: { station: "passed automatic and manual checks", province: "not checked" },
        timeIncrementMin: -5,
        readingIntervalMin: 1,
        readings: [
          { time: "2026-12-21T08:01:00Z", mobilityCm2PerVS: 0.4, negativeIonsPerCm3: 1250, positiveIonsPerCm3: null },
          { time: "2026-12-21T08:02:00Z", negativeIonsQuality: { province: "suspect", station: "not checked" } },
        ],
        status: {
          selfTest: "abnormal",
          temperatureSensor: "normal",
          humiditySensor: "abnormal",
          boardVoltage: "failed",
          boardTemperature: null,
          externalPower: "DC",
          plateVoltageV: 24,
          plateSpacingMm: 4,
          fanSpeedRevPerS: 2100,
          chamberTemperatureC: 20.05,
          pressureHpa: 1013.2,
          hasPowerFailureAlarm: false,
        },
      },
    ]);
  });

  test("is read with the 16 bits that Table 5 misprints for 16 characters", () => {
    const bytes = message(IONS, subset(chars(16, "A1")));
    expect(read(bytes).problems).toMatchObject([{ severity: "warning" }]);
    expect(recordsOf(bytes)).toMatchObject([{ wigosId: "0-20000-0-A1", status: { pressureHpa: 1013.2 } }]);
  });
});

describe("QX/T 650", () => {
  const none = bits(8, 0);
  const one = bits(8, 1);
  const instrument = (minute) => [one, chars(320, "M1"), chars(320, "S1"), one, bits(6, minute), bits(6, 0)];
  const mass = (tenths) => bits(6, 62) + checked(0, 4, bits(16, tenths));
  const period = (minutes) => bits(12, 2048 - minutes);
  const size = (code) =>
    [
      bits(8, code),
      mass(355),
      bits(5, 2),
      bits(8, 4),
      [5, 30, 60, 1440].map((minutes) => period(minutes) + mass(minutes)),
      missing(5),
    ].flat();
  const bytes = message(AEROSOL, [
    [station(chars(128, "54511")), MINUTE, PLACE, bits(17, 4313), bits(17, 4325), bits(4, 0), bits(4, 3)],
    [instrument(5), bits(8, 3), size(205), size(206), size(207), "000", none, none, none],
    [
      instrument(55),
      chars(48, "OK"),
      bits(5, 2),
      period(1),
      bits(17, 12_345),
      period(10),
      bits(17, 9876),
      missing(5),
      bits(8, 99 - 12),
    ],
    [none, instrument(0), one, bits(16, 194), bits(16, 21), none, none],
  ]);

  test("names the sizes, averaging periods and ions", () => {
    expect(read(bytes)).toMatchObject({ variant: "qxt650", stations: ["54511", "0-20000-0-54511"], problems: [] });
    const averages = [5, 30, 60, 1440].map((periodMin) => ({ periodMin, massUgM3: periodMin / 10 }));
    const quality = { province: "correct", station: "corrected" };
    const sizes = ["PM1", "PM2.5", "PM10"].map((name) => ({ size: name, massUgM3: 35.5, quality, averages }));
    const visibilities = [
      { periodMin: 1, visibilityM: 12_345 },
      { periodMin: 10, visibilityM: 9876 },
    ];
    expect(recordsOf(bytes)).toMatchObject([
      {
        barometerElevationM: 32.5,
        mass: [{ model: "M1", serialNumber: "S1", readings: [{ time: "2026-12-21T08:05:00Z", sizes, betaRay: null }] }],
        scattering: [],
        visibility: [{ readings: [{ time: "2026-12-21T07:55:00Z", averages: visibilities, trendPercent: -12 }] }],
        chemistry: [{ readings: [{ constituents: [{ ion: "chloride", massUgM3: 2.1 }] }] }],
      },
    ]);
    expect(titlesOf(bytes).join()).toMatch(/Mass concentration.*Visibility.*Chemical analysis/);
  });

  test.each([
    [322194, "20001/0/17", "13003/1/10"],
    [322197, "13003/1/10", "2227/2/14"],
    [322198, "10004/-2/14", "13003/1/10"],
    [322199, "10004/2/25", "13003/2/14", "11001/2/16", "11002/2/13"],
    [322203, "13003/3/17", "10004/1/21", "25201/2/34"],
    [322204, "12001/2/16", "10004/0/18"],
  ])("has in %i the scales and widths that the standard works out", (sequence, ...fields) => {
    expect(fieldsOf(sequence, AEROSOL_LAYOUTS[0])).toEqual(expect.arrayContaining(fields));
  });
});

const FULL = [
  ["qxt650", message(AEROSOL, fullSubset(AEROSOL, AEROSOL_LAYOUTS[0], 1))],
  ["qxt652", message(IONS, fullSubset(IONS, ION_LAYOUTS[0], 2))],
  ["amdar", message(AMDAR, fullSubset(AMDAR, ADOPTED, 2))],
];

test.each(FULL)("a message of %s with every block fills every field of its record", (variant, bytes) => {
  const empty = [];
  JSON.stringify(recordsOf(bytes), (name, value) => {
    if (value === null) empty.push(name);
    return value;
  });
  // Only the early draft has a pressure.
  expect(empty).toEqual(variant === "amdar" ? ["pressureHpa"] : []);
});

test("mutants are read without a throw", () => {
  fuzz([message(AIRCRAFT, aircraftSubset("B-2021")), ...FULL.map(([, bytes]) => bytes)], {}, 0.1);
});
