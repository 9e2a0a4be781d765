// What every store must do. `open` gives the store for a folder: the same data each time, as after a restart.

import { describe, expect, onTestFinished, test } from "vitest";
import { rawFingerprint } from "../../src/message/fingerprint.js";
import { readHeading } from "../../src/message/heading.js";
import { bytes, Scratch } from "../support/scratch.js";

const HOUR = 3_600_000;

export function newItem(
  text,
  { links = ["a"], priority = 2, fate = "routed", heading = "SMCI01 BABJ 211200", life, ...more } = {},
) {
  return {
    from: "in",
    number: null,
    heading: readHeading(heading).heading,
    name: null,
    kind: "text",
    arrivedAs: null,
    content: bytes(text),
    original: null,
    decision: { fate, reason: null, priority, links, rules: null, life },
    problems: [],
    fingerprint: rawFingerprint(bytes(heading + text)),
    copies: 1,
    sources: [more.from ?? "in"],
    ...more,
  };
}

/** `spans` gives the milliseconds for each link. */
export const lifeOf = (spans, headingTime = null) => ({
  spansMs: new Map(Object.entries(spans)),
  headingTime,
  nameTime: null,
});

export const claimAll = { lane: "all", maxItems: 5000, maxOctets: 1e9, needsNumber: () => true, refusal: () => null };

