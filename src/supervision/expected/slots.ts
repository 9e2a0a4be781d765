import { resolveDayTime } from "../../message/time.js";
import type { ItemSummary } from "../../store/item.js";
import { HOUR_MS } from "../../support/clock.js";

export const hourOf = (timeMs: number): number => timeMs - (timeMs % HOUR_MS);

/** The hour that an item is for: that of its heading, or of the time stamp in its name, or else of its arrival. */
export function slotOf({ heading, name, receivedAt }: ItemSummary): number {
  if (heading) return hourOf(resolveDayTime(heading.yygggg, receivedAt) ?? receivedAt);
  const [, year, month, day, hour] = /(?<!\d)(20\d\d)(\d\d)(\d\d)(\d\d)(?:\d\d){0,2}(?!\d)/.exec(name ?? "") ?? [];
  return Date.parse(`${year}-${month}-${day}T${hour}:00Z`) || hourOf(receivedAt);
}
