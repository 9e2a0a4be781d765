import { callSwitch } from "../client.js";
import { answer, type CommonOptions, itemId, shortTime, table } from "../output.js";

export async function main(options: CommonOptions, id: string | undefined): Promise<boolean> {
  if (id !== undefined) {
    const message = await callSwitch(options, "POST /inbox/:id/read", { id: itemId(id) });
    const origin = `From ${message.originator ?? "an unnamed centre"}, received ${shortTime(message.receivedAt)} UTC`;
    answer(options, message, () => [message.heading, origin, "", ...message.text.split("\n")]);
    return true;
  }
  const inbox = await callSwitch(options, "GET /inbox");
  const rows = inbox.messages.map(({ id, isRead, receivedAt, originator, type, acknowledges, text }) => {
    const gist = acknowledges ? `acknowledges ${acknowledges}` : text.replace(/\s+/g, " ").slice(0, 60);
    return [`#${id}`, isRead ? "read" : "NEW", shortTime(receivedAt), originator, type, gist];
  });
  answer(options, inbox, () =>
    rows.length > 0 ? table([["ITEM", "STATE", "RECEIVED", "FROM", "TYPE", "TEXT"], ...rows]) : ["The inbox is empty"],
  );
  return true;
}
