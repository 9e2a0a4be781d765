import { callSwitch } from "../client.js";
import { reportResult } from "../items.js";
import { type CommonOptions, itemId } from "../output.js";

export async function main(options: CommonOptions & { to?: string }, ids: string[]): Promise<boolean> {
  const body = { ids: ids.map(itemId), links: options.to?.split(",") };
  return reportResult(options, await callSwitch(options, "POST /items/resend", body), "queued again");
}
