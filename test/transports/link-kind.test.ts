// A kind of link that the switch has never heard of, made of one definition: boards that notices are pinned to.

import { randomBytes } from "node:crypto";
import { buffer } from "node:stream/consumers";
import { expect, test } from "vitest";
import { jobOf } from "../../src/cluster/jobs.js";
import { LINK_KINDS } from "../../src/config/link-schema.js";
import { loadSettings } from "../../src/config/load.js";
import * as value from "../../src/support/setting-values.js";
import { defineKind } from "../../src/transports/link-kind.js";
import { ObjectCarrier, RefusedError } from "../../src/transports/object-carrier.js";
import { Centre, written } from "../support/centre.js";
import { bytes, until } from "../support/scratch.js";
import { envelope, lines } from "../support/traffic.js";

const H = "SMCI01 RJTD 211200";

class Boards {
  receivers = {};
  pinned = [];
  offered = [];
  connections = 0;
  /** What the peer does with a notice before it pins it. */
  answer = async () => {};

  connect = async () => {
    const breaker = new AbortController();
    this.connections++;
    const put = async ({ name, size, read, item }) => {
      this.offered.push(name);
      await this.answer(name);
      this.pinned.push({ name, size, content: await buffer(read()), attributes: item.attributes });
    };
    return { peer: "the board", broken: breaker.signal, destroy: () => breaker.abort(), put };
  };

  kind = defineKind({
    types: ["board"],
    in: {
      settings: () => ({ board: value.text("a board's name") }),
      traits: () => ({ runsOn: "every node" }),
      receive: ({ board }, { receiver, health }) => ({
        start: async () => {
          this.receivers[board] = receiver;
          health.up(board);
        },
        stop: async () => {},
      }),
    },
    out: {
      settings: () => ({ timeout: value.interval.default(20_000), serve: value.address.optional() }),
      check: ({ timeout }, report) => timeout > 60_000 && report("timeout", "a board waits a minute at most"),
      carriesFiles: true,
      traits: ({ serve }) => ({ listensOn: serve ? [{ key: "serve", address: serve }] : [] }),
      send: ({ timeout }, context) =>
        new ObjectCarrier(
          {
            endpoints: [this.connect],
            maxRetryMs: 100,
            retryPrimaryMs: Infinity,
            timeoutMs: timeout,
            refusal: ({ attributes }) => (attributes.topic ? null : "it has no topic"),
          },
          context,
        ),
    },
  });
}

async function configured(out = {}, more = {}) {
  const [boards, centre] = [new Boards(), new Centre()];
  centre.kinds = [...LINK_KINDS, boards.kind];
  await centre.configure({
    links: {
      source: { in: { type: "board", board: "north", validate: "off" } },
      target: { out: { type: "board", ...out } },
      archive: written("archive"),
      ...more,
    },
    routes: "heading * * -> target archive\nfile * -> target archive\n",
  });
  const post = (name, content, attributes = { topic: "synop" }) =>
    boards.receivers.north.files([{ name, content, attributes }]);
  return { boards, centre, post, load: () => centre.load(centre.path("switch.yaml")) };
}

async function deliveryOf(centre, name, state) {
  const { id } = (await centre.items()).find((item) => item.name === name);
  const isWanted = (delivery) => delivery.link === "target" && delivery.state === state;
  return until(async () => (await centre.store.deliveries([id])).find(isWanted));
}

test("bulletins and files of any size pass through it with their attributes", async () => {
  const { boards, centre, post } = await configured();
  await centre.start();
  const large = randomBytes(600_000);
  await post("two.txt", bytes(envelope("007", H, lines("A=")) + envelope("008", H, lines("B="))));
  await until(() => boards.pinned.length === 2);
  await post("radar.dat", ReadableStream.from([large]), { topic: "radar", site: "北京" });
  await until(() => boards.pinned.length === 3 && centre.finished("archive").length === 3);

  const [first, second, third] = boards.pinned;
  expect(first.name).toMatch(/^A_SMCI01RJTD211200_C_BABJ_\d{14}_\d+\.txt$/);
  expect([first, second].map(({ content, attributes }) => [content.toString("latin1"), attributes])).toEqual([
    [envelope("001", H, lines("A=")), { topic: "synop" }],
    [envelope("002", H, lines("B=")), { topic: "synop" }],
  ]);
  expect([third.name, third.size, third.attributes]).toEqual(["radar.dat", 600_000, { topic: "radar", site: "北京" }]);
  expect(third.content.equals(large)).toBe(true);
  expect((await centre.link("source")).in).toMatchObject({ type: "board", state: "up", peer: "north" });
});

