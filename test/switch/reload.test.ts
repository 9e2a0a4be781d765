import { expect, test } from "vitest";
import { loadInBackground } from "../../src/config/load-in-background.js";
import { startCentre, written } from "../support/centre.js";
import { neighbour, Receiver } from "../support/peers.js";
import { until } from "../support/scratch.js";

const H = "SMCI01 BABJ 211200";

test("a reload changes tables and links, and leaves other connections alone", async () => {
  const [up, down, added] = [await neighbour(), await neighbour(), await neighbour()];
  const centre = await startCentre({ links: { up: up.link, down: down.link }, routes: "heading * * -> down\n" });
  const sender = await up.connect();
  await centre.configure({
    links: { up: up.link, down: down.link, added: added.link },
    routes: "heading * * -> down added\n",
  });
  expect(await centre.parts.reloader.reload()).toEqual({ rules: 1, changedLinks: ["added"], warnings: [] });
  sender.send(H, "X=");
  expect([await down.receiver.texts(1), await added.receiver.texts(1)]).toEqual([["X="], ["X="]]);
  expect(down.receiver.connections).toBe(1);
});

test("traffic goes by the old tables until the new ones are whole", async () => {
  const [up, before, after] = [await neighbour(), await neighbour(), await neighbour()];
  const links = { up: up.link, before: before.link, after: after.link };
  const centre = await startCentre({ links, routes: "heading * * -> before\n" });
  await centre.configure({ links, routes: "heading * * -> after\n" });
  const passed = before.receiver.texts(1);
  centre.load = async (path) => (await Promise.all([loadInBackground(path), passed]))[0];
  const reloaded = centre.parts.reloader.reload();
  const sender = await up.connect();
  sender.send(H, "DURING=");
  await reloaded;
  sender.send(H, "LATER=");
  expect([await passed, await after.receiver.texts(1)]).toEqual([["DURING="], ["LATER="]]);
});

test("a change that cannot be applied is refused whole", async () => {
  const [up, down, clashing] = [await neighbour(), await neighbour(), await neighbour()];
  const links = { up: up.link, down: down.link };
  const centre = await startCentre({ links, routes: "heading * * -> down\n" });
  await new Receiver(clashing.port).listen();
  await centre.configure({ links: { ...links, clashing: clashing.link }, routes: "" });
  await expect(centre.parts.reloader.reload()).rejects.toThrow("the address is already in use");
  await centre.configure({ links, routes: "", data: "elsewhere" });
  await expect(centre.parts.reloader.reload()).rejects.toThrow('"data" cannot change');
  (await up.connect()).send(H, "X=");
  expect(await down.receiver.texts(1)).toEqual(["X="]);
});

test("the queue of a link that is removed is kept, with an alarm, until the link is back", async () => {
  const [up, down] = [await neighbour(), await neighbour({ isListening: false })];
  const centre = await startCentre({ links: { up: up.link, down: down.link }, routes: "heading * * -> down\n" });
  (await up.connect()).send(H, "X=");
  await until(async () => (await centre.link("down")).queued === 1);
  await centre.configure({ links: { up: up.link }, routes: "" });
  await centre.parts.reloader.reload();
  expect(await centre.alarm("no-such-link")).toMatchObject({ link: "down" });
  await centre.configure({ links: { up: up.link, down: written("out") }, routes: "" });
  await centre.parts.reloader.reload();
  await until(() => centre.finished("out").length === 1);
});

test("what waits too long expires with an alarm, and is then removed", async () => {
  const [up, down] = [await neighbour(), await neighbour({ isListening: false })];
  const retention = { queued: "300ms", delivered: "300ms" };
  const centre = await startCentre({
    links: { up: up.link, down: down.link },
    routes: "heading * * -> down\n",
    retention,
  });
  (await up.connect()).send(H, "X=");
  expect((await until(() => centre.alarm("expired"))).message).toBe("1 item for down expired after 300ms in the queue");
  await until(async () => (await centre.items()).length === 0);
});
