import { UsageError } from "../../support/errors.js";
import { count } from "../../support/words.js";
import { callSwitch } from "../client.js";
import { answer, type CommonOptions, printError } from "../output.js";

export async function main(options: CommonOptions): Promise<boolean> {
  const reloaded = await callSwitch(options, "POST /reload").catch((thrown: unknown) => {
    throw thrown instanceof UsageError
      ? new UsageError(`${thrown.message}\nRefused: the switch runs on as it was`)
      : thrown;
  });
  for (const warning of reloaded.warnings) printError(warning);
  const { rules, changedLinks } = reloaded;
  const links = changedLinks.length > 0 ? `links changed: ${changedLinks.join(", ")}` : "no link was touched";
  answer(options, reloaded, () => [`Reloaded ${count(rules, "rule")}; ${links}`]);
  return true;
}
