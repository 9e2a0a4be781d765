// Lists a name's departures from its own standard, as warnings placed at a field, or at "name" for the whole.
// QX/T 129 contradicts itself on three points, and those are let pass: the length of a pflag A product,
// the letter case of the compression, and the "+" of the destination.

import { quoted } from "../printable.js";
import { type Problem, warning } from "../problem.js";
import type { FileName } from "./file-name.js";
import { isRealTime, stampParts } from "./stamp.js";
import {
  CATEGORIES,
  MAX_QXT_FREEFORMAT_LENGTH,
  QXT_COMPRESSIONS,
  QXT_TYPES,
  type Vocabulary,
  WMO_COMPRESSIONS,
  WMO_TYPES,
} from "./vocabulary.js";

/** A field, and what is wrong with it, if anything. */
type Finding = readonly [field: keyof FileName | "name", fault: string | false];

const MAX_QXT_NAME_LENGTH = 256;
const MAX_WMO_MANDATORY_LENGTH = 128;
const TEXT_FIELDS = ["pflag", "product", "oflag", "originator", "ftype", "freeformat", "destination", "type"] as const;
const CCCC = /^[A-Z]{4}$/i;
// Radars and regional stations have letters in place of the block number.
const STATION = /^[A-Z\d]{2}\d{3}$/i;
const TTAAII = /^[A-Z]{2}[A-Z\d]{2}\d\d$/i;
const UNSPACED_HEADING = /^[A-Z]{2}[A-Z\d]{2}\d\d[A-Z\d]{4}\d{6}(?:[A-Z]{3})?$/i;

/** Legacy names that parse at all conform, and heading names have no standard. */
export function checkName(name: string, fields: FileName): Problem[] {
  if (fields.convention === "legacy" || fields.convention === "heading") return [];
  const findings = fields.convention === "qxt129" ? qxtFindings(name, fields) : wmoFindings(fields);
  findings.push(["freeformat", freeformatFault(name, fields)]);

  return findings.flatMap(([field, fault]) => {
    if (fault === false) return [];
    const value = field === "name" ? null : fields[field];
    return warning(`${field} ${value ? `${quoted(value)} ` : ""}${fault}`, field);
  });
}

function qxtFindings(name: string, fields: FileName): Finding[] {
  const { originator, freeformat, destination } = fields;
  const pflag = fields.pflag?.toUpperCase() ?? "";
  const tooLong = (freeformat?.length ?? 0) > MAX_QXT_FREEFORMAT_LENGTH;
  return [
    ["name", name.length > MAX_QXT_NAME_LENGTH && `is longer than ${MAX_QXT_NAME_LENGTH} characters`],
    ["pflag", pflag === "W" ? "is reserved in QX/T 129" : pflag.length > 1 && "is not in QX/T 129 table 1"],
    ["product", pflag === "Z" ? unlisted(fields.product, CATEGORIES, "QX/T 129 table 2") : headingFault(fields)],
    ["originator", fields.oflag?.toUpperCase() === "I" ? stationFault(originator) : centreFault(originator)],
    ["time", timeFault(fields.time, "0")],
    ["freeformat", tooLong && `is longer than ${MAX_QXT_FREEFORMAT_LENGTH} characters`],
    ["freeformat", !!freeformat?.includes("_") && 'is divided by "_", not "-"'],
    ["destination", destination !== null && (destination.length === 4 ? centreFault : stationFault)(destination)],
    ["type", unlisted(fields.type, QXT_TYPES, "QX/T 129 table 5")],
    ["compression", fields.compression !== null && unlisted(fields.compression, QXT_COMPRESSIONS, "QX/T 129 table 6")],
    ...TEXT_FIELDS.map((field): Finding => [field, /[a-z]/.test(fields[field] ?? "") && "has lower-case letters"]),
    ...characterFindings(fields, /[^\w.-]/u),
  ];
}

