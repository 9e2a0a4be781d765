// What processors must do on any store. `more` resolves to the top-level settings that choose the store.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { makeBulletin } from "../../src/message/bulletin.js";
import { makeHeading } from "../../src/message/heading.js";
import { defineProcessor } from "../../src/processors/carrier.js";
import { Centre, watched, written } from "../support/centre.js";
import { until } from "../support/scratch.js";
import { dayTime } from "../support/traffic.js";

export const downlink = (aircraft = "CN0001") =>
  ["A04", "#", `${aircraft}N0PZBAAZSSS`, "R 2400  6990   36003300-450270 60"].join("\r\n");

export const CONVERTING = {
  links: { inbox: watched("in"), bufr: { out: { type: "convert", to: "bufr" } }, out: written("out") },
  routes: "file * -> bufr\nheading IUA* BABJ from=bufr format=amdar -> out\n",
};

const DELIVERED = { state: "delivered", note: null };
const product = (ttaaii, text, madeFrom) => ({
  bulletin: makeBulletin(
    { heading: makeHeading(ttaaii, "BABJ", dayTime()), number: null, problems: [] },
    Buffer.from(text),
  ),
  madeFrom,
});

/** Each product is new, so no loop could end by a duplicate. */
const echo = defineProcessor({
  type: "echo",
  settings: () => ({}),
  start: () => ({
    process: async (inputs) => ({
      outcomes: inputs.map(() => DELIVERED),
      products: inputs.map(({ source }) => product("NOXX01", `AFTER ${source.id}=`, [source])),
    }),
  }),
});

/** Keeps its inputs until `control.dueAt`, and then makes one bulletin of them all. */
const gatherer = (control) =>
  defineProcessor({
    type: "gather",
    settings: () => ({}),
    start(_settings, _parts, state) {
      let kept = state.get("kept") ?? [];
      return {
        async process(inputs) {
          kept = [...kept, ...inputs.map(({ item, source }) => ({ text: String(item.content), source }))];
          return { outcomes: inputs.map(() => DELIVERED), products: [], state: new Map([["kept", kept]]) };
        },
        timer: {
          dueAt: () => (kept.length > 0 ? control.dueAt : null),
          async run() {
            const all = kept.splice(0);
            const sources = all.map(({ source }) => source);
            const products = [product("NOXX02", all.map(({ text }) => text).join(" "), sources)];
            // JSON cannot hold a bigint, so the commit fails after the product has been written.
            return { products, state: new Map([["kept", control.failures-- > 0 ? 1n : null]]) };
          },
        },
      };
    },
  });

export function processorContract(more) {
  async function configured(config, ...kinds) {
    const centre = new Centre();
    centre.kinds = [...centre.kinds, ...kinds];
    return centre.configure({ ...config, ...(await more()) });
  }

  test("a kill between conversion and commit leaves one product, made after the restart", async () => {
    const centre = await configured(CONVERTING);
    centre.put("in/downlink.txt", downlink());
    const script = fileURLToPath(new URL("./killed-switch.mjs", import.meta.url));
    const child = spawn(process.execPath, [script], { cwd: centre.root, stdio: "inherit" });
    onTestFinished(() => void child.kill("SIGKILL"));
    expect(await once(child, "exit")).toEqual([null, "SIGKILL"]);

    await centre.start();
    await until(() => centre.finished("out").length > 0, 40_000);
    const made = (await centre.items()).filter(({ from }) => from === "bufr");
    expect(made).toMatchObject([{ kind: "bufr", fate: "routed", cause: 1, stations: ["CN0001"] }]);
    expect(await centre.store.deliveries([1])).toMatchObject([{ link: "bufr", state: "delivered", attempts: 2 }]);
  }, 60_000);

  test("a product that comes back through another processor is set aside, with an alarm", async () => {
    const links = { inbox: watched("in"), one: { out: { type: "echo" } }, two: { out: { type: "echo" } } };
    const routes = "file * -> one\nheading * * from=one -> two\nheading * * from=two -> one\n";
    const centre = await configured({ links, routes }, echo);
    await centre.start();
    await centre.parts.holds.set("two", { by: "night", since: 0 });
    centre.put("in/first.txt", "FIRST");
    // After a restart, only the store knows where the product has been.
    await until(async () => (await centre.link("two")).queued === 1);
    await centre.restart();
    await centre.parts.holds.set("two", null);

    expect(await until(() => centre.alarm("routing-loop"))).toMatchObject({
      link: "one",
      message: "item 3 has come back to one by way of one, two, and is set aside",
    });
    expect((await centre.items()).map(({ from }) => from)).toEqual(["inbox", "one", "two"]);
    expect(await centre.store.deliveries([3])).toMatchObject([
      { link: "one", state: "setAside", note: "it has come back to a processor that made it (one -> two -> one)" },
    ]);
  });

  test("state outlives a restart and a failed commit, and a timer makes one product of many inputs", async () => {
    const control = { dueAt: null, failures: 1 };
    const links = { inbox: watched("in"), gather: { out: { type: "gather" } }, out: written("out") };
    const routes = "file * -> gather\nheading * * from=gather -> out\n";
    const centre = await configured({ links, routes }, gatherer(control));
    await centre.start();
    centre.put("in/a.txt", "ALPHA");
    await until(async () => (await centre.store.deliveries([1]))[0]?.state === "delivered");
    await centre.restart();
    await until(async () => (await centre.link("gather")).out.state === "up");
    control.dueAt = Date.now() + 300;
    await centre.parts.holds.set("gather", { by: "night", since: 0 });
    centre.put("in/b.txt", "BRAVO");
    await until(async () => (await centre.link("gather")).queued === 1 && Date.now() > control.dueAt);
    await centre.parts.holds.set("gather", null);

    await until(() => centre.finished("out").length > 0);
    expect(centre.read("out", centre.finished("out")[0])).toContain("ALPHA BRAVO");
    expect(await centre.items()).toMatchObject([{}, {}, { from: "gather", fate: "routed" }]);
    expect((await centre.store.journey((await centre.items())[2].id, 10)).madeFrom).toEqual([1, 2]);
    expect((await centre.link("gather")).out.lastError.message).toMatch(/bigint/i);
    expect(await centre.store.records({ name: "processor gather" })).toEqual(new Map());
  });
}
