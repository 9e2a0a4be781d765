// QX/T 800: observations by the public. They name their observer, which only `data` may show.

import type { Format, Glimpse } from "../../format.js";
import { factSheet, sheetOf } from "../../sheets.js";
import { freeformatOf, readName } from "./name.js";
import { conceal, type PublicObservation, readObservation } from "./observation.js";
import { mayBePersonal } from "./personal.js";

const OPENING = /^BG[\s,]{1,40}\d{6}[A-Z\d]{4} ?, ?[-+]?\d{1,3}\.\d/;

function recognise({ start, name, bytes }: Glimpse): boolean {
  if (OPENING.test(start)) return true;
  return readName(name) !== null && (start === "" || start.startsWith("BG") || mayBePersonal(null, bytes));
}

const QXT_800: Format<PublicObservation> = {
  name: "qxt800",
  title: "Public observation (QX/T 800)",
  recognise,
  decode(content, problems) {
    const data = readObservation(content, problems);
    return { data, stations: data.id === null ? [] : [data.id], variant: `qxt800-${data.kind}` };
  },
  *present({ kind, elements, unread, ...facts }) {
    yield factSheet("Observation", facts);
    if (elements.length > 0) yield sheetOf("Elements", elements);
    if (unread.length > 0) yield sheetOf("Not read", unread);
  },
  nameParts: ({ id, time }, { name }) => ({
    product: "SURF",
    originator: null,
    timeMs: time === null ? null : Date.parse(time),
    ftype: "O",
    freeformat: freeformatOf(readName(name) ?? { id, stamp: null }),
    type: "TXT",
  }),
  conceal,
};

export const PUBLIC_FORMATS: readonly Format[] = [QXT_800];
