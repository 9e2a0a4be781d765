// The commands hold, release and retry.

import { count } from "../../support/words.js";
import { callSwitch } from "../client.js";
import { answer, type CommonOptions } from "../output.js";

const OUTCOMES = {
  hold: "is held",
  release: "is released",
  retry: "is being tried again",
};

export async function main(
  options: CommonOptions & { command: keyof typeof OUTCOMES },
  name: string,
): Promise<boolean> {
  const link = await callSwitch(options, `POST /links/:link/${options.command}`, { link: name });
  answer(options, link, () => [`${name} ${OUTCOMES[options.command]}, with ${count(link.queued, "item")} queued`]);
  return true;
}
