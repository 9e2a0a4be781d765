import type { Link } from "../../console/api/shapes.js";
import { quoted } from "../../message/printable.js";
import { isoTime } from "../../support/clock.js";
import { UsageError } from "../../support/errors.js";
import { duration } from "../../support/setting-values.js";
import { callSwitch } from "../client.js";
import { describeFallback } from "../fallbacks.js";
import { answer, type CommonOptions } from "../output.js";

export async function main(
  options: CommonOptions & { until?: string; end?: boolean },
  link: string,
  to: string | undefined,
): Promise<boolean> {
  const { until, end = false } = options;
  if (end ? to !== undefined || until !== undefined : to === undefined)
    throw new UsageError('say "fallback LINK TO [--until TIME]" to start one, or "fallback LINK --end" to end it');
  const status: Link =
    to === undefined
      ? await callSwitch(options, "DELETE /links/:link/fallback", { link })
      : await callSwitch(options, "POST /links/:link/fallback", { link, to, until: until && futureMoment(until) });
  answer(options, status, () => {
    if (!status.fallback) return [`the fallback of ${link} has ended`];
    const state = `${link}: ${describeFallback(status.fallback)}`;
    return end
      ? [`${link} is still down, so its configured fallback takes over; --end again stops it`, state]
      : [state];
  });
  return true;
}

/** A time from now, such as 6h; or a date and time, in UTC unless it says otherwise. */
function futureMoment(typed: string): string {
  const spanMs = duration.safeParse(typed).data;
  const [, date = "", time = "00:00", zone = "Z"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+)(Z|[+-]\d\d:\d\d)?)?$/.exec(typed) ?? [];
  const moment = new Date(spanMs === undefined ? `${date}T${time}${zone}` : Date.now() + spanMs);
  if (Number.isNaN(moment.getTime()))
    throw new UsageError(`${quoted(typed)} is neither a time from now, such as 6h, nor like 2026-12-21T12:00`);
  return isoTime(moment.getTime());
}
