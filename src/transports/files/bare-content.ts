// What a bulletin is without its envelope: a file that ordinary programs can open, and the extension that tells them how.

import { findCodedMessage, isWhole } from "../../message/coded-message.js";
import { compressionOf } from "../../message/compression/archive.js";
import type { Heading } from "../../message/heading.js";
import { withoutEditorEncoding } from "../../message/plain-text.js";
import type { Item } from "../../store/item.js";

export interface BareContent {
  readonly content: Buffer;
  /** Null for plain text and unknown data. */
  readonly type: string | null;
  /** The content is itself compressed with gzip, as IWXXM is sent. */
  readonly isGzip: boolean;
}

const SAMPLE_OCTETS = 1024;
const XML = /^(?:\xef\xbb\xbf)?<(?:\?xml\s|[A-Za-z][\w.:-]*\s[^<>]*xmlns[:=])/;
/** Blank lines and an AWIPS identifier. Nothing may stand before an XML declaration. */
const LEAD = /^\s*(?:[A-Z\d]{4,6} *[\r\n]\s*)?/;
const SIGNATURES: readonly (readonly [string, RegExp])[] = [
  ["png", /^\x89PNG/],
  ["gif", /^GIF8[79]a/],
  ["jpg", /^\xff\xd8\xff/],
  ["tif", /^(?:II\*\0|MM\0\*)/],
  ["pdf", /^%PDF-/],
  ["nc", /^CDF[\x01\x02]/],
  ["hdf", /^\x89HDF/],
];

export function bareContentOf(item: Item): BareContent {
  const heading = item.heading as Heading;
  const text = item.original && lacksEnvelope(item.original, heading) ? item.original : (item.content as Buffer);
  const coded = findCodedMessage(text, 0);
  if (coded) {
    const rest = isWhole(text, coded) ? text.subarray(coded.end) : null;
    const isPadded = rest !== null && rest.length < SAMPLE_OCTETS && /^[\0\r\n ]*$/.test(rest.toString("latin1"));
    const type = coded.kind === "grib" && text[coded.start + 7] === 2 ? "grib2" : coded.kind;
    return { content: text.subarray(coded.start, text.length - (isPadded ? rest.length : 0)), type, isGzip: false };
  }
  if (compressionOf(text) === "gz")
    return { content: text, type: /^[LX]/.test(heading.ttaaii) ? "xml" : null, isGzip: true };
  const sample = text.toString("latin1", 0, SAMPLE_OCTETS);
  const lead = LEAD.exec(sample)?.[0].length ?? 0;
  if (isXml(text.subarray(lead))) {
    let end = text.length;
    // NULs of padding are not allowed in XML. In UTF-16 they are half of a character.
    if (!sample.slice(0, 8 + lead).includes("\0")) while (text[end - 1] === 0) end--;
    return { content: text.subarray(lead, end), type: "xml", isGzip: false };
  }
  const type = SIGNATURES.find(([, signature]) => signature.test(sample))?.[0] ?? null;
  return { content: text, type, isGzip: false };
}

const startOf = (data: Buffer): string => withoutEditorEncoding(data.subarray(0, SAMPLE_OCTETS)).toString("latin1");
const isXml = (data: Buffer): boolean => XML.test(startOf(data));

/** True if only the file's name gave the heading. Its own bytes then serve best, as stored text has other line ends. */
function lacksEnvelope(original: Buffer, { ttaaii, cccc }: Heading): boolean {
  if (compressionOf(original)) return false;
  const start = startOf(original);
  if (XML.test(start.trimStart())) return true;
  const upper = start.toUpperCase();
  return !(upper.includes(ttaaii.slice(0, 4)) && upper.includes(cccc));
}
