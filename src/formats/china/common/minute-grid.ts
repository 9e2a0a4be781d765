// A month of minutes, as QX/T 119, QX/T 156 and QX/T 626 write it: a line for each hour, ending with "," within a
// day, "." at the end of a day, and "=" at the end of the month. Those ends bring the count back after a lost line.

import type { Problems } from "../../problems.js";
import { daysIn, type Month } from "./beijing-time.js";
import type { NumberedLine } from "./lines.js";

export interface HourLine extends NumberedLine {
  readonly day: number;
  /** The hours of the climatological day that lie before it: from 0 to 23. */
  readonly hour: number;
  readonly end: "," | "." | "=" | null;
}

/** Each line's text is without its end. `mayEndEarly`: a day may close before its 24th line, as one without rain does. */
export function* hourLines(
  lines: readonly NumberedLine[],
  month: Month,
  problems: Problems,
  mayEndEarly = false,
): Generator<HourLine> {
  let [day, hour] = [1, 0];
  for (const [index, { text, line }] of lines.entries()) {
    const end = ([",", ".", "="] as const).find((mark) => text.endsWith(mark)) ?? null;
    if (day > daysIn(month)) return problems.error(`the month has only ${daysIn(month)} days`, { line });
    const endsDay = end === "." || end === "=";
    if (end === null) problems.error('the line does not end with "," "." or "="', { line });
    else if (endsDay && hour < 23 && !mayEndEarly) problems.error(`day ${day} has ${hour + 1} hours, not 24`, { line });
    else if (!endsDay && hour === 23) {
      // A line too many: dropping it keeps the following days in their places.
      if (!mayEndEarly && /[.=]$/.test(lines[index + 1]?.text ?? "")) {
        problems.error(`day ${day} has more than 24 hours`, { line });
        continue;
      }
      // QX/T 626 C.2.1 ends a day so in its third example.
      problems.warning(`day ${day} does not end with "."`, { line });
    }
    yield { text: end === null ? text : text.slice(0, -1), line, day, hour, end };
    const isLast = end === "=" || index === lines.length - 1;
    if (isLast && (end !== "=" || day < daysIn(month)))
      problems.error(`the month breaks off on day ${day} of ${daysIn(month)}`, { line });
    if (isLast && index < lines.length - 1)
      problems.error('there is more after the "=" that ends the month', { line: line + 1 });
    if (isLast) return;
    [day, hour] = endsDay || hour === 23 ? [day + 1, 0] : [day, hour + 1];
  }
}
