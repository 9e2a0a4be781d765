import { UsageError } from "../../support/errors.js";
import { FORMS, usageOf } from "../../transports/instrument/commands.js";
import { callSwitch } from "../client.js";
import { answer, type CommonOptions, table } from "../output.js";

export async function main(options: CommonOptions, link: string | undefined, words: string[]): Promise<boolean> {
  if (link !== undefined && words.length === 0)
    throw new UsageError('give a link and a command; "gts-switch instrument" alone lists the commands');
  if (link === undefined) return list(options);
  // The switch sets the deadlines, and a long history takes minutes.
  const exchange = await callSwitch(
    options,
    "POST /links/:link/instrument",
    { link, command: words.join(" ") },
    { isLongRunning: true },
  );
  const { command, reply, explanation, outcome } = exchange;
  answer(options, exchange, () =>
    table([["Sent", command], ...(reply ? [["Reply", reply]] : []), ["Meaning", explanation]]),
  );
  return outcome === "done";
}

function list(options: CommonOptions): boolean {
  const commands = FORMS.map((form) => ({ clause: form.clause, usage: usageOf(form), does: form.does }));
  answer(options, { commands }, () => [
    ...table([["CLAUSE", "COMMAND", "TO"], ...commands.map(({ clause, usage, does }) => [clause, usage, does])]),
    "",
    "Times are Beijing time. FRAME is 001 for minutes or 160 for hours; SENSOR is an id such as 001;",
    "PERIOD is such as 30S, 05M or 01H, or 00S for never; SETCOMWAY takes 0 to be polled or 1 to push.",
  ]);
  return true;
}
