// Sections 7 and 8 of TEMP: the sounding system, the launch, the sea and the clouds.

import { figures, type Group } from "../text/groups.js";
import { opensSection, type UpperAirReader } from "./reader.js";
import { CLOUD_BASES_M, RADIATION_CORRECTIONS, TRACKING } from "./tables.js";
import { timeNear } from "./values.js";

/** 31313 srrarasasa 8GGgg (9snTwTwTw) */
export function readSystem(reader: UpperAirReader): void {
  const { report } = reader;
  const text = reader.code(soleGroup(reader, "31313"), "sounding system");
  const [radiationCorrectionCode, trackingCode] = [figures(text, 0, 1), figures(text, 3, 5)];
  report.system = {
    radiationCorrectionCode,
    radiationCorrection: RADIATION_CORRECTIONS[radiationCorrectionCode ?? -1] ?? null,
    radiosondeCode: figures(text, 1, 3),
    trackingCode,
    tracking: TRACKING[trackingCode ?? -1] ?? null,
  };
  if (/^[8/]/.test(reader.peek())) readLaunchTime(reader, reader.next() as Group);
  if (reader.peek().startsWith("9")) readSeaTemperature(reader, reader.next() as Group);
}

function readLaunchTime(reader: UpperAirReader, group: Group): void {
  const text = reader.code(group, "launch time");
  const [hour, minute] = [figures(text, 1, 3), figures(text, 3, 5)];
  if (hour === null || minute === null || reader.timeMs === null) return;
  reader.report.launchTime = timeNear(reader, hour, minute);
  if (reader.report.launchTime === null) reader.reject([group], "is no launch time");
}

function readSeaTemperature(reader: UpperAirReader, group: Group): void {
  const text = reader.code(group, "sea temperature");
  const [sign, tenths] = [figures(text, 1, 2), figures(text, 2, 5)];
  if (sign === null || tenths === null) return;
  if (sign > 1) reader.reject([group], "is no sea temperature");
  else reader.report.seaTemperatureC = (sign ? -tenths : tenths) / 10 + 0;
}

/** 41414 NhCLhCMCH */
export function readClouds(reader: UpperAirReader): void {
  const text = reader.code(soleGroup(reader, "41414"), "cloud");
  const [amount, base] = [figures(text, 0, 1), figures(text, 2, 3)];
  reader.report.clouds = {
    amountOktas: amount === 9 ? null : amount,
    isSkyObscured: amount === 9,
    lowTypeCode: figures(text, 1, 2),
    baseFromM: base === null ? null : (CLOUD_BASES_M[base] ?? null),
    baseToM: base === null ? null : (CLOUD_BASES_M[base + 1] ?? null),
    middleTypeCode: figures(text, 3, 4),
    highTypeCode: figures(text, 4, 5),
  };
}

/** The group after an indicator, which may look like one itself: 51515 is a possible sky. */
function soleGroup(reader: UpperAirReader, indicator: string): Group | undefined {
  const isNextSection = opensSection(reader.peek()) && /^[^8]/.test(reader.peek(1)) && !opensSection(reader.peek(1));
  if (reader.remaining > 0 && !isNextSection) return reader.next();
  reader.warning(`${indicator} has no group after it`);
  return undefined;
}
