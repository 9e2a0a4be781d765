import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { startCentre } from "../support/centre.js";
import { neighbour } from "../support/peers.js";
import { freePort, until } from "../support/scratch.js";
import { dayTime } from "../support/traffic.js";

const CENTRES = ["BABJ", "RJTD", "EDZW"];
const LOT = 100;
const LOTS = 15;

/** One direction of a circuit, which can be cut and mended. */
async function line() {
  const [from, to] = [await freePort(), await freePort()];
  const sockets = new Set();
  const server = createServer((near) => {
    const far = connect(to, "127.0.0.1");
    for (const [one, other] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(one);
      one.on("error", () => {}).on("close", () => other.destroy());
      one.pipe(other);
    }
  });
  const mend = () => once(server.listen(from, "127.0.0.1"), "listening");
  const cut = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(cut);
  await mend();
  return { from, to, cut, mend };
}

test("with one side of a triangle cut under load, every bulletin still of use gets round, and none circles", async () => {
  const lines = {};
  for (const from of CENTRES) for (const to of CENTRES) if (from !== to) lines[from + to] = await line();
  const [centres, locals, senders] = [{}, {}, {}];
  for (const centre of CENTRES) {
    const others = CENTRES.filter((other) => other !== centre);
    locals[centre] = await neighbour({ sequence: { digits: 5 } });
    const links = { local: locals[centre].link };
    for (const [index, other] of others.entries()) {
      links[other] = {
        centre: other,
        sequence: { digits: 5 },
        in: { type: "socket", listen: `127.0.0.1:${lines[other + centre].to}`, ack: true },
        out: { type: "socket", connect: `127.0.0.1:${lines[centre + other].from}`, ack: true },
        fallback: { to: others[1 - index], after: "1s", notify: true },
      };
    }
    // Beijing and Tokyo send only to each other. Offenbach has agreed to pass on whatever it gets.
    const partner = { BABJ: "RJTD", RJTD: "BABJ", EDZW: "BABJ RJTD" }[centre];
    const routes = `heading S* * -> local ${partner} expires=2h\n`;
    centres[centre] = await startCentre({ centre, links, routes });
    senders[centre] = await locals[centre].connect();
  }
  const ends = [
    ["BABJ", "RJTD"],
    ["RJTD", "BABJ"],
  ];
  const linksAre = async (check) =>
    (await Promise.all(CENTRES.map((name) => centres[name].status()))).every(({ links }) =>
      Object.values(links).every(check),
    );
  await until(() => linksAre(({ out, fallback }) => out.state === "up" && !fallback));

  const heading = (centre) => `SMXX01 ${centre} ${dayTime()}`;
  const got = (centre) => locals[centre].receiver.messages.map(({ text }) => text);
  for (let lot = 0; lot < LOTS; lot++) {
    for (const [from] of ends)
      for (let index = 0; index < LOT; index++) senders[from].send(heading(from), `${from} ${lot * LOT + index}=`);
    if (lot <= 5) await until(() => got("RJTD").length >= lot * LOT);
    if (lot === 5) for (const [from, to] of ends) lines[from + to].cut();
    if (lot === 8) senders.BABJ.send(`SAXX01 BABJ ${dayTime(Date.now() - 3 * 3_600_000)}`, "STALE=");
    if (lot === 10) await until(async () => (await centres.BABJ.link("RJTD")).fallback);
  }
  const all = LOT * LOTS;
  await until(() => ends.every(([, to]) => got(to).length >= all));
  for (const [from, to] of ends) {
    expect(new Set(got(to).filter((text) => text.includes(from))).size).toBe(all);
    expect((await centres[from].link(to)).out.state).not.toBe("up");
    await until(async () => (await centres[to].status()).unread > 0);
  }

  for (const [from, to] of ends) await lines[from + to].mend();
  await until(() => linksAre(({ queued, fallback }) => queued === 0 && !fallback));
  for (const [from, to] of ends) {
    expect(got(to)).toHaveLength(all);
    const arrivals = (await centres[from].items()).filter((item) => item.heading.line.startsWith(`SMXX01 ${from}`));
    // The far centre's table sends back what reached it by the third, and there it must stop.
    expect(arrivals.filter(({ fate }) => fate !== "duplicate")).toHaveLength(all);
    expect(arrivals.length).toBeLessThanOrEqual(2 * all);
  }
  expect((await centres.EDZW.items()).filter((item) => item.heading.ttaaii === "SAXX01")).toEqual([]);
  const relayed = (await centres.EDZW.items()).filter((item) => item.heading.ttaaii === "SMXX01");
  expect(relayed.filter(({ fate }) => fate !== "routed")).toEqual([]);
}, 60_000);