test("attributes outlast a restart, and a put that failed is made again under the same name", async () => {
  const { boards, centre } = await configured();
  boards.answer = () => Promise.reject(new Error("the board is full"));
  await centre.start();
  await boards.receivers.north.keep([{ name: "a.txt", content: bytes(`${H}\nA=\n`), attributes: { topic: "kept" } }]);
  await until(async () => (await centre.link("target")).out.lastError?.message === "the board is full");
  await centre.stop();
  boards.answer = async () => {};
  await centre.start();
  await deliveryOf(centre, "a.txt", "delivered");
  expect(boards.pinned.map(({ name, attributes }) => [name, attributes])).toEqual([
    [boards.offered[0], { topic: "kept" }],
  ]);
});

test("what the peer refuses is set aside with its reason, and the connection goes on", async () => {
  const { boards, centre, post } = await configured();
  boards.answer = async (name) => name === "bad.dat" && Promise.reject(new RefusedError("no such topic"));
  await centre.start();
  await post("bad.dat", bytes("one"));
  await post("good.dat", bytes("two"));
  expect((await deliveryOf(centre, "bad.dat", "setAside")).note).toBe("no such topic");
  await deliveryOf(centre, "good.dat", "delivered");
  expect([boards.offered, boards.connections]).toEqual([["bad.dat", "good.dat"], 1]);
});

test("a put that never ends is given up and made again on a new connection", async () => {
  const { boards, centre, post } = await configured({ timeout: "200ms" });
  boards.answer = async () => boards.offered.length === 1 && new Promise(() => {});
  await centre.start();
  await post("a.dat", bytes("one"));
  await deliveryOf(centre, "a.dat", "delivered");
  expect(boards.connections).toBeGreaterThan(1);
  expect(centre.logged.join("\n")).toContain("lost the board: it did not answer for");
});

test("an item whose attributes are past the limit is routed without them, and flagged", async () => {
  const { centre, post } = await configured();
  await centre.start();
  await post("a.dat", bytes("one"), { topic: "x".repeat(5000) });
  expect((await deliveryOf(centre, "a.dat", "setAside")).note).toBe("it has no topic");
  await until(() => centre.finished("archive").includes("a.dat"));
  const [{ attributes, problems }] = await centre.items();
  expect(attributes).toEqual({});
  expect(JSON.stringify(problems)).toContain("its attributes were not kept: its attributes take 5005 octets");
});

test("its settings are checked like any others, and its traits are heeded", async () => {
  const { source, target } = Object.fromEntries((await configured()).load().config.links.map((one) => [one.name, one]));
  expect([jobOf(source, "in"), jobOf(target, "out")]).toEqual([null, "out target"]);

  expect((await configured({ timout: "1s" })).load).toThrow(/target\.out\.timout: there is no such key.*"timeout"/);
  expect((await configured({ timeout: "2m" })).load).toThrow("target.out.timeout: a board waits a minute at most");
  const listener = { tokyo: { in: { type: "socket", listen: "127.0.0.1:10001" } } };
  expect((await configured({ serve: "127.0.0.1:10001" }, listener)).load).toThrow('link "target" listens there too');
});

test("a type that no kind defines is refused", async () => {
  const { centre } = await configured();
  expect(() => loadSettings(centre.path("switch.yaml"))).toThrow(
    /source\.in\.type: it must be one of socket, instrument, directory, sftp, ftp, ftps.*not "board"/,
  );
});
