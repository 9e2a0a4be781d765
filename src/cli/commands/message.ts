import { buffer } from "node:stream/consumers";
import { decodeText } from "../../message/plain-text.js";
import { UsageError } from "../../support/errors.js";
import { callSwitch } from "../client.js";
import { answer, type CommonOptions, printError } from "../output.js";

export async function main(options: CommonOptions & { type: string }, to: string, words: string[]): Promise<boolean> {
  const type = options.type.toUpperCase();
  if (type !== "AA" && type !== "BB") throw new UsageError("--type is AA (administrative) or BB (service)");
  if (words.length === 0 && process.stdin.isTTY) printError("Type the message, and end it with Ctrl-D.");
  const text = words.length > 0 ? words.join(" ") : decodeText(await buffer(process.stdin));
  const sent = await callSwitch(options, "POST /messages", { to, type, text });
  answer(options, sent, () => [`${sent.heading} is queued for ${sent.link} as item ${sent.id}`]);
  return true;
}
