import { callSwitch } from "../client.js";
import { answer, type CommonOptions, shortTime, table } from "../output.js";

export async function main(options: CommonOptions & { limit?: string }): Promise<boolean> {
  const trail = await callSwitch(options, "GET /audit", { limit: options.limit });
  const rows = trail.entries.map(({ at, user, address, action, outcome, detail }) => [
    shortTime(at),
    user,
    address,
    action,
    outcome,
    detail.slice(0, 80),
  ]);
  answer(options, trail, () => table([["UTC", "USER", "FROM", "ACTION", "OUTCOME", "DETAIL"], ...rows]));
  return true;
}
