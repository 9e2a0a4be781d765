// Expected traffic: patterns with their hours and grace.

import { z } from "zod";
import { GlobCompiler } from "../routing/glob.js";
import { HOUR_MS, MINUTE_MS } from "../support/clock.js";
import * as value from "../support/setting-values.js";

export interface Expectation {
  readonly type: "heading" | "file";
  /** In upper case. For a heading, TTAAii and CCCC with a space between. */
  readonly pattern: string;
  /** It must hold a report from this one. */
  readonly station: string | null;
  readonly hours: readonly number[];
  readonly grace: number;
}

const EVERY_HOUR = Array.from({ length: 24 }, (_, hour) => hour);
const MAX_EXPECTATIONS = 1000;

const expectation = value
  .section({
    heading: value.text('a pattern such as "SMCI01 BABJ"').optional(),
    file: value.text("a pattern for a file's name").optional(),
    station: value.oneOrMore(value.station).optional(),
    hours: value.oneOrMore(value.wholeNumber(0, 23)).default(EVERY_HOUR),
    grace: value.interval.default(30 * MINUTE_MS),
  })
  .transform(({ heading, file, station, hours, grace }, context): Expectation[] => {
    const words = heading?.toUpperCase().split(/\s+/) ?? ["*"];
    const pattern = file?.toUpperCase() ?? `${words[0]} ${words[1] ?? "????"}`;
    const compiled = new GlobCompiler().compile(pattern);
    const faults = [
      (heading === undefined) === (file === undefined) &&
        (heading !== undefined || !station) &&
        'give either "heading" or "file"',
      words.length > 2 && '"heading" takes TTAAii and CCCC, and no time',
      grace >= 23 * HOUR_MS && '"grace" must be under 23h',
      typeof compiled === "string" && compiled,
    ];
    for (const message of faults) if (message) context.issues.push({ code: "custom", input: pattern, message });
    const type = file === undefined ? "heading" : "file";
    return (station ?? [null]).map((one) => ({ type, pattern, station: one, hours, grace }));
  });

export const expectSchema = z
  .array(expectation)
  .transform((lists) => lists.flat())
  .refine(
    ({ length }) => length <= MAX_EXPECTATIONS,
    `at most ${MAX_EXPECTATIONS} patterns and stations can be expected`,
  )
  .default([]);
