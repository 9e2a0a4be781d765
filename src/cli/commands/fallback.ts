import type { Link } from "../../console/api/shapes.js";
import { isoTime } from "../../support/clock.js";
import { UsageError } from "../../support/errors.js";
import { callSwitch } from "../client.js";
import { describeFallback } from "../fallbacks.js";
import { answer, type CommonOptions } from "../output.js";
import { moment } from "../selection.js";

export async function main(
  options: CommonOptions & { until?: string; end?: boolean },
  link: string,
  to: string | undefined,
): Promise<boolean> {
  const { until, end = false } = options;
  if (end ? to !== undefined || until !== undefined : to === undefined)
    throw new UsageError('say "fallback LINK TO [--until TIME]" to start one, or "fallback LINK --end" to end it');
  const endsAt = until === undefined ? undefined : isoTime(moment(until, Date.now(), true));
  const status: Link =
    to === undefined
      ? await callSwitch(options, "DELETE /links/:link/fallback", { link })
      : await callSwitch(options, "POST /links/:link/fallback", { link, to, until: endsAt });
  answer(options, status, () => {
    if (!status.fallback) return [`the fallback of ${link} has ended`];
    const state = `${link}: ${describeFallback(status.fallback)}`;
    return end
      ? [`${link} is still down, so its configured fallback takes over; --end again stops it`, state]
      : [state];
  });
  return true;
}
