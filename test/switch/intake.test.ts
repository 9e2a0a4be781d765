// However much arrives at once, it is stored in commits of a bounded size.

import { expect, test } from "vitest";
import { watched } from "../support/centre.js";
import { startWithConsole } from "../support/console.js";
import { neighbour } from "../support/peers.js";
import { runCommand } from "../support/program.js";
import { until } from "../support/scratch.js";
import { envelope, frame, lines } from "../support/traffic.js";

const H = "SMCI01 BABJ 211200";
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("");

async function counting() {
  const up = await neighbour({ maxSize: "16MiB" });
  const config = { links: { up: up.link, inbox: watched("in") }, routes: "heading S* * -> nowhere\n" };
  const { centre } = await startWithConsole(config);
  const sizes = [];
  centre.storeFaults.intercept("commit", (commit, changes) => {
    sizes.push(changes.items?.length);
    return commit(changes);
  });
  const commits = () => sizes.filter(Boolean);
  const stored = (count) => until(() => commits().reduce((sum, items) => sum + items, 0) === count);
  return { centre, commits, stored, sender: await up.connect() };
}

test("a flood of tiny frames is committed a few thousand at a time", async () => {
  const { sender, commits, stored } = await counting();
  sender.write(many(12_000, (index) => frame("001", H, `${index}=`)));
  await stored(12_000);
  expect(Math.max(...commits())).toBeLessThanOrEqual(2000);
});

test("every bulletin of a long file that is handed in is reported, in order", async () => {
  const { centre, commits } = await counting();
  centre.put(
    "long.txt",
    many(4500, (index) => envelope("001", H, `${index}=`)),
  );
  const { stdout } = await runCommand(centre.root, "send", "long.txt", "--json");
  expect(JSON.parse(stdout).items.map(({ id }) => id)).toEqual(Array.from({ length: 4500 }, (_, index) => index + 1));
  expect(commits()).toEqual([2000, 2000, 500]);
});

test("a large bulletin is a duplicate whether it comes by itself, in a reply or with other line ends", async () => {
  const { centre, sender, stored } = await counting();
  const text = `${"1\n".repeat(300_000)}=`;
  sender.send(H, text);
  sender.send("BMDA01 BABJ 211200", lines("RJTD", H, text));
  await stored(3);
  centre.put("in/long.txt", `${H}\r\n${text.replaceAll("\n", "\r\n")}`);
  await until(async () => (await centre.items()).length === 4);
  expect((await centre.items()).map(({ fate }) => fate)).toEqual(["kept", "handled", "duplicate", "duplicate"]);
});

test("a message for us that is longer than any bulletin on the GTS is quarantined", async () => {
  const { centre, sender } = await counting();
  sender.send("BMRR01 BABJ 211200", lines("RJTD", "1\n".repeat(300_000)));
  const [item] = await until(async () => (await centre.items()).length > 0 && centre.items());
  expect(item).toMatchObject({
    fate: "quarantined",
    reason: "a message for us may have 500000 octets, and this has 600000",
  });
});
