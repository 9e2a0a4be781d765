import { resolve } from "node:path";
import { loadSettings } from "../../config/load.js";
import { callSwitch } from "../client.js";
import { answer, type CommonOptions } from "../output.js";
import { orWhileStopped } from "../stopped.js";

export async function main(options: CommonOptions, target: string): Promise<boolean> {
  const { config } = loadSettings(options.config);
  const folder = resolve(target);
  const done = await callSwitch(options, "POST /backup", { folder }, { isLongRunning: true }).catch(
    orWhileStopped(config, (store) => store.backUp(folder).then(() => ({}))),
  );
  if (!done) throw new Error(`there is nothing to back up in ${config.data}`);
  answer(options, { folder }, () => [
    `Backed up to ${folder}. To restore it, stop the switch and put it in the place of ${config.data}`,
  ]);
  return true;
}
