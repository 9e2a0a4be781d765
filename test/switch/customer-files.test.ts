// Files without an envelope, and fixed names that hold the latest.

import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { resend } from "../../src/supervision/resend.js";
import { startCentre, watched, written } from "../support/centre.js";
import { bytes, until } from "../support/scratch.js";
import { bufr, dayTime, envelope, NL } from "../support/traffic.js";

const T = dayTime();
const XML = '<?xml version="1.0"?>\n<report>fog</report>\n';
const GRIB2 = "GRIB\0\0\0\x02\0\0\0\0\0\0\0\x18\x03\x01\xff\xfe7777";
const gzip = (text) => gzipSync(bytes(text)).toString("latin1");
const start = (out) =>
  startCentre({
    links: { inbox: watched("in"), out: written("out", out) },
    routes: "heading * * -> out\nfile * -> out\n",
  });
const filesOf = async (centre, count) => {
  await until(() => centre.finished("out").length === count);
  return Object.fromEntries(centre.finished("out").map((name) => [name, centre.read("out", name)]));
};

test("without the envelope, each kind of content is a usable file with its extension", async () => {
  const centre = await start({ envelope: false, template: "{ttaaii}.{type}" });
  const texts = {
    ISMN01: `${bufr()}\0\0`,
    ISMN02: "NIL",
    HHXA50: GRIB2,
    LACI31: `${NL}${XML}`,
    LTCI31: gzip(XML),
    SMCI01: `AAXX${NL}54511 NIL=`,
  };
  const batch = Object.entries(texts).map(([ttaaii, text]) => envelope("001", `${ttaaii} BABJ ${T}`, text));
  centre.put("in/batch", batch.join(""));
  expect(await filesOf(centre, 6)).toEqual({
    "ISMN01.bufr": bufr(),
    "ISMN02.txt": "NIL",
    "HHXA50.grib2": GRIB2,
    "LACI31.xml": XML,
    "LTCI31.xml.gz": gzip(XML),
    "SMCI01.txt": texts.SMCI01,
  });
});

test.each(["none", "gzip"])("a bulletin under its own name loses only its envelope; compress: %s", async (compress) => {
  const centre = await start({ envelope: false, compress });
  const stem = (ttaaii) => `A_${ttaaii}RJTD${T}_C_RJTD_------${T}--`;
  const sent = [
    ["ISMN01", "bin", envelope("001", `ISMN01 RJTD ${T}`, bufr("1")), "bufr", bufr("1")],
    ["ISMN02", "bin.gz", gzip(envelope("002", `ISMN02 RJTD ${T}`, bufr("2"))), "bufr", bufr("2")],
    ["ISMN03", "BIN", bufr("3"), "BUFR", bufr("3")],
    ["LAJP31", "xml", XML, "xml", XML],
    ["LAJP32", "txt", envelope("003", `LAJP32 RJTD ${T}`, XML), "xml", XML],
  ];
  for (const [ttaaii, type, content] of sent) centre.put(`in/${stem(ttaaii)}.${type}`, content);
  const files = Object.entries(await filesOf(centre, sent.length));
  const opened = (content) => (compress === "gzip" ? gunzipSync(bytes(content)).toString("latin1") : content);
  expect(files.map(([name, content]) => [name, opened(content)])).toEqual(
    sent.map(([ttaaii, , , type, content]) => [`${stem(ttaaii)}.${type}${compress === "gzip" ? ".gz" : ""}`, content]),
  );
});

test.each(["tmp", "none"])("a fixed name keeps the latest, with temporaryName: %s", async (temporaryName) => {
  const centre = await start({ envelope: false, overwrite: true, template: "latest.txt", temporaryName });
  const ends = async (id) => (await centre.store.deliveries([id])).filter(({ settledAt }) => settledAt);
  let count = 0;
  const send = async (hoursAgo, text) => {
    centre.put(`in/${++count}`, envelope("001", `SMCI01 BABJ ${dayTime(now - hoursAgo * 3_600_000)}`, text));
    await until(async () => (await ends(count)).length === 1);
    return centre.read("out/latest.txt");
  };
  const now = Date.now();
  expect([await send(6, "FIRST"), await send(3, "NEXT"), await send(3, "CORRECTED")]).toEqual([
    "FIRST",
    "NEXT",
    "CORRECTED",
  ]);
  await centre.restart();
  expect(await send(9, "LATE")).toBe("CORRECTED");
  await resend(centre.parts, { ids: [2] }, { by: "test" });
  await until(async () => (await ends(2)).length === 2);
  const skipped = { state: "expired", note: "not written: item 3 is newer, and has the name latest.txt" };
  expect([...(await ends(2)), ...(await ends(4))]).toMatchObject([{ state: "delivered" }, skipped, skipped]);
  expect(await filesOf(centre, 1)).toEqual({ "latest.txt": "CORRECTED" });
  expect((await centre.status()).alarms).toEqual([]);
  // A date that lies ahead does not hold the name.
  expect([await send(-12, "MISDATED"), await send(-1, "AFTER")]).toEqual(["MISDATED", "AFTER"]);
});

test("a large file that is overtaken by a newer small one does not replace it", async () => {
  const centre = await start({ overwrite: true, template: "latest.dat", bandwidth: "300kB/s" });
  centre.put("in/old.dat", Buffer.alloc(600_000, 0xfe));
  await until(async () => (await centre.items()).length === 1);
  centre.put("in/new.dat", "NEW");
  await until(async () => (await centre.store.deliveries([1, 2])).filter(({ settledAt }) => settledAt).length === 2);
  expect([centre.list("out"), centre.read("out/latest.dat")]).toEqual([["latest.dat"], "NEW"]);
});

test.each([{ envelope: false }, { overwrite: true }])("%o is refused for batches", async (setting) => {
  await expect(start({ pack: "batch", ...setting })).rejects.toThrow('remove this, or "pack: batch"');
});
