import { UsageError } from "../../support/errors.js";
import { callSwitch } from "../client.js";
import { actIfConfirmed } from "../confirmed.js";
import { reportResult } from "../items.js";
import { criteriaOf, hasAny, namedItems, type SearchOptions } from "../selection.js";

const DONE = "queued again";

export async function main(options: SearchOptions & { to?: string; yes?: boolean }, words: string[]): Promise<boolean> {
  const links = options.to?.split(",");
  const ids = namedItems(words);
  const criteria = criteriaOf(options, ids.length > 0 ? [] : words);
  if (ids.length > 0 === hasAny(criteria))
    throw new UsageError(
      'name the items, or else select them as for "find", such as: resend "SM*" --since 00Z --to LINK',
    );
  if (ids.length > 0)
    return reportResult(options, await callSwitch(options, "POST /items/resend", { ids, links }), DONE);
  return actIfConfirmed(options, criteria, {
    done: DONE,
    question: (items) =>
      links ? `Send ${items} to ${links.join(", ")}` : `Send ${items} again, on the same links as before`,
    run: (selection, dryRun) =>
      callSwitch(options, "POST /items/resend", { selection, links, dryRun }, { isLongRunning: true }),
  });
}
