// What QX/T 650 and QX/T 652 have in common: the envelope, the station and the quality codes.

import type { Descriptor } from "../tables.js";
import type { Fitted, Header, Template } from "../template.js";
import { checkTimeAndPlace } from "./checks.js";
import {
  byTurn,
  type CodeMeanings,
  Cursor,
  coded,
  dateAndTime,
  number,
  POSITION,
  record,
  type TemplateReader,
  text,
} from "./readers.js";

const BEIJING = 38;
const CONSTITUENTS_CATEGORY = 8;

/** Table A.1. */
const STATES: CodeMeanings = { 205: "China", 207: "Hong Kong, China", 216: "Macao, China" };

/** Table A.2. Only QX/T 652 has 14. */
const CHECKS: CodeMeanings = {
  0: "passed automatic checks, not checked manually",
  1: "passed automatic and manual checks",
  2: "passed automatic checks, deleted manually",
  3: "failed automatic checks, not checked manually",
  4: "failed automatic and manual checks",
  5: "failed automatic checks, put back manually",
  6: "flagged by automatic checks, not checked manually",
  7: "flagged by automatic checks, failed manual checks",
  8: "failed manual checks",
  14: "not checked",
};

/** Table A.3. */
const QUALITIES: CodeMeanings = {
  0: "correct",
  1: "suspect",
  2: "wrong",
  4: "corrected",
  7: "not observed",
  8: "missing",
  9: "not checked",
};

const qualityOf = (figure: number): string | null => (figure === 15 ? null : (QUALITIES[figure] ?? `code ${figure}`));

/** Of the value that has just been read: the province's four bits, then the station's. */
export const quality = ({ last }: Cursor) => {
  const bits = last?.associated ?? 255;
  return { province: qualityOf(bits >> 4), station: qualityOf(bits & 15) };
};

/** Here the station comes first. */
export const qualityControl = byTurn(["station", "province"], coded(33035, CHECKS));

const WMO_NUMBER = record({ block: number(1001), index: number(1002) });
const WIGOS_PARTS = [number(1125), number(1126), number(1127), text(1128)];

export const STATION = {
  station(cursor: Cursor) {
    const { block, index } = WMO_NUMBER(cursor);
    return block === null || index === null ? null : String(block * 1000 + index).padStart(5, "0");
  },
  state: coded(1101, STATES),
  wigosId(cursor: Cursor) {
    const parts = WIGOS_PARTS.map((read) => read(cursor));
    return parts.includes(null) ? null : parts.join("-");
  },
  time: dateAndTime,
  ...POSITION,
  elevationM: number(7030),
};

type Station = { [Name in keyof typeof STATION]: ReturnType<(typeof STATION)[Name]> };
export type WithCentre<Entry> = Entry & { readonly nationalCentre: string | null };

/** Another centre may give the same local sequence another meaning, so the centre or the kind of data must agree too. */
export function matching(sequence: Descriptor, subCategory: number): Template["matches"] {
  return ({ centre, dataCategory, internationalSubCategory }, descriptors) =>
    descriptors[0] === sequence &&
    (centre === BEIJING || (dataCategory === CONSTITUENTS_CATEGORY && internationalSubCategory === subCategory));
}

export function stationRecords<Entry extends Station>(
  message: Fitted,
  read: TemplateReader<Entry>,
): WithCentre<Entry>[] {
  const nationalCentre = nationalCentreOf(message.header);
  const records = message.subsets.map((subset) => ({ nationalCentre, ...read(new Cursor(subset)) }));
  return checkTimeAndPlace(records, message);
}

/** Table 3: the first four octets of section 2's own. */
function nationalCentreOf({ section2Hex }: Header): string | null {
  const letters = Buffer.from(section2Hex?.slice(0, 8) ?? "", "hex").toString("latin1");
  return /^[A-Z\d]{4}$/i.test(letters) ? letters : null;
}
