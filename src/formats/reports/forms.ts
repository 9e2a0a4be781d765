// What tells the reports of each code form apart, and where each names its station (WMO-No. 306, Volume I.1).

export interface ReportForm {
  readonly name: string;
  readonly title: string;
  /** How its text starts, whatever the heading. */
  readonly opening: RegExp;
  /** The T1T2A1A2ii under which the keyword may be left out, or the whole text be NIL. */
  readonly headings: RegExp;
  /** How its text starts without the keyword. */
  readonly bareOpening?: RegExp;
  /** A line that surely starts something new, even if the report before it has no =. */
  readonly freshLine: RegExp;
  /** Groups that stand before reports and hold for all that follow. */
  readonly preamble: RegExp;
  /** Words that belong before a report's station, and so are no report when they have a line to themselves. */
  readonly prefix?: RegExp;
  /** Captures a word that stands before the station although it belongs after it. */
  readonly misplaced?: RegExp;
  /** Finds what could be left of a report. Text without it is only a trailer. */
  readonly data: RegExp;
  /** Captures the station at the start of a report. It may depend on the preamble. */
  station(preamble: string | null): RegExp;
}

const pattern = (source: string): RegExp => new RegExp(source);

const BLOCK_AND_STATION = /^(\d{5})(?: |$)/;
/** A ship marks a special report, or one of a storm, with one of these. */
const SPECIAL = "(?:SPREP|STORM)";
const SPECIALS = `(?:${SPECIAL} (?!NIL\\b)){0,2}`;
const CALL_SIGN = `^${SPECIALS}([A-Z\\d]{3,10})(?= [\\d/]{5} 99| NIL\\b|$)`;
/** The call sign still counts when the groups after it are garbled, if it cannot be a group of data. */
const SEA_STATION = pattern(`${CALL_SIGN}|^${SPECIALS}((?=\\d*[A-Z])[A-Z\\d]{3,10}) [\\d/]{5}\\b`);

/** One bulletin may hold land, sea and mobile reports, each kind after its own MiMiMjMj. */
const SURFACE = {
  freshLine: pattern(
    `^${SPECIALS}(?:(?:AA|BB|OO)XX\\b|${SPECIAL}$|\\d{5} NIL\\b|[A-Z\\d]{3,10} [0-3]\\d[0-2]\\d[0134] 99\\d{3} [1357]\\d{4}\\b)`,
  ),
  preamble: pattern(`^(?:AAXX(?: (?!NIL\\b)\\S+)?|${SPECIALS}BBXX|OOXX)(?: |$)`),
  prefix: pattern(`^(?:BBXX )?${SPECIALS}${SPECIAL}$`),
  data: /^\d{1,5}\b|(?:^| )[\d/]{5}(?: |$)|\bNIL$/,
  station: (preamble: string | null) => (preamble?.startsWith("AAXX") ? BLOCK_AND_STATION : SEA_STATION),
};

const AERODROME = "(?!AUTO|LWIS|NNNN)[A-Z][A-Z\\d]{3}";
const MODIFIER = "(?:COR|AMD|RTD|CC[A-Z]|AA[A-Z]|RR[A-Z])";
/** AUTO belongs after the time, but some centres put it where a modifier goes. */
const EARLY = `(?:${MODIFIER}|AUTO)`;
const AFTER_AERODROME = `(?:[\\d/]{4}|VRB|(?:NIL|AUTO|CNL|METAR|SPECI|TAF|${MODIFIER})\\b)`;
/** A time, a validity, a wind, cloud, temperatures, a pressure or a change. */
const AERODROME_DATA = `\\d{6}Z | M?\\d{2,4}/M?\\d{2,4}(?: |$)|\\d(?:KT|MPS|SM)\\b|\\b(?:[QA]\\d{4}|9999|CAVOK|NOSIG|TEMPO|BECMG|RMK|NIL)\\b|(?:FEW|SCT|BKN|OVC)\\d`;

