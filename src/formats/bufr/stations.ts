// Finds what names the stations, ships, buoys and aircraft of a message.

import { localPartOf } from "../../message/wigos.js";
import type { BufrMessage } from "./message.js";
import type { BufrElement } from "./tables.js";
import type { Datum } from "./template.js";

const BLOCK = "001001";
const STATION = "001002";
const REGION = "001003";
const SUB_AREA = "001020";
const BUOY = "001005";
/** The series, the issuer and the issue number. */
const WIGOS_PREFIX = ["001125", "001126", "001127"];
const WIGOS_LOCAL = "001128";

const WHOLE_IDENTIFIERS = new Set([
  "001006", // Aircraft flight number
  "001008", // Aircraft registration
  "001010", // Stationary buoy platform
  "001011", // Ship or mobile land station
  "001063", // ICAO location indicator
  "001087", // WMO marine observing platform, extended
  "001110", // Aircraft tail number
  WIGOS_LOCAL,
]);

const IDENTIFYING = new Set([BLOCK, STATION, REGION, SUB_AREA, BUOY, ...WIGOS_PREFIX, ...WHOLE_IDENTIFIERS]);

export const isIdentifying = ({ descriptor, code }: BufrElement): boolean => descriptor < 2000 && IDENTIFYING.has(code);

const digits = (value: number, count: number): string => String(value).padStart(count, "0");

export function addStations({ elements, subsets }: BufrMessage, stations: Set<string>): void {
  // Satellite data has millions of values, and none of these.
  if (![...IDENTIFYING].some((code) => code in elements)) return;
  for (const subset of subsets) addSubsetStations(subset, stations);
}

function addSubsetStations(subset: readonly Datum[], stations: Set<string>): void {
  const parts: Record<string, number | null> = {};
  for (const { descriptor, value } of subset) {
    if (!IDENTIFYING.has(descriptor)) continue;
    const number = typeof value === "number" ? value : null;
    parts[descriptor] = number;
    const block = parts[BLOCK] ?? null;
    if (descriptor === WIGOS_LOCAL && value !== null) {
      const prefix = WIGOS_PREFIX.map((code) => parts[code] ?? null);
      // Some encoders put the whole identifier in place of its local part.
      if (!prefix.includes(null) && !localPartOf(String(value))) stations.add([...prefix, value].join("-"));
    }
    if (value !== null && WHOLE_IDENTIFIERS.has(descriptor)) stations.add(String(value));
    else if (number === null) continue;
    else if (descriptor === STATION && block !== null) stations.add(digits(block, 2) + digits(number, 3));
    else if (descriptor === BUOY) stations.add(buoyOf(number, parts[REGION] ?? null, parts[SUB_AREA] ?? null));
  }
}

/** As A1bwnbnbnb, which some give whole and others in three elements. Antarctica is 0 in BUFR, and 7 in A1. */
function buoyOf(number: number, region: number | null, subArea: number | null): string {
  if (number >= 1000 || region === null || subArea === null) return digits(number, 5);
  return `${region || 7}${subArea}${digits(number, 3)}`;
}
