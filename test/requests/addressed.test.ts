import { expect, test } from "vitest";
import { listInbox, markInboxMessage } from "../../src/requests/inbox.js";
import { startCentre } from "../support/centre.js";
import { neighbour } from "../support/peers.js";
import { until } from "../support/scratch.js";
import { bufr, dayTime, lines } from "../support/traffic.js";

const NOW = dayTime();

/** BABJ between RJTD and EDZW. */
async function hub(routes = "heading * * -> tokyo\n", settings = {}) {
  const [tokyo, offenbach] = [await neighbour({ centre: "RJTD", ...settings }), await neighbour({ centre: "EDZW" })];
  const centre = await startCentre({ links: { tokyo: tokyo.link, offenbach: offenbach.link }, routes });
  const [fromTokyo, fromOffenbach] = [await tokyo.connect(), await offenbach.connect()];
  return {
    centre,
    fromTokyo,
    fromOffenbach,
    toTokyo: tokyo.receiver,
    toOffenbach: offenbach.receiver,
    ask: (type, ...text) => fromTokyo.send(`${type}01 BABJ ${NOW}`, lines("RJTD", ...text)),
    answers: async (count) => (await tokyo.receiver.texts(count)).map((text) => text.replace("BABJ\r\r\n", "")),
    async hold(...bulletins) {
      for (const [heading, text] of bulletins) fromOffenbach.send(heading, text);
      await until(async () => (await centre.items()).length >= bulletins.length);
    },
  };
}

test("SQN gets a status, a NIL for what is gone, and the messages under their first numbers", async () => {
  const { ask, hold, toTokyo, fromOffenbach } = await hub();
  await hold(...[1, 2, 3].map((index) => [`SMDL01 EDZW ${NOW}`, `R${index}=`]));
  await toTokyo.take(3);
  ask("BMRR", "SQN 002-005=");
  expect((await toTokyo.take(4)).map(({ number, text }) => `${number} ${text}`)).toEqual([
    lines("004 BABJ", "RETRANSMISSION ACTIVATED FOR 002-003="),
    lines("005 BABJ", "NIL SQN 004-005="),
    "002 R2=",
    "003 R3=",
  ]);
  fromOffenbach.send(`SMDL01 EDZW ${NOW}`, "NEXT=");
  expect(await toTokyo.take(1)).toMatchObject([{ number: "006", text: "NEXT=" }]);
});

test("SQN from beyond the adjacent centre, or mixed with AHD, gets ERR", async () => {
  const { ask, fromTokyo, toTokyo } = await hub();
  fromTokyo.send(`BMRR01 BABJ ${NOW}`, lines("KWBC", "SQN 001="));
  ask("BMRR", "SQN 001=", `AHD SMDL01 EDZW ${NOW}=`);
  expect(await toTokyo.take(2)).toMatchObject([
    { heading: expect.stringMatching(/^BMDA01 KWBC/), text: lines("BABJ", "ERR SQN 001=") },
    { heading: expect.stringMatching(/^BMDA01 RJTD/), text: expect.stringContaining("ERR SQN 001 AHD") },
  ]);
});

test("one link can carry the requests of two, told apart by BM and BI", async () => {
  const text = await neighbour({ centre: "RJTD" });
  const binary = await neighbour({ centre: "RJTD", requests: { via: "text", heading: "BI" } });
  const source = await neighbour();
  await startCentre({
    links: { text: text.link, binary: binary.link, source: source.link },
    routes: "heading S* * -> text\nheading I* * -> binary\n",
  });
  const [fromSource, onText, onBinary] = [await source.connect(), await text.connect(), await binary.connect()];
  fromSource.send(`SMDL01 EDZW ${NOW}`, "TEXT=");
  fromSource.send(`ISMD01 EDZW ${NOW}`, bufr());
  await Promise.all([text.receiver.take(1), binary.receiver.take(1)]);

  onText.send(`BIRR01 BABJ ${NOW}`, lines("RJTD", "SQN 001="));
  expect(await text.receiver.texts(1)).toEqual([lines("BABJ", "RETRANSMISSION ACTIVATED FOR 001=")]);
  expect(await binary.receiver.take(1)).toMatchObject([{ number: "001", text: bufr() }]);

  for (const number of [1, 3]) onBinary.sendAs(number, `ISMC01 RJTD ${NOW}`, bufr(number));
  expect(await text.receiver.take(1)).toMatchObject([
    { heading: expect.stringMatching(/^BIRR01 RJTD/), text: lines("BABJ", "SQN 002=") },
  ]);
});