/** METAR and TAF give their keyword once, on each report, or not at all. */
function aerodromeForm(keyword: string): Omit<ReportForm, "name" | "title" | "headings"> {
  const lead = `${keyword}(?: ${EARLY}){0,2}`;
  const spacedLead = lead.replaceAll(" ", "\\s+");
  const station = pattern(
    `^(?:${EARLY} ){0,2}(?:${lead} ){1,2}(${AERODROME})(?: |$)|^(?:${EARLY} ){0,2}(${AERODROME}) ${AFTER_AERODROME}`,
  );
  const issued = `(?:${MODIFIER} )?\\d{6}Z (?:${AFTER_AERODROME})`;
  return {
    opening: pattern(`^(?:${spacedLead}(?:\\s+\\d{4,6}Z?)?\\s+){1,2}(?:NIL\\b|${AERODROME}\\s+${AFTER_AERODROME})`),
    bareOpening: pattern(
      `^(?:${keyword}\\s|(?:${EARLY}\\s+){0,2}(?:${keyword}\\s+)?${AERODROME}\\s+${AFTER_AERODROME})`,
    ),
    freshLine: pattern(
      `^(?:${EARLY} ){0,2}(?:${lead}(?:$| ${AERODROME} ${AFTER_AERODROME})|${AERODROME} (?:${issued}|NIL ?(?:=|$)))`,
    ),
    prefix: /^AUTO$/,
    preamble: pattern(`^${lead}(?: \\d{4,6}Z?)?(?:$| (?=NIL$|${keyword} ))`),
    misplaced: pattern(`^(?:(?:${keyword}|${MODIFIER}) ){0,4}(AUTO) `),
    data: pattern(`^${keyword}\\b|${AERODROME_DATA}`),
    station: () => station,
  };
}

const FLIGHT_PHASE = "(?:LVR|LVW|ASC|DES|UNS|///)";
const AIRCRAFT = pattern(
  `^(?:${FLIGHT_PHASE} )?([A-Z\\d][A-Z\\d-]{1,11}) (?:[\\d/]{4}[NS/]|NIL\\b)|^${FLIGHT_PHASE} ([A-Z\\d-]{2,12}) `,
);

export const REPORT_FORMS: readonly ReportForm[] = [
  {
    name: "synop",
    title: "SYNOP (FM 12 and 14)",
    opening: /^(?:AAXX|OOXX)\s/,
    headings: /^S[IMN](?![VW][A-FJX])/,
    ...SURFACE,
  },
  {
    name: "ship",
    title: "SHIP (FM 13)",
    opening: pattern(`^(?:${SPECIAL}\\s+){0,2}BBXX\\s`),
    headings: /^S[IMN][VW][A-FJX]/,
    ...SURFACE,
  },
  // LWIS is the report of a Canadian automatic station, in the same layout.
  {
    name: "metar",
    title: "METAR and SPECI (FM 15 and 16)",
    headings: /^S[AP]/,
    ...aerodromeForm("(?:METAR|SPECI|LWIS)"),
  },
  { name: "taf", title: "TAF (FM 51)", headings: /^F[CT]/, ...aerodromeForm("TAF") },
  {
    name: "amdar",
    title: "AMDAR (FM 42)",
    opening: pattern(`^AMDAR\\s+\\d{4}\\s+(?:${FLIGHT_PHASE}\\s|NIL\\b|\\S{2,12}\\s+\\d{4}[NS]\\s)`),
    headings: /^UD/,
    bareOpening: pattern(`^(?:AMDAR|${FLIGHT_PHASE})\\s`),
    freshLine: pattern(`^(?:AMDAR\\b|${FLIGHT_PHASE} \\S+ \\d{4}[NS] )`),
    preamble: /^AMDAR(?: [\d/]{4})?(?: |$)/,
    data: pattern(`^${FLIGHT_PHASE}(?: |$)|\\d{4}[NSEW]\\b|\\b(?:F|[PM]S)\\d{3}\\b|\\bNIL$`),
    station: () => AIRCRAFT,
  },
];
