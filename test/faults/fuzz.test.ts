// Every parser gets its own samples back, mutated. It may refuse them, but only in the way that it says it does.

import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { ConfigError, loadSettings } from "../../src/config/load.js";
import { acknowledgedHeading, readAddressed, readStatements } from "../../src/message/addressed/addressed.js";
import { readNumberList } from "../../src/message/addressed/number-list.js";
import { readReply } from "../../src/message/addressed/reply.js";
import { readQuery, readWanted } from "../../src/message/addressed/selection.js";
import { describeHeading } from "../../src/message/designators/describe.js";
import { readMessage } from "../../src/message/envelope.js";
import { FrameReader } from "../../src/message/frames.js";
import { nameFromBytes, nameToBytes } from "../../src/message/name-bytes.js";
import { variantName } from "../../src/message/names/build.js";
import { checkName } from "../../src/message/names/check.js";
import { explainName } from "../../src/message/names/explain.js";
import { headingInName } from "../../src/message/names/heading-in-name.js";
import { parseName } from "../../src/message/names/parse.js";
import { loadTables } from "../../src/routing/load.js";
import { readSearchPattern } from "../../src/supervision/search-pattern.js";
import { mutants } from "../support/mutants.js";
import { bytes, Scratch } from "../support/scratch.js";
import { bufr, envelope, frame, lines, record } from "../support/traffic.js";
import { unpack } from "../support/unpack.js";

const H = "SMCI01 BABJ 211200";
const MESSAGES = [
  envelope("001", H, "A="),
  envelope(
    "002",
    "BMRR01 BABJ 211200",
    lines("RJTD", "SQN 998-001/005=", `AHD ${H} RR/=`, "GET SM//// //// 010000-020000="),
  ),
  envelope("003", "BIDA01 BABJ 211200", lines("RJTD", H, bufr())),
  envelope("004", "BMBB01 BABJ 211200", lines("RJTD", `QSL ${H}`)),
];

test("frames, envelopes and addressed messages", () => {
  for (const data of mutants([...MESSAGES, frame("001", H, "A=").repeat(3)])) {
    const { frames, damage } = new FrameReader(1000).push(data);
    expect(frames.reduce((sum, { message }) => sum + message.length, damage?.bytes.length ?? 0)).toBeLessThanOrEqual(
      data.length,
    );
    const bulletin = readMessage(data);
    if (!bulletin) continue;
    expect(describeHeading(bulletin.heading).summary).not.toBe("");
    const addressed = readAddressed(bulletin.heading, bulletin.text);
    acknowledgedHeading(addressed);
    readReply(addressed.body);
    for (const line of readStatements(addressed.body)) {
      expect(line).toMatch(/^[ -~]+$/);
      expect(readNumberList(line.slice(4), 3)?.length ?? 0).toBeLessThanOrEqual(1000);
      for (const selection of [readWanted(line.slice(4), 0), readQuery(line, 0)])
        selection?.selects(bulletin.heading, 0);
    }
  }
});

test("containers account for every file", async () => {
  const batch = MESSAGES.map((message) => record("00", message)).join("");
  const samples = [
    batch,
    MESSAGES.join("\n"),
    `ZCZC 001\n${H}\nA=\nNNNN\nZCZC\n${H}\n${bufr()}\nNNNN`,
    `****0000000022****\n${H}\nA=\n`,
    gzipSync(bytes(batch)),
  ];
  for (const data of mutants(samples)) {
    const { bulletins, unreadable, isFile, damage } = await unpack(data, "BABJ00000001.a");
    if (bulletins + unreadable === 0 && !isFile && damage.length === 0)
      expect(data.toString("latin1")).toMatch(/^[\0-\x20]*(?:$|0{8}|\*{4}0{10})/);
  }
});

test("names", () => {
  const samples = [
    "Z_SURF_I_54511_20261221120000_O_AWS-FTM_C+BEPK.TXT.gz",
    "A_SMCI01BABJ211200CCA_C_BABJ_------2112----.txt",
    "BABJ00000001.ua",
    "SMCI01_BABJ_211200_RRA",
  ];
  for (const data of mutants(samples)) {
    const name = nameFromBytes(data.subarray(0, 255));
    expect(nameToBytes(name).equals(data.subarray(0, 255))).toBe(true);
    expect(variantName(name, 7)).not.toBe(name);
    readSearchPattern(name);
    const fields = parseName(name);
    if (fields)
      for (const use of [() => checkName(name, fields), () => explainName(fields), () => headingInName(fields, 0)])
        use();
  }
});

test("routing tables", () => {
  const links = [{ name: "a", centre: "RJTD", receives: true, out: { type: "directory", carriesFiles: true } }];
  const sample =
    'group g = a\nheading S[!MI]C?* * from=g kind=text,bufr -> g priority=1\ndeny file "*_O_*" -> a\ncentre E* -> a\ninclude other\n';
  for (const data of mutants([sample], 0.5)) {
    const { table, diagnostics } = loadTables(["/main"], { centre: "BABJ", links, read: () => data.toString() });
    expect(table.route({ from: null, kind: "file", heading: null, name: "x", fields: null }).links.length).toBeLessThan(
      2,
    );
    for (const { message } of diagnostics) expect(message).not.toMatch(/[\0-\x1f]/);
  }
});

test("the configuration", () => {
  const scratch = new Scratch();
  scratch.put("r", "");
  const sample =
    "centre: BABJ\nroutes: [r]\nexpect: [{ heading: S*, hours: 0 }]\nlinks:\n  a: &a\n    in: { type: socket, listen: '[::1]:1', allow: 10.0.0.0/8 }\n    out: { type: ftp, host: h, user: u, password: p, path: /, template: '{dd}/{name}' }\n";
  for (const data of mutants([sample], 0.1)) {
    try {
      loadSettings(scratch.put("switch.yaml", data), { environment: {} });
    } catch (thrown) {
      expect(thrown).toBeInstanceOf(ConfigError);
    }
  }
});