test("AHD gets the bulletin in the form that its data demands, and again when asked again", async () => {
  const { ask, hold, toTokyo } = await hub("heading * * -> nowhere\n");
  await hold([`SMDL01 EDZW ${NOW}`, "TEXT="], [`ISMD01 EDZW ${NOW}`, bufr()]);
  for (const _ of [1, 2]) {
    ask("BIRR", `AHD SMDL01 EDZW ${NOW}=`, "AHD ISMD01 EDZW ////=", `AHD SMDL02 EDZW ${NOW}=`, "NONSENSE=");
    expect((await toTokyo.take(4)).map(({ type, heading, text }) => [type, heading.slice(0, 11), text])).toEqual([
      ["AN", "BMDA01 RJTD", lines("BABJ", `SMDL01 EDZW ${NOW}`, "TEXT=")],
      ["BI", "BIDA01 RJTD", lines("BABJ", `ISMD01 EDZW ${NOW}`, bufr())],
      ["AN", "BIDA01 RJTD", lines("BABJ", `NIL SMDL02 EDZW ${NOW}=`)],
      ["AN", "BIDA01 RJTD", lines("BABJ", "ERR NONSENSE=")],
    ]);
  }
});

test("a request that is replayed under its number is answered once", async () => {
  const { fromTokyo, answers } = await hub();
  for (const [number, text] of [
    [1, "ONE="],
    [1, "ONE="],
    [2, "TWO="],
  ])
    fromTokyo.sendAs(number, `BIRQ01 BABJ ${NOW}`, lines("RJTD", text));
  expect(await answers(2)).toEqual(["ERR ONE=", "ERR TWO="]);
});

test("a far centre gets eight headings, judged by the link that the answer leaves on", async () => {
  const { hold, fromTokyo, toOffenbach } = await hub("centre KWBC -> offenbach\ndeny heading SMDL01 * -> offenbach\n");
  await hold([`SMDL01 EDZW ${NOW}`, "DENIED="]);
  fromTokyo.send(
    `BMRR01 BABJ ${NOW}`,
    lines("KWBC", ...[1, 2, 3, 4, 5, 6, 7, 8, 9].map((ii) => `AHD SMDL0${ii} EDZW ${NOW}=`)),
  );
  expect((await toOffenbach.texts(9)).map((text) => text.slice(7, 17))).toEqual(
    [1, 2, 3, 4, 5, 6, 7, 8].map((ii) => `NIL SMDL0${ii}`).concat("ERR SMDL09"),
  );
});

test("a query lists and gets only what the link may have, and says when it cut the list", async () => {
  const { ask, hold, answers } = await hub("deny heading SMDL4? * -> tokyo\ncentre EGRR -> nowhere\n");
  const many = Array.from({ length: 101 }, (_, index) => [`SADL31 EDZW ${NOW}`, `${index}=`]);
  const hidden = [`SMDL41 EDZW ${NOW}`, `SMDL02 EDZW ${NOW} ZZZ`, `BMAA01 EGRR ${NOW}`].map((heading) => [
    heading,
    "EDZW",
  ]);
  await hold([`SMDL01 EDZW ${NOW}`, "OPEN="], ...hidden, ...many);
  ask("BIRQ", "LIST ////// ////=");
  expect(await answers(1)).toEqual([
    lines("HEADINGS FOR LIST ////// ////=", `SMDL01 EDZW ${NOW}=`, `SADL31 EDZW ${NOW}=`),
  ]);
  ask("BIRQ", "GET SA//// EDZW=");
  ask("BIRQ", "GET SMDL4/ EDZW=");
  const got = await answers(102);
  expect([got[0], ...got.slice(-3)]).toEqual([
    lines(...many[1]),
    lines(...many[100]),
    "LIST CUT FOR GET SA//// EDZW, LATEST 100 OF 101=",
    "NIL GET SMDL4/ EDZW=",
  ]);
});

test("requests beyond the rate wait, and beyond the backlog are recorded with an alarm", async () => {
  const { centre, fromTokyo, answers } = await hub(undefined, { requests: { rate: 2, backlog: 8 } });
  fromTokyo.socket.cork();
  for (let index = 1; index <= 30; index++) fromTokyo.send(`BIRQ01 BABJ ${NOW}`, lines("RJTD", `Q${index}=`));
  fromTokyo.socket.uncork();
  await until(() => centre.alarm("requests"));
  expect((await centre.status()).requestsWaiting).toBeGreaterThan(0);
  expect(await answers(8)).toEqual([1, 2, 3, 4, 5, 6, 7, 8].map((index) => `ERR Q${index}=`));
  expect((await centre.items()).filter(({ fate }) => fate === "purged")).toHaveLength(22);
});

