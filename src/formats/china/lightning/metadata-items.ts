// The items that describe a lightning station: QX/T 484 table A.1, with the codes of table C.1.

import { isoOf } from "../../units.js";
import { stampMs } from "../common/beijing-time.js";
import { asText, coded, type FieldReader } from "../common/fields.js";
import { STATION } from "../common/station.js";

export type MetadataItem = readonly [tag: string, name: string, read: FieldReader, maxLength?: number];

function decimal(most: number): FieldReader {
  return (text) => {
    if (/^999999(?:\.0*)?$/.test(text)) return null;
    return /^[-+]?\d{1,6}(?:\.\d*)?$/.test(text) && Math.abs(Number(text)) <= most ? Number(text) + 0 : undefined;
  };
}

const moment: FieldReader = (text) => {
  const timeMs = text.length === 14 ? stampMs(text) : null;
  return timeMs === null ? undefined : isoOf(timeMs);
};

/** A day is no moment, so it stays in Beijing time. */
const day: FieldReader = (text) => {
  const timeMs = text.length === 8 ? stampMs(text, 0) : null;
  return timeMs === null ? undefined : isoOf(timeMs).slice(0, 10);
};

function code(...meanings: readonly string[]): FieldReader {
  const read = coded({ ...Object.fromEntries(meanings.entries()), 999999: null });
  return (text) => read(text.replace(/^0(?=\d$)/, ""), null);
}

export const ITEMS: readonly MetadataItem[] = [
  ["StationID", "station", STATION[2]],
  ["StationName", "stationName", asText, 20],
  ["Longitude", "longitudeDeg", decimal(180)],
  ["Latitude", "latitudeDeg", decimal(90)],
  ["Elevation", "altitudeM", decimal(9000)],
  ["Date", "time", moment],
  ["Environment", "environment", asText, 20],
  ["FrequencyBand", "frequencyBand", asText, 10],
  ["LightningType", "lightningType", code("cloud", "cloudToGround", "both")],
  ["CDate", "installationDate", day],
  ["Model", "model", asText, 20],
  ["Manufacturer", "manufacturer", asText, 20],
  ["EBM", "electronicsBoxModel", asText, 20],
  ["PBM", "powerBoxModel", asText, 20],
  ["EBSN", "electronicsBoxSerial", asText, 20],
  ["PBSN", "powerBoxSerial", asText, 20],
  ["VDate", "verificationDate", day],
  ["License", "licence", asText, 20],
  ["Power", "powerSupply", code("other", "DC", "AC")],
  ["Communication", "communication", asText, 10],
  ["IP", "ipAddresses", asText],
];