function wmoFindings(fields: FileName): Finding[] {
  const { pflag, product, oflag, originator, time, type, compression } = fields;
  const fromStation = oflag?.toUpperCase() === "I";
  const tooLong = [pflag, product, oflag, originator, time, type].join("_").length > MAX_WMO_MANDATORY_LENGTH;
  return [
    ["name", tooLong && `has more than ${MAX_WMO_MANDATORY_LENGTH} characters in its mandatory fields`],
    ["product", /^W/i.test(pflag ?? "") ? identifierFault(product ?? "") : headingFault(fields)],
    ["product", /[_.]/.test(product ?? "") && 'holds a "_" or ".", which separate fields'],
    ["oflag", fromStation && "needs an ftype after the time: without one the name is WMO's, whose only oflag is C"],
    ["originator", fromStation ? stationFault(originator) : centreFault(originator)],
    ["time", timeFault(time, "-")],
    ["type", unlisted(type, WMO_TYPES, "WMO's list")],
    ["compression", compression !== null && unlisted(compression, WMO_COMPRESSIONS, "WMO's list")],
    ...characterFindings(fields, /[^\w.,+-]/u),
  ];
}

function characterFindings(fields: FileName, illegal: RegExp): Finding[] {
  return (["product", "freeformat"] as const).map((field) => {
    const character = illegal.exec(fields[field] ?? "")?.[0];
    return [field, character !== undefined && `holds the illegal character ${quoted(character)}`];
  });
}

function unlisted(value: string | null, listed: Vocabulary, source: string): string | false {
  if (!value) return "is missing";
  return !listed.has(value.toUpperCase()) && `is not in ${source}`;
}

function headingFault({ pflag, product }: FileName): string | false {
  if (/^T/i.test(pflag ?? "")) return !TTAAII.test(product ?? "") && "is not TTAAii";
  return /^A/i.test(pflag ?? "") && !UNSPACED_HEADING.test(product ?? "") && "is not TTAAiiCCCCYYGGgg[BBB]";
}

/** The product of pflag W: location,designator,description[,time,BBB], any of them empty. */
function identifierFault(product: string): string | false {
  const parts = product.split(",");
  const [location = "", designator = "", , time = "", bbb = ""] = parts;
  if (parts.length !== 3 && parts.length !== 5) return "needs two or four commas";
  if (!/^(?:$|[A-Z]{2}(?:-|$))/i.test(location)) return "does not begin with a two-letter country";
  if (designator.includes("-")) return 'has a "-" in its data designator';
  if (/\D/.test(time)) return "has more than digits in its time";
  return !/^(?:[A-Z]{3})?$/i.test(bbb) && "does not end with a BBB";
}

/** Only the shape counts. Table A.13 of QX/T 129 is informative, and lacks real centres such as BCCD. */
function centreFault(cccc: string | null): string | false {
  return !CCCC.test(cccc ?? "") && "is not a four-letter CCCC";
}

function stationFault(station: string | null): string | false {
  return !STATION.test(station ?? "") && "is not a station number";
}

function timeFault(time: string | null, unspecified: "-" | "0"): string | false {
  const parts = stampParts(time ?? "");
  if (!parts) return "is not the 14 digits of yyyyMMddhhmmss";
  if (unspecified === "0" && time?.includes("-")) return 'has "-" for an unspecified digit, not "0"';
  return !isRealTime(parts, unspecified) && "is no real date and time";
}

function freeformatFault(name: string, { product, freeformat, type, compression }: FileName): string | false {
  if (freeformat === "") return "is empty";
  // Counted in the name, because a dot in place of the "_" before the field is not part of its value.
  const dots = (text: string): number => text.split(".").length - 1;
  const dotsElsewhere = dots(product ?? "") + Number(type !== null) + Number(compression !== null);
  return dots(name) > dotsElsewhere && 'has a ".", which belongs only before the type and compression';
}

/** For a name that `parseName` cannot read. */
export const NO_CONVENTION: Problem = warning("the name follows neither QX/T 129 nor WMO's conventions");
