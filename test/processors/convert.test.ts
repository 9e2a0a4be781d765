import { expect, test } from "vitest";
import { Converter } from "../../src/processors/convert/converter.js";
import { Configured, startCentre, watched, written } from "../support/centre.js";
import { startWithConsole } from "../support/console.js";
import { runCommand, startProcess } from "../support/program.js";
import { until } from "../support/scratch.js";
import { CONVERTING, downlink, processorContract } from "./contract.js";

processorContract(async () => ({}));

test("the commands show a processor, hold it, and lead from an input to its product and back", async () => {
  const centre = await startProcess(CONVERTING);
  const say = async (...words) => (await centre.command(...words)).stdout;
  await centre.command("hold", "bufr");
  centre.put("in/downlink.txt", downlink());
  await until(async () => (await centre.status()).links.bufr.queued === 1);
  expect(await say("status")).toMatch(/^bufr .*\(processor\) +HELD +1 /m);
  expect((await (await centre.api("items")).json()).items).toHaveLength(1);

  await centre.command("release", "bufr");
  await until(() => centre.finished("out").length === 1);
  const [input, made, route, check] = await Promise.all([
    say("trace", "1"),
    say("trace", "2"),
    say("route", "downlink.txt"),
    centre.command("check"),
  ]);
  expect(input).toContain("bufr: delivered (converted to 1 BUFR bulletin)");
  expect(input).toMatch(/#2, IUA.01 BABJ \d{6}, made by bufr, follows from it/);
  expect(made).toContain("made by bufr (made from #1)");
  expect(route).toContain("bufr is a processor; to see where its products go, add --from bufr");
  expect([check.code, check.stdout + check.stderr]).toEqual([0, expect.not.stringContaining("warning")]);
});

test("the processor makes the same bytes as an in that converts", async () => {
  const links = { ...CONVERTING.links, old: watched("old", { convert: "amdar-bufr" }) };
  const centre = await startCentre({ links, routes: "file * from=inbox -> bufr\nheading IUA* * -> out\n" });
  centre.put("in/one.txt", downlink());
  await until(() => centre.finished("out").length === 1);
  centre.put("old/two.txt", downlink());
  await until(async () => (await centre.items()).length === 4);
  expect((await centre.items())[3]).toMatchObject({ from: "old", fate: "duplicate", copyOf: 2 });
});

test("what cannot be converted is set aside with the reason, and the rest goes on", async () => {
  const { centre, api } = await startWithConsole(CONVERTING);
  const inputs = {
    "a.txt": "PLAIN WORDS",
    "b.txt": downlink().replace("2400  6990", "////  ////"),
    "c.txt": `${downlink()}\r\n`.repeat(20_000),
    "d.txt": downlink(),
  };
  for (const [name, content] of Object.entries(inputs)) centre.put(`in/${name}`, content);
  await until(async () => centre.finished("out").length === 1 && (await centre.link("bufr")).setAside === 3);
  const { items } = await api("/items");
  const fateOf = (file) => items.find(({ name }) => name === file).deliveries[0];
  expect(Object.keys(inputs).map(fateOf)).toMatchObject([
    { state: "setAside", note: "not converted: it is not an AMDAR downlink with reports" },
    { state: "setAside", note: expect.stringMatching(/^not converted: .*(position|latitude)/) },
    { state: "setAside", note: "not converted: it is larger than 1 MB" },
    { state: "delivered" },
  ]);
  expect(items.filter(({ isProduct }) => isProduct)).toMatchObject([{ from: "bufr" }]);
  await until(() => centre.alarm("set-aside"));
  expect((await api("/status")).links.bufr).toMatchObject({
    isProcessor: true,
    deliveredLastMinute: 1,
    receivedLastMinute: 1,
  });
});

test("while no decoder can run the link is down, and its input waits", async () => {
  const centre = await startCentre({ ...CONVERTING, alarms: { linkDown: "100ms" } });
  centre.parts.decoders.close();
  centre.put("in/downlink.txt", downlink());
  expect((await until(() => centre.alarm("link-down"))).message).toContain("bufr is down: the decoder cannot run");
  expect(await centre.link("bufr")).toMatchObject({ queued: 1, setAside: 0 });
  await centre.restart();
  await until(() => centre.finished("out").length === 1);
});

test("an input that breaks a working decoder is set aside", async () => {
  const outcomeOf = ([{ bytes }]) => (bytes.length > 0 ? { failure: "it broke", isOverLimit: false } : { value: null });
  const decoders = { run: async (_aids, _name, calls) => calls.map(outcomeOf) };
  const converter = new Converter({ decoders, settings: { config: { centre: "BABJ" } } });
  const item = { content: Buffer.from(downlink()), heading: null, name: "a.txt", receivedAt: 0 };
  expect(await converter.process([{ item, source: { id: 1, madeBy: [] } }])).toEqual({
    outcomes: [{ state: "setAside", note: "not converted: it broke" }],
    products: [],
  });
});

test("a full disk stops the processor, which goes on by itself when there is room", async () => {
  const centre = await startCentre(CONVERTING);
  await centre.parts.holds.set("bufr", { by: "night", since: 0 });
  centre.put("in/downlink.txt", downlink());
  await until(async () => (await centre.link("bufr")).queued === 1);
  const room = { freeOctets: 1000, totalOctets: 1e10 };
  centre.storeFaults.intercept("room", async () => ({ ...room }));
  await until(() => centre.alarm("disk-full"));
  await centre.parts.holds.set("bufr", null);
  await until(async () => (await centre.link("bufr")).out.state === "down");
  expect(await centre.link("bufr")).toMatchObject({
    queued: 1,
    out: { lastError: { message: "the store's disk is nearly full" } },
  });
  room.freeOctets = 9e9;
  await until(() => centre.finished("out").length === 1);
  expect(await centre.items()).toHaveLength(2);
});

test("a commit that fails is tried again, and leaves one product", async () => {
  const centre = await startCentre(CONVERTING);
  let failures = 2;
  const full = Object.assign(new Error("database or disk is full"), { code: "SQLITE_FULL" });
  centre.storeFaults.intercept("commit", (real, commit) =>
    commit.settlements && failures-- > 0 ? Promise.reject(full) : real(commit),
  );
  centre.put("in/downlink.txt", downlink());
  await until(() => centre.finished("out").length === 1);
  expect(await centre.items()).toHaveLength(2);
  expect(await centre.store.deliveries([1])).toMatchObject([{ state: "delivered", attempts: 3 }]);
});

test.each([
  ["bufr", { fate: "kept", reason: 'not sent to "bufr": it came from that link' }],
  ["bufr out", { fate: "routed", reason: 'not sent to "bufr": it came from that link' }],
])("a product that the tables send straight back (-> %s) stops, with an alarm", async (targets, fate) => {
  const centre = await startCentre({ ...CONVERTING, routes: `file * -> bufr\nheading * * -> ${targets}\n` });
  centre.put("in/downlink.txt", downlink());
  expect((await until(() => centre.alarm("routing-loop"))).message).toMatch(/IUA.01 BABJ \d+ back to bufr/);
  expect(await centre.items()).toMatchObject([{}, fate]);
  expect((await centre.store.deliveries([2])).map(({ link }) => link)).not.toContain("bufr");
});

test.each([
  [{ out: { type: "convert" } }, /out.to: it is missing; give bufr/],
  [{ out: { type: "convert", to: "grib" } }, /it must be bufr, not "grib"/],
  [{ ...CONVERTING.links.bufr, ...watched("in") }, /a processor .* cannot have an "in"/],
  [{ ...CONVERTING.links.bufr, centre: "RJTD" }, /a processor .* leads to no other centre/],
])("check refuses the processor %j", async (link, message) => {
  const links = { x: link, out: written("out") };
  const { root } = await new Configured().configure({ links, routes: "heading * * from=x -> out\n" });
  const { code, stdout, stderr } = await runCommand(root, "check");
  expect([code, stdout + stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stdout + stderr).not.toContain("nothing comes from");
});
