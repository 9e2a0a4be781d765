// QX/T 119-2010, the archive files of surface stations: A (a month), J (a month of minutes) and Y (a year).

import type { Content, Format, Glimpse } from "../../format.js";
import type { Problems } from "../../problems.js";
import { factSheet } from "../../sheets.js";
import { linesOf } from "../../text/groups.js";
import { beijingMs } from "../common/beijing-time.js";
import { decodeMinuteFile, type MinuteFile } from "./minutes/minute-file.js";
import { decodeMonthFile, type SurfaceMonthFile } from "./month/month-file.js";
import { freeformatOf, readName, type SurfaceFileKind } from "./names.js";
import { describePicture, type Picture, pictureTypeOf } from "./picture.js";
import { presentMonthOrMinutes } from "./present.js";
import { decodeYearFile, looksLikeYearFile, presentYearFile, type YearFile } from "./year/year-file.js";

export type SurfaceArchive = SurfaceMonthFile | MinuteFile | YearFile | Picture;

const START_OCTETS = 1024;
const HEADER =
  /^[A-Z\d]{5}\s+\d{4}[NS]\s+\d{5}[EW](?:\s+[-\d/]{3,6}){4}\s+S\d\d\s+(?:([019]{20})|[01]{5})\s+[01]\s+\d{4}\s+\d\d\s/;
/** Enough, under the right name, for a file with a damaged start: a station and latitude, or an element's opening. */
const TRACES = /^[A-Z\d]{5} +\d{4}|^[PTURF][A-Z\d]?=?\n[-\d/=,.]/m;

/** What the first line surely is counts for more than the name. */
function kindOf({ bytes, name, start }: Pick<Glimpse, "bytes" | "name" | "start">): SurfaceFileKind | null {
  const header = HEADER.exec(start);
  if (header) return header[1] ? "a" : "j";
  if (looksLikeYearFile(start)) return "y";
  const kind = readName(name)?.kind;
  if (!kind) return null;
  return (kind === "picture" ? pictureTypeOf(bytes) : TRACES.test(start)) ? kind : null;
}

function decodeArchive(content: Content, problems: Problems): SurfaceArchive {
  const start = linesOf(content.bytes.subarray(0, START_OCTETS)).join("\n").trimStart().toUpperCase();
  switch (kindOf({ ...content, start }) ?? readName(content.name)?.kind) {
    case "picture":
      return describePicture(content);
    case "y":
      return decodeYearFile(content, problems);
    case "j":
      return decodeMinuteFile(content, problems);
    default:
      return decodeMonthFile(content, problems);
  }
}

const EVE_MS = 4 * 3_600_000;

export const QXT119: Format<SurfaceArchive> = {
  name: "qxt119",
  title: "Surface archive (QX/T 119)",
  recognise: (glimpse) => kindOf(glimpse) !== null,

  decode(content, problems) {
    const data = decodeArchive(content, problems);
    return { data, stations: data.station ? [data.station] : [], variant: `qxt119-${data.kind}` };
  },

  present(data) {
    if (data.kind === "picture") return [factSheet("Picture", data)];
    return data.kind === "y" ? presentYearFile(data) : presentMonthOrMinutes(data);
  },

  nameParts(data) {
    const isMonthly = data.kind === "a" || data.kind === "j";
    const { station, year } = data;
    const midnightMs = year === null ? null : beijingMs(year, isMonthly ? (data.month ?? 0) : 1, 1);
    return {
      product: "SURF",
      originator: station,
      // The first day opens at 20:00 on its eve.
      timeMs: midnightMs === null ? null : midnightMs - EVE_MS,
      ftype: "O",
      freeformat: freeformatOf(data),
      type: (data.kind === "picture" && data.type) || "TXT",
    };
  },
};
