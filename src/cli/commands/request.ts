import { setTimeout as sleep } from "node:timers/promises";
import { UsageError } from "../../support/errors.js";
import { duration } from "../../support/setting-values.js";
import { callSwitch } from "../client.js";
import { answer, type CommonOptions, printError } from "../output.js";

type Options = CommonOptions & { numbers?: string; query?: string; wait: string };

const POLL_MS = 100;
/** Nothing marks the last reply to a query or a request by number, so this much silence ends the wait. */
const QUIET_MS = 1000;

/** Exits with status 1 if the centre answers NIL or ERR, or does not answer in time. */
export async function main(options: Options, to: string, words: string[]): Promise<boolean> {
  const { numbers, query } = options;
  const waitMs = duration.safeParse(options.wait).data;
  if (waitMs === undefined) throw new UsageError("--wait takes a time with its unit, such as 30s");
  if (Number(words.length > 0) + Number(numbers !== undefined) + Number(query !== undefined) !== 1) {
    throw new UsageError('ask by heading ("SMJP01 RJTD 211200"), with --numbers, or with --query, and in one way only');
  }
  const headings = words.some((word) => word.includes(" ")) ? words : [words.join(" ")];
  const body = words.length > 0 ? { to, headings } : { to, numbers, query };
  let request = await callSwitch(options, "POST /requests", body);

  for (let endsAt = performance.now() + waitMs; performance.now() < endsAt; ) {
    await sleep(POLL_MS);
    const heard = request.replies.length;
    request = await callSwitch(options, "GET /requests/:id", { id: request.id });
    if (request.state === "open" || request.replies.length === heard) continue;
    endsAt = request.by === "heading" ? 0 : performance.now() + QUIET_MS;
  }
  const distinct = request.replies.filter(({ item }, index, all) => item !== all[index - 1]?.item);
  answer(options, request, () =>
    distinct.flatMap(({ heading, text }) => [...(heading ? [heading] : []), ...text.split("\n"), ""]),
  );
  if (request.state === "open")
    printError(
      `${request.centre} has not answered in full yet; "gts-switch status" shows the request while it is open`,
    );
  return (
    request.state === "answered" && request.replies.every(({ verdict }) => verdict !== "nil" && verdict !== "error")
  );
}
