// The two stores are given the same random calls, and must give the same answers.

import { expect, onTestFinished, test } from "vitest";
import { openPostgresStore } from "../../../src/store/postgres/postgres-store.js";
import { openSqliteStore } from "../../../src/store/sqlite/open.js";
import { claimAll, lifeOf, newItem } from "../../store/contract.js";
import { usePostgres } from "../../support/postgres.js";
import { Scratch } from "../../support/scratch.js";
import { FIRST_SEED, IS_SOAK, seeded } from "../../support/seeded.js";

const postgres = usePostgres();
const SEEDS = Array.from({ length: IS_SOAK ? 40 : 3 }, (_, index) => FIRST_SEED + index);
const LINKS = ["a", "b", "c"];
const HEADINGS = ["SMCI01 BABJ 211200", "SMJP02 RJTD 211200 CCA", "WTPQ20 BABJ 210600"];
const WAITS = "queued setAside unrouted quarantined unread pending".split(" ");

function callsOf(random, world) {
  const { pick, below } = random;
  const some = (values) => values.filter(() => below(2));
  const ids = () => [...new Set(Array.from({ length: 8 }, () => 1 + below(world.lastId + 1)))];
  const findings = () => ({
    format: pick(["temp", "bufr"]),
    variant: pick([null, "amdar"]),
    stations: some(["54511", "5451", "ZBAA"]),
    problems: some([{ severity: "error", message: "a|b" }]),
  });
  const life = () =>
    pick([
      undefined,
      lifeOf(Object.fromEntries(some(LINKS).map((link) => [link, below(200_000)])), pick([null, "210005"])),
    ]);
  const item = () => {
    const fate = pick(["routed", "routed", "routed", "kept", "unrouted", "quarantined"]);
    const facts = {
      from: pick(LINKS),
      number: pick([null, "001", "00007"]),
      name: pick([null, "Z_a%.b (1).TXT", "雨.bin"]),
    };
    return newItem(`T${below(400)}`.padEnd(pick([0, 900])), {
      ...facts,
      fate,
      links: fate === "routed" ? some(LINKS) : [],
      priority: 1 + below(4),
      heading: pick(HEADINGS),
      life: life(),
      attributes: pick([undefined, {}, { topic: "a/雨\0" }]),
      cause: pick([undefined, 1]),
      madeFrom: pick([undefined, undefined, ids()]),
      gives: pick([undefined, undefined, { item: ids()[0], to: "RJTD" }]),
      findings: pick([undefined, findings()]),
    });
  };
  const accept = () => ["commit", { items: Array.from({ length: 1 + below(20) }, item) }];
  const claim = () => [
    "claim",
    pick(LINKS),
    {
      ...claimAll,
      maxItems: 1 + below(30),
      isNewestFirst: below(3) === 0,
      numbering: { digits: 3, wrapTo: 0 },
      // A store may count what is refused towards the size, and so claim less.
      ...pick([{ maxOctets: 1000 }, { refusal: ({ id }) => (id % 7 ? null : "refused") }]),
    },
  ];
  const settle = () => {
    const link = pick(LINKS);
    return [
      "settle",
      link,
      [
        {
          serials: world.sent[link].splice(0).filter(() => below(8)),
          ...pick([
            { state: "delivered", note: null },
            { state: "delivered", note: null },
            { state: "setAside", note: "NA" },
          ]),
        },
      ],
    ];
  };
  const search = () => {
    const conditions = {
      heading: pick(["SM*", "S?[C-J][!A]*", "*CCA"]),
      name: pick(["*A%.B (*", "雨*", "[X-Z]*"]),
      fates: [pick(["routed", "unrouted", "duplicate"])],
      ...pick([
        { link: pick(LINKS), number: below(9) },
        { arrival: pick([{}, { link: pick(LINKS) }, { number: below(9) }]) },
      ]),
      ids: ids(),
      states: [pick(["queued", "delivered"])],
      station: pick(["5451", "ZBAA"]),
      format: pick(["temp", "amdar"]),
      isInvalid: true,
      beforeId: below(300) + 1,
      receivedSince: world.time - 50_000,
    };
    return ["search", { ...Object.fromEntries(Object.entries(conditions).filter(() => !below(5))), limit: 20 }];
  };
  return [
    accept,
    accept,
    claim,
    claim,
    claim,
    settle,
    settle,
    settle,
    () => {
      const [, link, outcomes] = settle();
      return ["commit", { items: [item()], settlements: [{ link, outcomes }] }];
    },
    search,
    search,
    () => [
      "commit",
      {
        refilings: ids().map((id) => ({
          id,
          was: ["unrouted"],
          fate: "routed",
          links: some(LINKS),
          priority: pick([undefined, 1]),
          life: life(),
        })),
      },
    ],
    () => ["commit", { resends: ids().map((item) => ({ item, links: some(LINKS), priority: 2, note: "again" })) }],
    () => [
      "requeue",
      pick(LINKS),
      "all",
      pick([
        null,
        { from: { first: pick([1, 50, 500]), replayed: pick([1, 500]) }, maxAttempts: 4, defers: pick([true, false]) },
      ]),
    ],
    () => ["numbered", pick(LINKS), ids()],
    () => [
      "dispose",
      {
        link: pick(LINKS),
        ids: ids(),
        note: "by hand",
        ...pick([{ state: "purged" }, { state: "diverted", to: "c" }]),
        isAgain: pick([true, false]),
        isDryRun: pick([true, false, false]),
      },
    ],
    () => [
      "expire",
      Object.fromEntries(WAITS.map((was) => [was, { before: world.time - 200_000, reason: "old" }])),
      new Map(some(LINKS).map((link) => [link, { before: world.time - pick([50_000, 400_000]), reason: "own" }])),
    ],
    () => ["expireStale"],
    () => ["prune", 0, { finishedBefore: world.time - 100_000, seenBefore: world.time - 100_000 }],
    () => ["queue", pick(LINKS), { state: pick(["queued", "setAside"]), priority: pick([undefined, 2]), limit: 25 }],
    () => ["deliveries", ids()],
    () => ["summaries", ids()],
    () => ["item", ids()[0]],
    () => ["effects", pick([1, ids()[0]]), 5],
    () => ["journey", ids()[0], 5],
    () => {
      const link = pick(LINKS);
      return ["batch", link, some(world.sent[link]), pick(["wait", "wait", "write", "putBack"])];
    },
    () => ["hasQueued", pick(LINKS), pick(["all", "small", "large"])],
    () => ["totals"],
    () => ["unexamined", ids()[0], 30],
    () => ["commit", { findings: ids().map((item) => ({ item, ...findings() })) }],
    () => ["append", { name: "j", keepMs: 100_000 }, { text: "\0" }],
    () => ["entries", { name: "j" }, 9],
    () => ["update", { name: "r" }, pick(["x", "y"]), (count) => (count > 2 ? null : count + 1)],
    () => ["records", { name: "r" }],
  ];
}

