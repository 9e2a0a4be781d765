import { expect, test } from "vitest";
import { startCentre } from "../support/centre.js";
import { neighbour } from "../support/peers.js";
import { until } from "../support/scratch.js";
import { bufr, dayTime, lines } from "../support/traffic.js";

const NOW = dayTime();
const synop = (station) => lines(`AAXX ${NOW.slice(0, 4)}1`, `${station} 32970 10203 10120=`);

/** Tokyo is sent SMDL01 but not SMDL40, and is the way to KWBC. */
async function hub(top, ofTokyo, ofSource) {
  const tokyo = await neighbour({ centre: "RJTD", requests: { answer: ofTokyo } });
  const source = await neighbour({ centre: "EDZW", requests: { answer: ofSource } });
  const config = { requests: { answer: top }, links: { tokyo: tokyo.link, source: source.link } };
  const routes = "heading SMDL01 * -> tokyo\nheading SMDL40 * -> nowhere\ncentre KWBC -> tokyo\n";
  const centre = await startCentre({ ...config, routes });
  const [fromTokyo, fromSource] = [await tokyo.connect(), await source.connect()];
  fromSource.send(`SMDL40 EDZW ${NOW}`, synop(10384));
  fromSource.send(`SMDL01 EDZW ${NOW}`, synop(10147));
  await tokyo.receiver.take(1);
  const asking = (peer) => async (type, asker, text) => {
    peer.send(`${type}01 BABJ ${NOW}`, lines(asker, text));
    return (await tokyo.receiver.texts(1))[0].replace("BABJ\r\r\n", "");
  };
  return { centre, config, tokyo, ask: asking(fromTokyo), askAsSource: asking(fromSource) };
}

test.each(["RJTD", "KWBC"])("with routed, %s obtains only what the tables send on its way back", async (asker) => {
  const { ask } = await hub("routed");
  const routed = lines(`SMDL01 EDZW ${NOW}`, synop(10147));
  expect(await ask("BMRR", asker, `AHD SMDL40 EDZW ${NOW}=`)).toBe(`NIL SMDL40 EDZW ${NOW}=`);
  expect(await ask("BMRQ", asker, "GET SM//// EDZW=")).toBe(routed);
  expect(await ask("BMRQ", asker, "STN 10384=")).toBe("NIL STN 10384=");
  expect(await ask("BMRQ", asker, "STN 10147=")).toBe(routed);
  expect((await ask("BMRQ", asker, "LIST SM//// EDZW=")).match(/SMDL\d\d/g)).toEqual(["SMDL01"]);
});

test.each([
  [undefined, undefined, "SMDL40"],
  ["routed", "any", "SMDL40"],
  ["any", "routed", "NIL SM"],
])("with %s at the top and %s on the link, the answer starts %s", async (top, own, start) => {
  const { ask } = await hub(top, own);
  expect((await ask("BMRR", "RJTD", `AHD SMDL40 EDZW ${NOW}=`)).slice(0, 6)).toBe(start);
});

test.each([
  ["routed", "any"],
  ["any", "routed"],
])("an answer that leaves by a link with %s, to a request on one with %s, is limited", async (leaving, arrival) => {
  const { askAsSource } = await hub("any", leaving, arrival);
  expect(await askAsSource("BMRR", "KWBC", `AHD SMDL40 EDZW ${NOW}=`)).toMatch(/^NIL/);
});

test("what was sent on the link can be repeated by number after its rule has gone", async () => {
  const { centre, config, tokyo } = await hub("routed");
  await until(async () => (await centre.link("tokyo")).queued === 0);
  await centre.configure({ ...config, routes: "heading * * -> nowhere\n" });
  await centre.parts.reloader.reload();
  (await tokyo.connect()).send(`BMRR01 BABJ ${NOW}`, lines("RJTD", "SQN 001="));
  expect((await tokyo.receiver.take(2))[1]).toMatchObject({ number: "001", text: synop(10147) });
});

test.each(["text", "binary"])("BI takes the binary socket and BM the text one, with %s listed first", async (first) => {
  const text = await neighbour({ centre: "RJTD" });
  const binary = await neighbour({ centre: "RJTD", requests: { heading: "BI" } });
  const source = await neighbour({ centre: "EDZW" });
  const centre = await startCentre({
    requests: { answer: "routed" },
    links: { [first]: null, ...{ text: text.link, binary: binary.link, source: source.link } },
    routes: `heading S* * -> text\nheading I* * -> binary\ncentre KWBC -> ${first}\n`,
  });
  const next = async () =>
    (await Promise.all([text.receiver.take(1), binary.receiver.take(1)])).map(([{ heading }]) => heading.slice(0, 11));
  const fromSource = await source.connect();
  fromSource.send(`SMDL01 EDZW ${NOW}`, "TEXT=");
  fromSource.send(`ISMD01 EDZW ${NOW}`, bufr());
  await next();

  const wanted = lines("RJTD", `AHD SMDL01 EDZW ${NOW}=`, `AHD ISMD01 EDZW ${NOW}=`);
  (await { text, binary }[first].connect()).send(`BMRR01 BABJ ${NOW}`, wanted);
  expect(await next()).toEqual(["BMDA01 RJTD", "BIDA01 RJTD"]);
  for (const to of ["RJTD", "KWBC"]) {
    for (const form of ["BM", "BI"])
      fromSource.send(`${form}RR01 ${to} ${NOW}`, lines("EDZW", "AHD SMJP01 RJTD ////="));
    expect(await next()).toEqual([`BMRR01 ${to}`, `BIRR01 ${to}`]);
    for (const one of ["SMJP01", "ISMC01"]) await centre.parts.ownRequests.make({ to, headings: [`${one} RJTD ////`] });
    expect(await next()).toEqual([`BMRR01 ${to}`, `BIRR01 ${to}`]);
  }
});
