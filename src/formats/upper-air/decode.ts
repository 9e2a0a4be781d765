// Decodes TEMP and PILOT reports, section by section. One text may hold both.

import { resolveDayTime } from "../../message/time.js";
import type { Content, DecodedContent } from "../format.js";
import type { Problems } from "../problems.js";
import { type Group, linesOf } from "../text/groups.js";
import { isDrift, readDrift } from "./china.js";
import { readMission, readRemarks } from "./drop.js";
import { type ReportContext, readIdentification } from "./identification.js";
import { isJapaneseLevel, readJapaneseWinds, readVietnamesePilot, readVietnameseTemp } from "./low-levels.js";
import { readHeightWinds, readStandardWinds } from "./pilot.js";
import { checkPlausibility } from "./plausibility.js";
import type { RawReport } from "./reader.js";
import { opensLocalSection, opensSection, UpperAirReader } from "./reader.js";
import { isRegionalCode, readRegionalNotes } from "./region-iv.js";
import type { ReportPart, UpperAirData, UpperAirReport } from "./report.js";
import { readSignificantLevels } from "./significant.js";
import { mergeSoundings } from "./soundings.js";
import { splitReports } from "./split.js";
import { readClouds, readSystem } from "./system.js";
import type { CodeForm } from "./tables.js";
import { readStandardLevels } from "./temp-standard.js";

/** An ascent of two hours that reports a temperature and a wind every second or two stays within this. */
const MAX_GROUPS = 20_000;

interface Section {
  readonly indicator: string;
  /** Asked with the reader just past the indicator. */
  readonly applies: (reader: UpperAirReader) => boolean;
  readonly read: (reader: UpperAirReader, lines: readonly string[]) => void;
}

const readTemperatures = (reader: UpperAirReader): void => readSignificantLevels(reader, "significant-temperature");
const isTemp = ({ form }: UpperAirReader): boolean => form.family === "temp";
const isDrop = ({ form }: UpperAirReader): boolean => form.platform === "drop";

/** What follows section 1 without an indicator. */
const OPENINGS: Readonly<Record<CodeForm["family"], Readonly<Record<ReportPart, (reader: UpperAirReader) => void>>>> = {
  temp: { A: readStandardLevels, B: readTemperatures, C: readStandardLevels, D: readTemperatures },
  pilot: { A: readStandardWinds, B: readHeightWinds, C: readStandardWinds, D: readHeightWinds },
};

/** The first that applies is used. */
const SECTIONS: readonly Section[] = [
  { indicator: "21212", applies: () => true, read: (reader) => readSignificantLevels(reader, "significant-wind") },
  { indicator: "31313", applies: () => true, read: readSystem },
  { indicator: "41414", applies: () => true, read: readClouds },
  { indicator: "51515", applies: (reader) => isRegionalCode(reader.peek()), read: readRegionalNotes },
  { indicator: "61616", applies: isDrop, read: readMission },
  { indicator: "62626", applies: isDrop, read: readRemarks },
  { indicator: "61616", applies: (at) => at.country === "china" && !isTemp(at) && isDrift(at), read: readDrift },
  { indicator: "61616", applies: (at) => at.country === "vietnam" && isTemp(at), read: readVietnameseTemp },
  { indicator: "61616", applies: (at) => at.country === "vietnam", read: readVietnamesePilot },
  {
    indicator: "61616",
    applies: (at) => at.country === "japan" && isJapaneseLevel(at.peek()),
    read: readJapaneseWinds,
  },
];

export function decodeUpperAir(
  { bytes, heading, arrivalMs }: Content,
  problems: Problems,
): DecodedContent<UpperAirData> {
  const lines = linesOf(bytes);
  const headingMs = heading && resolveDayTime(heading.yygggg, arrivalMs);
  const setting = { lines, originator: heading?.cccc ?? null, headingMs, arrivalMs };
  const split = splitReports(lines, problems);
  const reports = split.reports.map((raw) => decodeReport(raw, setting, problems));
  return {
    stations: reports.flatMap(({ station }) => station ?? []),
    data: { reports, soundings: mergeSoundings(reports), undecoded: split.outside },
  };
}

function decodeReport(raw: RawReport, setting: ReportContext, problems: Problems): UpperAirReport {
  const reader = new UpperAirReader(raw, problems);
  readIdentification(reader, setting);
  if (reader.report.isNil) reader.keep(reader.take(reader.remaining));
  if (reader.remaining > MAX_GROUPS) reader.reject(reader.take(reader.remaining), `runs to over ${MAX_GROUPS} groups`);
  OPENINGS[raw.form.family][raw.part](reader);
  while (reader.remaining > 0) readSection(reader, setting);
  if (!raw.isEnded && !reader.report.isNil) reader.warning("the report does not end with =");
  checkPlausibility(reader);
  return reader.report;
}

function readSection(reader: UpperAirReader, { lines }: ReportContext): void {
  if (!opensSection(reader.peek())) {
    reader.stray(reader.takeUntil(opensSection));
    return;
  }
  const first = reader.next() as Group;
  const section = SECTIONS.find(({ indicator, applies }) => indicator === first.text && applies(reader));
  if (section) section.read(reader, lines);
  // Any region or country may have its own groups, so these are no fault.
  else reader.keep([first, ...reader.takeUntil(opensLocalSection)]);
}
