// Section 10 of a US dropsonde: 61616 names the mission and 62626 holds remarks (NHOP table G-5).

import { type Group, textOf } from "../text/groups.js";
import type { UpperAirReader } from "./reader.js";
import type { Drop, DropFix } from "./report.js";
import { layerWindOf, timeNear } from "./values.js";

/** The aircraft's software breaks remarks at this column, even inside a word. */
const WRAP_COLUMN = 65;

const FIX = "(\\d{4})([NS])(\\d{5})([EW])(?:(\\d\\d)(\\d\\d)(\\d\\d)?)?";

/** Matched against the remarks without their blanks. */
const MEAN_WINDS: readonly (readonly [layer: string, pattern: RegExp])[] = [
  ["boundary layer", /MBLWND([0-3]\d{4})/],
  ["deep layer", /DLMWND([0-3]\d{4})/],
  ["lowest 150 m", /WL150([0-3]\d{4})/],
];

export function readMission(reader: UpperAirReader): void {
  const groups = reader.takeUntil((text) => text === "62626");
  const at = groups.findLastIndex(({ text }) => text === "OB");
  const number = at < 0 ? "" : (groups[at + 1]?.text ?? "");
  const drop = dropOf(reader);
  drop.mission = textOf(at < 0 ? groups : groups.slice(0, at)) || null;
  drop.aircraft = /^[A-Z][A-Z\d]{2,9}(?= |$)/.exec(drop.mission ?? "")?.[0] ?? null;
  drop.observationNumber = /^\d{1,4}$/.test(number) ? Number(number) : null;
  if (at >= 0) reader.keep(groups.slice(drop.observationNumber === null ? at : at + 2));
  reader.report.station = drop.aircraft;
}

export function readRemarks(reader: UpperAirReader, lines: readonly string[]): void {
  const groups = reader.takeUntil((text) => text === "61616");
  const [place] = groups;
  if (!place) return;
  const drop = dropOf(reader);
  drop.remarks = unwrap(groups, lines);
  const solid = drop.remarks.replaceAll(" ", "");
  drop.release = fixOf(reader, solid, "REL");
  drop.splash = fixOf(reader, solid, "SPG") ?? fixOf(reader, solid, "SPL");
  drop.meanWinds = MEAN_WINDS.flatMap(([layer, pattern]) => {
    const text = pattern.exec(solid)?.[1];
    return text ? [layerWindOf(reader, layer, { ...place, text })] : [];
  });
}

function dropOf({ report }: UpperAirReader): Drop {
  report.drop ??= {
    mission: null,
    aircraft: null,
    observationNumber: null,
    remarks: null,
    release: null,
    splash: null,
    meanWinds: [],
  };
  return report.drop;
}

function unwrap(groups: readonly Group[], lines: readonly string[]): string {
  const pieces = groups.map(({ text, line }, index) => {
    const lineBefore = groups[index - 1]?.line ?? line;
    if (lineBefore === line) return ` ${text}`;
    const broken = lines[lineBefore - 1] ?? "";
    const isMidWord = broken.trimEnd().length === WRAP_COLUMN && !lines[line - 1]?.startsWith(" ");
    return isMidWord ? text : ` ${text}`;
  });
  return pieces.join("").trim();
}

/** Hundredths of a degree, then the time with or without its seconds. */
function fixOf(reader: UpperAirReader, remarks: string, keyword: string): DropFix | null {
  const match = new RegExp(keyword + FIX).exec(remarks);
  if (!match) return null;
  const [, latitude, northOrSouth, longitude, eastOrWest, hour, minute, second] = match;
  return {
    latitudeDeg: Number(latitude) / (northOrSouth === "N" ? 100 : -100) + 0,
    longitudeDeg: Number(longitude) / (eastOrWest === "E" ? 100 : -100) + 0,
    time: hour ? timeNear(reader, Number(hour), Number(minute), Number(second ?? 0)) : null,
  };
}