export function storeContract(open) {
  async function start() {
    const folder = new Scratch().root;
    const world = { time: Date.UTC(2026, 11, 21) };
    const options = { now: () => world.time, duplicateWindowMs: () => 24 * HOUR };
    world.store = await open(folder, options);
    onTestFinished(() => world.store.close());
    world.restart = async () => {
      await world.store.close();
      world.store = await open(folder, options);
    };
    world.claim = async (link = "a", more = {}) =>
      (await world.store.claim(link, { ...claimAll, numbering: { digits: 3, wrapTo: 0 }, ...more })).sendings;
    world.deliver = async (link = "a", more = {}) => {
      const sendings = await world.claim(link, more);
      await world.store.settle(link, [
        { serials: sendings.map(({ serial }) => serial), state: "delivered", note: null },
      ]);
      return shown(sendings);
    };
    world.queued = async (link = "a") => (await world.store.totals()).links.get(link)?.byPriority;
    /** Resolves to the number of calls that the sweep took. */
    world.prune = async (more = {}) => {
      const cutoffs = { finishedBefore: world.time - 24 * HOUR, seenBefore: world.time - 24 * HOUR, ...more };
      let calls = 0;
      for (let cursor = 0; cursor !== null; calls++) cursor = await world.store.prune(cursor, cutoffs);
      return calls;
    };
    world.add = async (...items) => (await world.store.commit({ items })).map(({ id }) => id);
    world.purge = (link, ids, more) => world.store.dispose({ link, ids, state: "purged", note: "by hand", ...more });
    world.divert = (link, to, ids, more) => world.purge(link, ids, { state: "diverted", to, ...more });
    world.resend = (item, ...links) =>
      world.store.commit({ resends: [{ item, links, priority: 2, note: "again", by: "li" }] });
    world.expireAll = () => {
      const limit = { before: world.time + 1, reason: "too old" };
      const waits = "queued setAside unrouted quarantined unread pending".split(" ");
      return world.store.expire(Object.fromEntries(waits.map((was) => [was, limit])));
    };
    world.events = async (id) => (await world.store.journey(id, 100)).events;
    return world;
  }
  const shown = (sendings) => sendings.map(({ number, item }) => `${number} ${item.content}`);
  const many = (count, more) => Array.from({ length: count }, (_, index) => newItem(`N${index + 1}`, more));

  test("one commit settles a link's inputs, stores its products and saves its state, or does none of it", async () => {
    const world = await start();
    const [input] = await world.add(newItem("INPUT"));
    const [{ serial }] = await world.claim();
    const commit = (change) =>
      world.store.commit({
        items: [newItem("PRODUCT", { links: ["b"], madeFrom: [input] })],
        settlements: [{ link: "a", outcomes: [{ serials: [serial], state: "delivered", note: "converted" }] }],
        records: [{ collection: "state", key: "a", change }],
      });
    await expect(commit(() => JSON.parse("{"))).rejects.toThrow();
    expect(await world.store.deliveries([input])).toMatchObject([{ state: "sending" }]);
    await commit(() => 7);
    await world.restart();
    expect(await world.store.deliveries([input])).toMatchObject([{ state: "delivered", note: "converted" }]);
    expect(await world.store.record({ name: "state" }, "a")).toBe(7);
    expect(await world.deliver("b")).toEqual(["001 PRODUCT"]);
  });

  test("attributes stay with their item, and a commit with too many or too much is refused", async () => {
    const world = await start();
    const attributes = { topic: "cache/a/wis2/jp-jma/data", note: '台风 \0 "' };
    const ids = await world.add(newItem("X", { attributes, links: ["a", "b"] }), newItem("Y", { links: ["a", "b"] }));
    const claimed = async (link) => (await world.claim(link)).map(({ item }) => item.attributes);
    expect(await claimed("a")).toEqual([attributes, {}]);
    await world.restart();
    expect(await claimed("b")).toEqual([attributes, {}]);
    expect((await world.store.item(ids[0])).attributes).toEqual(attributes);
    expect((await world.store.summaries(ids)).map((item) => item.attributes)).toEqual([attributes, {}]);

    const add = (given) => world.add(newItem("Z", { attributes: given }));
    await expect(add({ a: "x".repeat(4096) })).rejects.toThrow("take 4097 octets, and the limit is 4096");
    await expect(add({ ...Array(17).fill("x") })).rejects.toThrow("17 attributes, and the limit is 16");
    await add({ a: "x".repeat(4095) });
    expect(await world.queued()).toEqual([0, 3, 0, 0]);
  });

  describe("queues", () => {
    test("drain by priority, then arrival, numbered at transmission and across a restart", async () => {
      const world = await start();
      await world.store.commit({
        items: [newItem("C", { priority: 4 }), newItem("S1"), newItem("W", { priority: 1 })],
      });
      await world.store.commit({ items: [newItem("S2")] });
      expect(await world.queued()).toEqual([1, 2, 0, 1]);
      expect(await world.deliver("a", { maxItems: 2 })).toEqual(["001 W", "002 S1"]);
      await world.restart();
      expect(await world.queued()).toEqual([0, 1, 0, 1]);
      expect(await world.deliver()).toEqual(["003 S2", "004 C"]);
    });

    test.each([0, 1])("wrap from 999 to %i, and remember the latest use of a number", async (wrapTo) => {
      const world = await start();
      const accepted = await world.store.commit({ items: many(1500) });
      const sent = await world.deliver("a", { numbering: { digits: 3, wrapTo } });
      expect(sent.slice(998, 1000)).toEqual(["999 N999", `00${wrapTo} N1000`]);
      const log = await world.store.numbered("a", [5, 900]);
      expect([log.get(5).item, log.get(900)]).toEqual([
        accepted[1004 - wrapTo].id,
        { link: "a", item: accepted[899].id, number: "900" },
      ]);
    });

    test("keep the numbers of what was being sent when the process ended", async () => {
      const world = await start();
      await world.store.commit({ items: many(3) });
      const [first] = await world.claim();
      await world.store.settle("a", [{ serials: [first.serial], state: "delivered", note: null }]);
      await world.restart();
      await world.store.commit({ items: [newItem("LATER")] });
      expect(await world.store.requeue("a", "all", null)).toBe(2);
      expect(await world.deliver()).toEqual(["002 N2", "003 N3", "004 LATER"]);
    });

    test("set aside what the link refuses, without using a number", async () => {
      const world = await start();
      const [, refused] = await world.store.commit({ items: many(3) });
      expect(await world.deliver("a", { refusal: (item) => (item.id === refused.id ? "too big" : null) })).toEqual([
        "001 N1",
        "002 N3",
      ]);
      expect(await world.store.deliveries([refused.id])).toMatchObject([
        { state: "setAside", note: "too big", number: null },
      ]);
      expect((await world.store.totals()).links.get("a")).toMatchObject({ setAside: 1, lastNumber: "002" });
    });

    test("give large content lanes of its own", async () => {
      const world = await start();
      const spooled = await world.store.spool([bytes("LAR"), bytes("GE")]);
      await world.store.commit({ items: [newItem("big", { kind: "file", content: spooled }), newItem("small")] });
      await world.store.release(spooled);
      await world.restart();
      expect(await world.deliver("a", { lane: "small" })).toEqual(["001 small"]);
      expect(await world.store.hasQueued("a", "largeUrgent")).toBe(false);
      const [{ item }] = await world.claim("a", { lane: "large" });
      let content = "";
      for await (const chunk of world.store.readLarge(item.content)) content += chunk;
      expect(content).toBe("LARGE");
    });
  });

  describe("replay", () => {
    const from = (first, replayed = first, more = {}) => ({
      from: { first, replayed },
      maxAttempts: 4,
      defers: true,
      ...more,
    });
    const AFTER_CRASH = { from: null, maxAttempts: Infinity, defers: false };

    test("is a delivery of its own, and nothing that happens to it changes the first", async () => {
      const world = await start();
      const [, { id }] = await world.store.commit({
        items: [newItem("OLD", { priority: 1 }), newItem("W", { priority: 1 })],
      });
      await world.deliver();
      const [first] = await world.store.deliveries([id]);
      world.time += HOUR;
      expect(await world.store.requeue("a", "all", from(2))).toBe(1);
      expect((await world.store.totals()).links.get("a")).toMatchObject({
        oldestQueuedAt: world.time,
        oldestUrgentAt: null,
      });
      await world.store.dispose({ link: "a", ids: [id], state: "purged", note: "purged" });
      expect(await world.store.deliveries([id])).toMatchObject([
        first,
        { state: "purged", isReplay: true, number: "002" },
      ]);
      expect((await world.store.numbered("a", [2])).get(2)?.item).toBe(id);
    });

    test.each([
      ["queue", ["004 W2", "003 S2", "005 S3", "002 W1", "001 S1"]],
      ["replaysFirst", ["002 W1", "004 W2", "001 S1", "003 S2", "005 S3"]],
      ["warnings", ["004 W2"]],
    ])("takes its place in a claim by the order %s", async (order, expected) => {
      const world = await start();
      for (const item of [newItem("S1"), newItem("W1", { priority: 1 })]) {
        await world.store.commit({ items: [item] });
        await world.deliver();
      }
      await world.store.commit({ items: [newItem("S2")] });
      await world.claim();
      await world.store.requeue("a", "all", from(1));
      await world.store.commit({ items: [newItem("S3"), newItem("W2", { priority: 1 })] });
      expect(await world.deliver("a", { order })).toEqual(expected);
    });

    test("of a replay is deferred for ever longer, and in the end given up", async () => {
      const world = await start();
      await world.store.commit({ items: many(1) });
      await world.deliver();
      await world.store.requeue("a", "all", from(1));
      expect(await world.deliver()).toEqual(["001 N1"]);
      await world.store.requeue("a", "all", from(2));
      const claim = await world.store.claim("a", { ...claimAll, numbering: { digits: 3, wrapTo: 0 } });
      expect([claim.sendings, claim.nextDueAt]).toEqual([[], world.time + 2000]);
      world.time += 2000;
      expect(await world.deliver()).toEqual(["001 N1"]);
      await world.store.requeue("a", "all", from(3));
      world.time += 2000;
      expect([await world.deliver(), await world.deliver("a", { takesDeferred: true })]).toEqual([[], ["001 N1"]]);
      expect(await world.store.requeue("a", "all", from(4))).toBe(0);
    });

    test("after a crash starts where the last record of deliveries said, and happens once", async () => {
      const world = await start();
      await world.store.commit({ items: many(4) });
      const serials = (await world.claim()).map(({ serial }) => serial);
      await world.store.settle("a", [{ serials: serials.slice(0, 3), state: "delivered", note: null }], serials[1]);
      await world.restart();
      expect([
        await world.store.requeue("a", "all", AFTER_CRASH),
        await world.store.requeue("a", "all", AFTER_CRASH),
      ]).toEqual([3, 0]);
      expect(await world.deliver("a", { order: "replaysFirst" })).toEqual(["002 N2", "003 N3", "004 N4"]);
    });

    test("leaves what was being sent in its order, however often the line breaks", async () => {
      const world = await start();
      await world.store.commit({ items: many(4) });
      for (const maxItems of [4, 2, 1]) {
        await world.claim("a", { maxItems });
        await world.store.requeue("a", "all", null);
      }
      const [first] = await world.claim("a", { maxItems: 1 });
      await world.store.commit({ items: [newItem("LAST", { priority: 4 })] });
      await world.store.settle("a", [{ serials: [first.serial], state: "postponed", note: "too long" }]);
      expect(await world.deliver()).toEqual(["002 N2", "003 N3", "004 N4", "005 LAST", "001 N1"]);
    });
  });

  describe("duplicates", () => {
    test("go only to links that have neither been given the bulletin nor sent it", async () => {
      const world = await start();
      await world.store.commit({ items: [newItem("X", { from: "p", links: ["a"] })] });
      await world.restart();
      const copies = [
        newItem("X", { from: "q", links: ["a", "b", "p"] }),
        newItem("X", { from: "r", links: ["b", "q"] }),
      ];
      expect(await world.store.commit({ items: copies })).toMatchObject([
        { fate: "routed", links: ["b"], copy: 2 },
        { fate: "duplicate", links: [], copy: 3 },
      ]);
    });

    test("are new again after the window", async () => {
      const world = await start();
      await world.store.commit({ items: [newItem("X")] });
      world.time += 24 * HOUR + 1;
      expect((await world.store.commit({ items: [newItem("X"), newItem("X")] })).map(({ fate }) => fate)).toEqual([
        "routed",
        "duplicate",
      ]);
    });

    test("under a number seen before are repeats, and use up no allowance", async () => {
      const world = await start();
      const accepted = await world.store.commit({
        items: ["001", "002", "001", "002", "003"].map((number) => newItem("X", { number, copies: 2 })),
      });
      expect(accepted.map(({ fate, isRepeat }) => `${fate} ${isRepeat}`)).toEqual([
        "routed false",
        "routed false",
        "duplicate true",
        "duplicate true",
        "duplicate false",
      ]);
    });

    test("are all remembered, however many there are", async () => {
      const world = await start();
      await world.store.commit({ items: many(10_000, { links: [] }) });
      await world.restart();
      expect(new Set((await world.store.commit({ items: many(10_000) })).map(({ copy }) => copy))).toEqual(
        new Set([2]),
      );
    });
  });

  describe("a later copy", () => {
    const copyGoesTo = async (world, from = "q") =>
      (await world.store.commit({ items: [newItem("X", { from, links: ["a", "b"] })] }))[0].links;

    test.each(["purge", "expiry"])("goes, once, to the link that lacks it after a %s", async (how) => {
      const world = await start();
      const ids = await world.add(newItem("X", { links: ["a", "b"] }));
      await world.deliver("b");
      const giveUp = (items) => (how === "purge" ? world.purge("a", items) : world.expireAll());
      await giveUp(ids);
      await world.restart();
      expect([await copyGoesTo(world), await copyGoesTo(world)]).toEqual([["a"], []]);
      await giveUp([ids[0] + 1]);
      expect(await copyGoesTo(world)).toEqual(["a"]);
    });

    test("does not go to a link that had it once, or that has sent it to us", async () => {
      const world = await start();
      const [id] = await world.add(newItem("X", { links: ["a", "b"] }));
      await world.deliver("a");
      await world.resend(id, "a");
      await world.add(newItem("X", { from: "b", links: ["a"] }));
      expect([(await world.purge("a", [id])).taken, (await world.purge("b", [id])).taken]).toEqual([[id], [id]]);
      expect(await copyGoesTo(world)).toEqual([]);
    });

    test("does not go to a link that got it by a diversion or a resend", async () => {
      const world = await start();
      const [id] = await world.add(newItem("X", { links: ["c"] }));
      await world.divert("c", "a", [id]);
      await world.resend(id, "b");
      expect(await copyGoesTo(world)).toEqual([]);
    });
  });

  describe("a supervisor", () => {
    test("cannot divert to a link that has the item, unless it is to go again; a dry run says the same", async () => {
      const world = await start();
      const [had] = await world.add(newItem("HAD", { links: ["a", "b"] }), newItem("COPY", { links: ["b"] }));
      await world.deliver("b");
      const [copy, queued, fresh] = await world.add(
        newItem("COPY", { from: "q" }),
        newItem("QUEUED", { links: ["a", "b"] }),
        newItem("FRESH"),
      );
      const ids = [had, copy, queued, fresh];
      const left = new Map([
        [had, "targetHasHad"],
        [copy, "targetHasHad"],
        [queued, "targetHasQueued"],
      ]);
      expect(await world.divert("a", "b", ids, { isDryRun: true })).toEqual({ taken: [fresh], left });
      expect(await world.queued("a")).toEqual([0, 4, 0, 0]);
      expect(await world.divert("a", "b", ids)).toEqual({ taken: [fresh], left });
      expect(await world.queued("a")).toEqual([0, 3, 0, 0]);
      expect((await world.divert("a", "b", ids, { isAgain: true })).taken).toEqual([had, copy, queued]);
      expect(await world.deliver("b")).toEqual(["003 QUEUED", "004 FRESH", "005 HAD", "006 COPY"]);
    });

    test("can take from a half-built batch until it is about to be written", async () => {
      const world = await start();
      const ids = await world.add(...many(3));
      const serials = (await world.claim()).map(({ serial }) => serial);
      expect((await world.purge("a", [ids[0]])).left).toEqual(new Map([[ids[0], "sending"]]));
      await world.store.batch("a", serials, "wait");
      expect((await world.purge("a", [ids[1]])).taken).toEqual([ids[1]]);
      expect(await world.store.deliveries([ids[1]])).toMatchObject([{ state: "purged", attempts: 0, sentAt: null }]);
      expect(await world.store.batch("a", serials, "write")).toEqual([serials[0], serials[2]]);
      expect((await world.purge("a", [ids[2]])).taken).toEqual([]);
    });

    test("finds a batch that was put back at the head of the queue, under its numbers", async () => {
      const world = await start();
      const ids = await world.add(...many(2));
      const serials = (await world.claim()).map(({ serial }) => serial);
      await world.add(newItem("LATER"));
      await world.store.batch("a", serials, "putBack");
      expect(await world.store.deliveries([ids[0]])).toMatchObject([{ state: "queued", attempts: 0, sentAt: null }]);
      expect(await world.deliver()).toEqual(["001 N1", "002 N2", "003 LATER"]);
    });

    test("routes a resent item again without sending it twice, even when duplicates are forgotten", async () => {
      const world = await start();
      const [id] = await world.add(newItem("U", { links: [], fate: "unrouted" }));
      await world.resend(id, "a");
      await world.deliver("a");
      world.time += 25 * HOUR;
      await world.prune();
      await world.store.commit({ refilings: [{ id, was: ["unrouted"], fate: "routed", links: ["a", "b"] }] });
      expect([await world.deliver("a"), await world.deliver("b")]).toEqual([[], ["001 U"]]);
    });
  });

  describe("a journey", () => {
    test("keeps each earlier fate with its reason, and says who changed it and when", async () => {
      const world = await start();
      const decision = { fate: "quarantined", reason: "cut short", priority: 3, links: [], rules: null };
      const [released, forgotten] = await world.add(newItem("1", { decision }), newItem("2", { decision }));
      const refiling = { id: released, was: ["quarantined"], fate: "routed", links: ["a"], by: "li" };
      const told = [];
      world.time += HOUR;
      await world.store.commit({ refilings: [refiling, refiling], onRefiled: (ids) => told.push(ids) });
      await world.expireAll();
      await world.restart();
      const former = { at: world.time, type: "refiled", formerFate: "quarantined", formerReason: "cut short" };
      expect([told, await world.events(released), await world.events(forgotten)]).toEqual([
        [[released]],
        [{ ...former, by: "li", fate: "routed", reason: null, links: ["a"] }],
        [{ ...former, by: null, fate: "expired", reason: "too old: cut short", links: [] }],
      ]);
    });

    test("keeps when and why a delivery was set aside, however that ends", async () => {
      const world = await start();
      const [purged, requeued, expired] = await world.add(...many(3));
      await world.claim("a", { refusal: () => "too big" });
      const setAside = { at: world.time, type: "setAside", link: "a", reason: "too big" };
      world.time += HOUR;
      await world.purge("a", [purged]);
      await world.divert("a", "a", [requeued]);
      await world.expireAll();
      await world.resend(purged, "b");
      expect(await Promise.all([purged, requeued, expired].map(world.events))).toEqual([
        [setAside, { at: world.time, type: "resent", by: "li", links: ["b"] }],
        [setAside],
        [setAside],
      ]);
    });

    test("tells a copy from a product, and leads both ways between a product and its many sources", async () => {
      const world = await start();
      const stored = await world.add(...many(300, { links: [], fate: "kept" }));
      const localId = "late";
      const product = newItem("MADE", { madeFrom: [...stored, localId] });
      const [late, made, copy] = await world.add(newItem("LATE", { localId }), product, {
        ...newItem("MADE", { links: ["b"] }),
        madeFrom: [localId],
      });
      expect(await world.store.summaries([made, copy])).toMatchObject([
        { cause: stored[0], copyOf: null },
        { cause: made, copyOf: made, fate: "routed" },
      ]);
      expect((await world.store.journey(made, 1)).madeFrom).toEqual([...stored, late]);
      expect((await world.store.journey(copy, 1)).madeFrom).toEqual([late]);
      const effects = async (id) => (await world.store.effects(id, 10)).map((item) => item.id);
      expect(await Promise.all([stored[299], late, made].map(effects))).toEqual([[made], [made, copy], [copy]]);
    });

    test("goes when its item goes", async () => {
      const world = await start();
      const kept = { links: [], fate: "kept" };
      const [bulletin] = await world.add(newItem("B", kept));
      const [reply] = await world.add(newItem("DA", { ...kept, gives: { item: bulletin, to: "RJTD" } }));
      expect(await world.events(bulletin)).toMatchObject([{ type: "given", to: "RJTD", reply }]);
      world.time += 25 * HOUR;
      await world.prune();
      expect([await world.events(bulletin), (await world.store.journey(reply, 1)).madeFrom]).toEqual([[], []]);
    });
  });

  describe("a life", () => {
    const states = async (world, ids) =>
      (await world.store.deliveries(ids)).map(({ link, state }) => `${link} ${state}`);
    const hour = { life: lifeOf({ a: HOUR }) };

    test("that has ended before the arrival takes no number, and leaves other links alone", async () => {
      const world = await start();
      const stale = newItem("OLD", { links: ["a", "b"], life: lifeOf({ a: 2 * HOUR }, "202100") });
      const [, id] = await world.add(newItem("X"), stale, newItem("Y", { life: lifeOf({ a: 2 * HOUR }, "202300") }));
      const claim = await world.store.claim("a", { ...claimAll, numbering: { digits: 3, wrapTo: 0 } });
      expect([shown(claim.sendings), claim.expired]).toEqual([["001 X", "002 Y"], 1]);
      expect(await world.deliver("b")).toEqual(["001 OLD"]);
      expect((await world.store.deliveries([id])).find(({ link }) => link === "a")).toMatchObject({
        state: "expired",
        number: null,
        attempts: 0,
        expiresAt: world.time - HOUR,
      });
    });

    test("ends in the queue at its own time, across a restart, and the rest keep their order", async () => {
      const world = await start();
      const [first] = await world.add(newItem("FIRST", hour));
      world.time += 1000;
      const queuedAt = world.time;
      await world.add(
        newItem("A"),
        newItem("B", hour),
        newItem("C", { life: lifeOf({ a: 2 * HOUR }) }),
        newItem("D", hour),
      );
      await world.add(newItem("E"));
      await world.restart();
      world.time += HOUR - 1001;
      expect(await world.store.expireStale()).toEqual(new Map());
      world.time += 1;
      expect(await world.store.expireStale()).toEqual(new Map([["a", 1]]));
      expect(await states(world, [first])).toEqual(["a expired"]);
      world.time += 1000;
      expect(await world.store.expireStale()).toEqual(new Map([["a", 2]]));
      expect((await world.store.totals()).links.get("a")).toMatchObject({
        byPriority: [0, 3, 0, 0],
        oldestQueuedAt: queuedAt,
      });
      expect(await world.deliver()).toEqual(["001 A", "002 C", "003 E"]);
    });

    test("is ended in bounded steps", async () => {
      const world = await start();
      await world.add(...many(4500, hour), newItem("LAST"));
      world.time += HOUR;
      const claim = await world.store.claim("a", { ...claimAll, maxItems: 10, numbering: { digits: 3, wrapTo: 0 } });
      expect([claim.sendings, claim.expired]).toEqual([[], 1024]);
      expect(await world.store.expireStale()).toEqual(new Map([["a", 2048]]));
      expect(await world.store.expireStale()).toEqual(new Map([["a", 1428]]));
      expect(await world.deliver()).toEqual(["001 LAST"]);
    });

    test("does not stop what has a number, but does stop a retry without one", async () => {
      const world = await start();
      await world.add(newItem("X", { links: ["a", "b"], life: lifeOf({ a: HOUR, b: HOUR }) }));
      await world.claim("a");
      await world.claim("b", { needsNumber: () => false });
      for (const link of ["a", "b"]) await world.store.requeue(link, "all", null);
      world.time += HOUR;
      expect(await world.store.expireStale()).toEqual(new Map([["b", 1]]));
      expect(await world.deliver("a")).toEqual(["001 X"]);
      await world.store.requeue("a", "all", { from: { first: 1, replayed: 1 }, maxAttempts: 9, defers: false });
      expect(await world.deliver("a")).toEqual(["001 X"]);
    });

    test("goes with a diversion, but not with a resend, and a later copy has its own", async () => {
      const world = await start();
      const [x, y] = await world.add(newItem("X", hour), newItem("Y", hour));
      await world.divert("a", "b", [x]);
      world.time += HOUR;
      expect([await world.deliver("a"), await world.deliver("b")]).toEqual([[], []]);
      expect(await states(world, [x, y])).toEqual(["a diverted", "b expired", "a expired"]);
      await world.resend(x, "b");
      await world.add(newItem("Y", hour));
      expect([await world.deliver("a"), await world.deliver("b")]).toEqual([["001 Y"], ["001 X"]]);
    });

    test("is counted from the first arrival when an item is routed again", async () => {
      const world = await start();
      const [id] = await world.add(newItem("X", { fate: "unrouted", links: [] }));
      world.time += HOUR;
      const life = lifeOf({ a: HOUR, b: HOUR + 1 });
      await world.store.commit({ refilings: [{ id, was: ["unrouted"], fate: "routed", links: ["a", "b"], life }] });
      expect([await world.deliver("a"), await world.deliver("b")]).toEqual([[], ["001 X"]]);
    });
  });

  test("a link's own limit for its queue stands in for the general one, be it shorter or longer", async () => {
    const world = await start();
    const [id] = await world.add(newItem("X", { links: ["a", "b", "c"] }));
    const [never, due] = [{ before: 0, reason: "never" }, (reason) => ({ before: world.time + 1, reason })];
    const limits = Object.fromEntries(
      "queued setAside unrouted quarantined unread pending".split(" ").map((was) => [was, never]),
    );
    expect(await world.store.expire(limits, new Map([["a", due("own")]]))).toEqual([
      { was: "queued", link: "a", count: 1 },
    ]);
    await world.store.expire({ ...limits, queued: due("general") }, new Map([["b", never]]));
    const notes = (await world.store.deliveries([id])).map(({ link, note }) => [link, note]);
    expect(Object.fromEntries(notes)).toEqual({ a: "own", b: null, c: "general" });
  });

  test("newest first keeps the priorities, and the order of warnings, retries and one commit's items", async () => {
    const world = await start();
    await world.add(newItem("RETRY"));
    await world.claim();
    await world.store.requeue("a", "all", null);
    for (const at of [1, 2])
      await world.add(
        newItem(`W${at}`, { priority: 1 }),
        newItem(`S${at}a`),
        newItem(`S${at}b`),
        newItem(`C${at}`, { priority: 4 }),
      );
    const next = (maxItems) => world.deliver("a", { isNewestFirst: true, maxItems });
    expect(await next(4)).toEqual(["002 W1", "003 W2", "001 RETRY", "004 S2a"]);
    expect(await next(9)).toEqual(["005 S2b", "006 S1a", "007 S1b", "008 C2", "009 C1"]);
  });

  describe("age", () => {
    test("passes over what a dead link or a waiting item keeps, and still removes it in time", async () => {
      const world = await start();
      const queued = await world.add(...many(2500));
      const unrouted = await world.add(...many(2500, { heading: "SMJP01 RJTD 211200", links: [], fate: "unrouted" }));
      const stored = async () => (await world.store.summaries([...queued, ...unrouted])).length;
      world.time += 25 * HOUR;
      await world.prune();
      world.time += HOUR;
      expect(await world.prune()).toBe(1);
      await world.deliver();
      world.time += 24 * HOUR;
      await world.prune();
      expect(await stored()).toBe(5000);
      world.time += 1;
      await world.prune();
      expect(await stored()).toBe(2500);
    });

    test("removes an item a day after its last delivery, and nothing that still waits", async () => {
      const world = await start();
      const items = [
        newItem("done"),
        newItem("late", { links: ["a", "b"] }),
        newItem("lost", { links: [], fate: "unrouted" }),
      ];
      const ids = (await world.store.commit({ items })).map(({ id }) => id);
      const kept = async () => (await world.store.summaries(ids)).map(({ id }) => ids.indexOf(id));
      await world.deliver("a");
      world.time += 25 * HOUR;
      await world.prune();
      expect(await kept()).toEqual([1, 2]);
      await world.deliver("b");
      world.time += 23 * HOUR;
      await world.prune();
      expect(await world.store.deliveries([ids[1]])).toHaveLength(2);
      world.time += 2 * HOUR;
      await world.prune();
      expect([await kept(), await world.store.deliveries([ids[1]])]).toEqual([[2], []]);
    });

    test("removes nothing early that a peer may still lack", async () => {
      const world = await start();
      const [confirmed] = await world.add(newItem("CONFIRMED"));
      await world.deliver();
      await world.store.requeue("a", "all", null);
      const [exposed] = await world.add(newItem("EXPOSED"));
      const [{ serial }] = await world.claim();
      await world.store.settle("a", [{ serials: [serial], state: "delivered", note: null }], serial);
      const stored = async () => (await world.store.summaries([confirmed, exposed])).map(({ id }) => id);
      world.time += HOUR;
      await world.prune({ finishedBefore: world.time, keepsExposed: true });
      expect(await stored()).toEqual([exposed]);
      world.time += 24 * HOUR;
      await world.prune();
      expect(await stored()).toEqual([]);
    });

    test("never gives an id out twice", async () => {
      const world = await start();
      const [first] = await world.store.commit({ items: [newItem("X", { links: [], fate: "kept" })] });
      world.time += 25 * HOUR;
      await world.prune();
      await world.restart();
      expect((await world.store.commit({ items: [newItem("Y")] }))[0].id).toBeGreaterThan(first.id);
    });

    test("expires what has waited too long, with a record", async () => {
      const world = await start();
      const [queued, unrouted] = await world.store.commit({
        items: [newItem("Q"), newItem("U", { links: [], fate: "unrouted" })],
      });
      world.time += HOUR;
      await world.store.commit({ items: [newItem("YOUNG")] });
      const limit = { before: world.time - 1, reason: "too old" };
      const limits = Object.fromEntries(
        "queued setAside unrouted quarantined unread pending".split(" ").map((was) => [was, limit]),
      );
      expect(await world.store.expire(limits)).toEqual([
        { was: "unrouted", link: null, count: 1 },
        { was: "queued", link: "a", count: 1 },
      ]);
      expect(await world.store.deliveries([queued.id])).toMatchObject([{ state: "expired", note: "too old" }]);
      expect(await world.store.summaries([unrouted.id])).toMatchObject([{ fate: "expired", reason: "too old" }]);
      expect(await world.deliver()).toEqual(["001 YOUNG"]);
    });
  });

  test("a write that fails leaves nothing behind, and spoils no other", async () => {
    const world = await start();
    const change = () => {
      throw new Error("no");
    };
    const writes = [
      world.store.commit({ items: [newItem("BAD")], records: [{ collection: "c", key: "k", change }] }),
      world.store.commit({ items: [newItem("GOOD")] }),
    ];
    expect((await Promise.allSettled(writes)).map(({ status }) => status)).toEqual(["rejected", "fulfilled"]);
    await world.store.commit({ items: [newItem("BAD")] });
    expect(await world.deliver()).toEqual(["001 GOOD", "002 BAD"]);
  });

  test("search finds headings by pattern, newest first", async () => {
    const world = await start();
    await world.store.commit({
      items: [
        newItem("1", { heading: "WTPQ20 BABJ 210000" }),
        ...many(5000),
        newItem("2", { heading: "WTPQ21 BABJ 210600" }),
      ],
    });
    const found = await world.store.search({ heading: "WTPQ2? BABJ *", limit: 10 });
    expect(found.map(({ heading }) => heading.line)).toEqual(["WTPQ21 BABJ 210600", "WTPQ20 BABJ 210000"]);
    const [last, first] = found;
    const among = { heading: "WTPQ2? BABJ *", ids: [first.id, first.id + 1, last.id - 1], limit: 10 };
    expect(await world.store.search(among)).toEqual([first]);
    expect(await world.store.search({ ...among, arrival: { link: first.from } })).toEqual([first]);
    expect(await world.store.search({ ...among, arrival: { link: "elsewhere" } })).toEqual([]);
  });
}