test("a DA's bulletin is routed as traffic; an addressed message inside one is not acted on", async () => {
  const { ask, centre, toOffenbach, toTokyo } = await hub("heading * * -> offenbach\n");
  ask("BMDA", `BMRR01 BABJ ${NOW}`, "RJTD", "SQN 001=");
  ask("BIDA", `ISMC01 RJTD ${NOW}`, bufr());
  expect(await toOffenbach.take(1)).toEqual([
    { type: "BI", number: "001", heading: `ISMC01 RJTD ${NOW}`, text: bufr() },
  ]);
  const items = await centre.items();
  expect([items.map(({ fate }) => fate), items[2].cause, toTokyo.messages]).toEqual([
    ["unread", "handled", "routed"],
    items[1].id,
    [],
  ]);
});

test("a loop dies out after three relays, and a message with no next hop raises an alarm", async () => {
  const { centre, fromTokyo, toOffenbach } = await hub("centre EGRR -> offenbach\n");
  for (let round = 0; round < 5; round++) fromTokyo.send(`BMBB01 EGRR ${NOW}`, lines("RJTD", "ROUND="));
  fromTokyo.send(`BMAA01 AMMC ${NOW}`, lines("RJTD", "LOST="));
  fromTokyo.send(`BMAA01 EGRR ${NOW}`, lines("RJTD", "END="));
  expect((await toOffenbach.texts(4)).map((text) => text.slice(7))).toEqual(["ROUND=", "ROUND=", "ROUND=", "END="]);
  expect([(await centre.alarm("routing-loop")).count, (await centre.alarm("no-next-hop")).message]).toEqual([
    2,
    expect.stringContaining("AMMC"),
  ]);
});

test("the inbox keeps its read state across a restart, and knows a QSL", async () => {
  const { ask, centre } = await hub();
  ask("BMAA", "HELLO", "THERE=");
  ask("BMBB", `QSL WTPQ20 BABJ ${NOW}=`);
  await until(async () => (await centre.status()).unread === 2);
  await markInboxMessage(centre.parts, (await centre.items())[0].id, true, "night");
  await centre.restart();
  expect(await listInbox(centre.parts)).toMatchObject([
    { type: "BB", isRead: false, acknowledges: `WTPQ20 BABJ ${NOW}` },
    { type: "AA", isRead: true, originator: "RJTD", text: "HELLO\nTHERE=" },
  ]);
});

test("the lists in a reply have the standard's forms, whatever the request had", async () => {
  const { ask, hold, toTokyo, answers } = await hub();
  await hold(...[1, 2, 3, 4, 5].map((index) => [`SMDL01 EDZW ${NOW}`, `R${index}=`]));
  await toTokyo.take(5);
  ask("BMRR", "SQN 001-003/005/100-120/200=");
  expect(await answers(3)).toEqual([
    "RETRANSMISSION ACTIVATED FOR 001/002/003/005=",
    "NIL SQN 100-120=",
    "NIL SQN 200=",
  ]);
});

test("a neighbour is answered while the search for another's request has not ended", async () => {
  const { centre, ask, answers, fromOffenbach, toOffenbach } = await hub();
  let endSearch;
  centre.storeFaults.intercept("search", async (search, query) => {
    if (query.heading?.startsWith("SMJP01")) await new Promise((resolve) => (endSearch = resolve));
    return search(query);
  });
  ask("BMRR", "AHD SMJP01 RJTD ////=");
  await until(() => endSearch);
  fromOffenbach.send(`BMRR01 BABJ ${NOW}`, lines("EDZW", "SQN 900="));
  expect(await toOffenbach.texts(1).finally(endSearch)).toEqual([lines("BABJ", "NIL SQN 900=")]);
  expect(await answers(1)).toEqual(["NIL SMJP01 RJTD ////="]);
});

test("a neighbour is answered while thousands of requests from others wait", async () => {
  const requests = { rate: 1, backlog: 3000 };
  const busy = [await neighbour({ centre: "RJTD", requests }), await neighbour({ centre: "KWBC", requests })];
  const offenbach = await neighbour({ centre: "EDZW" });
  const links = { tokyo: busy[0].link, washington: busy[1].link, offenbach: offenbach.link };
  const centre = await startCentre({ links, routes: "" });
  for (const peer of busy) {
    const sender = await peer.connect();
    for (let index = 0; index < 2900; index++) sender.send(`BIRQ01 BABJ ${NOW}`, lines(peer.link.centre, `Q${index}=`));
  }
  await until(async () => (await centre.status()).requestsWaiting > 5600);
  (await offenbach.connect()).send(`BMRR01 BABJ ${NOW}`, lines("EDZW", "SQN 900="));
  expect(await offenbach.receiver.texts(1)).toEqual([lines("BABJ", "NIL SQN 900=")]);
});
