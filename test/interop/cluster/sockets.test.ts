import { expect, test } from "vitest";
import { expectAllAcross, facingCentre } from "../../support/facing.js";
import { Receiver, Sender } from "../../support/peers.js";
import { usePostgres } from "../../support/postgres.js";
import { freePort, until } from "../../support/scratch.js";

const postgres = usePostgres();

const link = (sides, keys) => Object.fromEntries(sides.map((side) => [side, { type: "socket", ...keys }]));

test.each([
  [["out"], ["in"], "listen"],
  [["in"], ["out"], "connect"],
  [["in", "out"], ["in", "out"], "listen"],
  [["in", "out"], ["in", "out"], "connect"],
])("one node runs %j facing %j with %s, and the other takes over", async (ours, theirs, role) => {
  const store = await postgres.newDatabase();
  const ports = [await freePort(), await freePort()];
  const addresses = ports.map((port) => `127.0.0.1:${port}`);
  const keysOf = (node) => (role === "listen" ? { listen: addresses[node] } : { connect: addresses[0] });
  const far = await facingCentre(
    "RJTD",
    link(theirs, role === "listen" ? { connect: addresses } : { listen: addresses[0] }),
  );
  const running = ({ parts: { links } }) => ["in", "out"].filter((side) => links[`${side}s`].has("peer"));
  const a = await facingCentre("BABJ", link(ours, keysOf(0)), { store, node: "a" });
  await until(() => running(a).length > 0);
  const b = await facingCentre("BABJ", link(ours, keysOf(1)), { store, node: "b" });
  await until(() => [a, b].every(({ parts }) => parts.cluster.members.length === 2));
  const [holder, other] = await until(() => {
    const counts = [a, b].map((node) => running(node).length).join();
    return (counts === `${ours.length},0` && [a, b]) || (counts === `0,${ours.length}` && [b, a]);
  });
  if (role === "listen") await expect(Sender.connect(ports[other === a ? 0 : 1])).rejects.toThrow("ECONNREFUSED");

  await holder.stop();
  await until(() => running(other).length === ours.length);
  if (ours.includes("out")) await other.feed(50).then(() => expectAllAcross(other, far));
  if (ours.includes("in")) await far.feed(50).then(() => expectAllAcross(far, other));
});

test("a node refuses a reload that has a new out listen on a port that is taken", async () => {
  const taken = await new Receiver(await freePort()).listen();
  const cluster = { store: await postgres.newDatabase(), node: "a" };
  const node = await facingCentre("BABJ", link(["in"], { listen: `127.0.0.1:${await freePort()}` }), cluster);
  await expect(node.change(link(["out"], { listen: taken.address }))).rejects.toThrow("cannot listen on");
});
