// Cuts a text into reports, and sets aside what surrounds them.

import type { Problems } from "../problems.js";
import { type Group, reportsOf, textOf } from "../text/groups.js";
import { excerptOf, isCode, type RawReport } from "./reader.js";
import type { ReportPart } from "./report.js";
import { CODE_FORMS } from "./tables.js";

export interface SplitText {
  readonly reports: RawReport[];
  readonly outside: string[];
}

const INDICATOR = /^(?:PP|QQ|EE|TT|UU|XX|II)([A-D])\1$/;
/** A teletype's starting and ending lines, and a heading with or without its sequence number. */
const FRAME_LINE =
  /^[\s\0-\x1f]{0,20}(?:ZCZC\b.{0,30}|NNNN|[A-Z]{4}\d\d +[A-Z]{4} +\d{6}(?: +[A-Z]{3})?)[\s\0-\x1f]{0,20}$/i;
/** Fewer than these are a title or a sequence number, not what is left of a report. */
const FEWEST_CODE_GROUPS = 3;
/** The indicator, the longest section 1, and NIL. */
const MOST_GROUPS_OF_NIL = 8;

export function splitReports(lines: readonly string[], problems: Problems): SplitText {
  const split: SplitText = { reports: [], outside: [] };
  for (const coded of reportsOf(lines.map((line) => (FRAME_LINE.test(line) ? "" : line)))) {
    const pieces = cutAtIndicators(coded.groups);
    pieces.forEach((groups, index) => {
      const isEnded = coded.isEnded && index === pieces.length - 1;
      const [place] = groups as [Group];
      const form = INDICATOR.test(place.text) && CODE_FORMS[place.text.slice(0, 2)];
      const previous = split.reports.at(-1);
      if (form)
        split.reports.push({ form, part: place.text[2] as ReportPart, place, groups: groups.slice(1), isEnded });
      else if (previous && continues(previous, groups)) split.reports.push({ ...previous, place, groups, isEnded });
      else {
        split.outside.push(textOf(groups));
        const isData = groups.filter(({ text }) => isCode(text)).length >= FEWEST_CODE_GROUPS;
        if (isData) problems.error(`${excerptOf(groups)} has no part indicator, such as TTAA`, place);
      }
    });
  }
  return split;
}

/** An indicator, or whatever follows a NIL report, starts a report even if the one before has lost its end. */
function cutAtIndicators(groups: readonly Group[]): Group[][] {
  const pieces: Group[][] = [];
  groups.forEach((group, index) => {
    // US reports repeat their station before the indicator.
    const isPrefix = group.group === 1 && INDICATOR.test(groups[index + 1]?.text ?? "");
    const isRepeated = isPrefix && group.text === groups[index + 3]?.text;
    const followsNil = groups[index - 1]?.text === "NIL" && (pieces.at(-1)?.length ?? 0) <= MOST_GROUPS_OF_NIL;
    if (index === 0 || followsNil || isRepeated || INDICATOR.test(group.text)) pieces.push([]);
    pieces.at(-1)?.push(group);
  });
  return pieces;
}

/** Some bulletins give the indicator once, for all their reports. */
function continues({ form }: RawReport, groups: readonly Group[]): boolean {
  if (groups.length <= 3 && groups.at(-1)?.text === "NIL") return groups.length > 1;
  const time = form.platform === "ship" || form.platform === "mobile" ? 1 : 0;
  return groups.length > time + 2 && groups.slice(time, time + 2).every(({ text }) => isCode(text));
}
