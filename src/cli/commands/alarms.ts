import type { AnswerOf } from "../../console/api/client.js";
import { callSwitch } from "../client.js";
import { ago, answer, type CommonOptions, shortTime, table } from "../output.js";

export async function main(options: CommonOptions & { ack?: string[]; history?: boolean }): Promise<boolean> {
  const list = (): Promise<AnswerOf<"GET /alarms">> => callSwitch(options, "GET /alarms");
  const ids = options.ack?.includes("all") ? (await list()).alarms.map(({ id }) => id) : (options.ack ?? []);
  for (const id of ids) await callSwitch(options, "POST /alarms/acknowledge", { id });

  const found = await list();
  const standing = found.alarms.map(({ id, raisedAt, acknowledgedBy, message, count }) => [
    id,
    ago(raisedAt),
    acknowledgedBy,
    count > 1 ? `${message} (${count} times)` : message,
  ]);
  answer(options, found, () => {
    if (options.history)
      return table([
        ["UTC", "EVENT", "ALARM"],
        ...found.history.map(({ at, event, alarm }) => [shortTime(at), event, alarm.message]),
      ]);
    return standing.length > 0 ? table([["ID", "FOR", "ACKNOWLEDGED BY", "ALARM"], ...standing]) : ["No alarms"];
  });
  return true;
}
