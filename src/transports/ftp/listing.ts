// Reads the lines of an FTP listing: MLSD, or LIST in the manner of Unix or DOS. No I/O.
//
// LIST has no standard. Its dates are in the server's language and encoding, so they are known by their shape alone,
// and never interpreted. A line has one character for each octet. Only a space separates fields, since an octet of a
// month's name may be what Latin-1 calls a no-break space.

import { nameFromBytes } from "../../message/name-bytes.js";
import type { ServerEntry } from "../transport.js";

const MAX_LINE_OCTETS = 4096;

const DAY = String.raw`\d{1,2}`;
/** What follows a number in Chinese, Japanese and Korean dates, in any encoding. */
const UNIT = String.raw`[\x80-\xff][^ \d]{0,5}`;
const WORD = String.raw`[A-Za-z\x80-\xff][^ ]{0,29}`;
const MONTH = String.raw`(?:${WORD}(?: ${WORD}| \d{1,2})??|\d{1,2}(?: ?${UNIT})?)`;
const YEAR = String.raw`\d{4}(?:${UNIT})?`;
const MINUTE = String.raw`\d{1,2}[:.h]\d\d`;
const TIME = String.raw`${MINUTE}(?::\d\d(?:\.\d+(?: [+-]\d{4})?)?)?(?:[AaPp][Mm])?`;
const NUMERIC_DATE = String.raw`\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}\.?`;
const DAY_AND_MONTH = [
  `${MONTH} +${DAY}(?:[.,]|${UNIT})?`,
  String.raw`${DAY}\.? +${MONTH}`,
  `${DAY}${UNIT}${DAY}${UNIT}`,
  String.raw`\d\d[-/.]\d\d\.?`,
].join("|");
const UNIX_DATE = [
  String.raw`${WORD} +${DAY} ${MINUTE}:\d\d \d{4}`,
  // AIX puts the space that pads a year after it.
  `${WORD} +${DAY} ${YEAR} `,
  `(?:${DAY_AND_MONTH}) +(?:${TIME}|${YEAR})`,
  String.raw`\d{4}${UNIT} *${DAY}${UNIT} *${DAY}(?:${UNIT})?(?: +${TIME})?`,
  `${NUMERIC_DATE}(?: +${TIME}| )?`,
].join("|");

const UNIX_MODE = /^(?: *\d+ ){0,2} *([-a-zA-Z])[-r][-w][-a-zA-Z][-r][-w][-a-zA-Z][-r][-w][-a-zA-Z]?[+.@*]? *(?=[^ ])/;
/** The link count, owner and group come before the size. Some are left out, and names may hold spaces. */
const UNIX_REST = ["{3}", "{2}", "{4,17}?", "{1}"].map(
  (fields) => new RegExp(String.raw`^(?:[^ ]+ +)${fields}(\d+) +(${UNIX_DATE}) (.+)$`),
);
const HALF_DAY = String.raw`(?:[AaPp]\.?[Mm]\.?|[\x80-\xff][^ \d]{1,7})`;
const DOS = new RegExp(
  String.raw`^ *(${NUMERIC_DATE} +(?:${HALF_DAY} ?)?${MINUTE}(?::\d\d)?(?: ?${HALF_DAY})?) +(<[^ >]+>|\d+(?:[,.'\xa0\xff]\d{3})*) +([^ ].*)$`,
);
const MLSD = /^((?:[^ =;]+=[^ ;]*;)+) (.+)$/;
/** "total 12", in any language. */
const TOTAL = /^[^ \d]+(?: [^ \d]+)? +\d[\d.,]*[A-Za-z]{0,2}$/;

/** The line of sums that `ls` puts first. */
export function isTotal(line: string): boolean {
  return line.length < 60 && TOTAL.test(line);
}

/** True for a Unix line that is plainly no file and no folder, such as a device, even if the rest cannot be read. */
export function isSpecial(line: string): boolean {
  return /[bclps]/.test(UNIX_MODE.exec(line.slice(0, 80))?.[1] ?? "");
}

/** Null if the line cannot be read. The folder itself and its parent are named "." and "..". */
export function readListingLine(line: string): ServerEntry | null {
  return line.length > MAX_LINE_OCTETS ? null : (readUnix(line) ?? readDos(line) ?? readMlsd(line));
}

export const nameOnWire = (octets: string): string => nameFromBytes(Buffer.from(octets, "latin1"));

function readUnix(line: string): ServerEntry | null {
  const [mode, type] = UNIX_MODE.exec(line.slice(0, 80)) ?? [];
  if (!mode) return null;
  for (const pattern of UNIX_REST) {
    const [, size, date = "", name] = pattern.exec(line.slice(mode.length)) ?? [];
    if (!name) continue;
    return {
      name: nameOnWire(type === "l" ? (name.split(" -> ")[0] as string) : name),
      isFile: type === "-" || type === "f",
      isFolder: type === "d",
      size: Number(size),
      modifiedMs: 0,
      stamp: date.trimEnd(),
    };
  }
  return null;
}

function readDos(line: string): ServerEntry | null {
  const [, stamp = "", size = "", name] = DOS.exec(line) ?? [];
  if (!name) return null;
  return {
    name: nameOnWire(name),
    isFile: !size.startsWith("<"),
    isFolder: /^<(?:DIR|REP)>$/i.test(size),
    size: Number(size.replace(/\D/g, "")),
    modifiedMs: 0,
    stamp,
  };
}

function readMlsd(line: string): ServerEntry | null {
  const [, facts = "", name] = MLSD.exec(line) ?? [];
  const fact = (pattern: RegExp): string | undefined => pattern.exec(`;${facts}`)?.[1];
  const type = fact(/;type=([^;]+)/i)?.toLowerCase();
  const size = fact(/;size=(\d+);/i);
  if (!name || !type || (type === "file" && size === undefined)) return null;
  const modifiedMs = readTime(fact(/;modify=([^;]+)/i) ?? "");
  return {
    name: type === "cdir" ? "." : type === "pdir" ? ".." : nameOnWire(name),
    isFile: type === "file",
    isFolder: type === "dir",
    size: Number(size ?? 0),
    modifiedMs: modifiedMs ?? 0,
    stamp: modifiedMs === null ? "" : new Date(modifiedMs).toISOString(),
  };
}

/** A time as MLSD and MDTM give it (RFC 3659, 2.3). Null if it is not one. */
export function readTime(text: string): number | null {
  const parts = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(?:\.(\d{1,3})\d*)?$/.exec(text.trim());
  if (!parts) return null;
  const [year = 0, month = 1, ...rest] = parts.slice(1).map((part) => Number(part ?? 0));
  return Date.UTC(year, month - 1, ...rest);
}