/** Each store has its own cursors for pruning and browsing, and its own order of links. */
function comparable(name, answer) {
  if (name === "prune") return null;
  if (name === "claim") return [answer.sendings, answer.refused];
  if (name === "queue") return answer.deliveries;
  return name === "expire" ? new Set(answer) : answer;
}

test.each(SEEDS)("seed %i", async (seed) => {
  const random = seeded(seed);
  const world = { time: Date.UTC(2026, 11, 21), lastId: 0, sent: { a: [], b: [], c: [] } };
  const options = { now: () => world.time, duplicateWindowMs: () => 100_000 };
  const stores = [
    await openSqliteStore(new Scratch().root, options),
    await openPostgresStore(await postgres.newDatabase(), null, options),
  ];
  onTestFinished(() => Promise.all(stores.map((store) => store.close())).then(() => {}));
  const calls = callsOf(random, world);
  for (let step = 0; step < 600; step++) {
    world.time += random.below(3000);
    const [name, ...values] = random.pick(calls)();
    const [expected, answer] = await Promise.all(stores.map((store) => store[name](...values)));
    expect(comparable(name, answer), `step ${step}: ${name} ${JSON.stringify(values).slice(0, 300)}`).toEqual(
      comparable(name, expected),
    );
    // A claim also ends what is too old in the runs that it has read, and one store reads further ahead than the other.
    if (name === "claim") await Promise.all(stores.map((store) => store.expireStale()));
    if (name === "commit") world.lastId += expected.length;
    if (name === "claim") world.sent[values[0]].push(...expected.sendings.map(({ serial }) => serial));
  }
});
