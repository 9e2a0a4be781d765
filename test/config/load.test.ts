import { expect, test } from "vitest";
import { loadSettings } from "../../src/config/load.js";
import { Scratch } from "../support/scratch.js";

const HEAD = "centre: babj\nroutes: main.routes\n";
const LINKS = "links:\n  a:\n    out: { type: directory, path: out }\n";

function load(yaml, routes = "heading * * -> a\n", environment = {}) {
  const scratch = new Scratch();
  scratch.put("main.routes", Buffer.from(routes));
  const file = scratch.put("switch.yaml", Buffer.from(yaml));
  try {
    return { scratch, ...loadSettings(file, { environment }) };
  } catch (thrown) {
    return { errors: thrown.message.replaceAll(`${scratch.root}/`, "").split("\n") };
  }
}

test("defaults are filled in, and paths are relative to the file", () => {
  const { config, scratch } = load(HEAD + LINKS);
  expect(config).toMatchObject({
    centre: "BABJ",
    data: scratch.path("data"),
    console: { listen: { host: "127.0.0.1", port: 8386 } },
    retention: { delivered: 86_400_000, queued: 604_800_000 },
    links: [{ name: "a", maxSize: 500_000, sequence: { digits: 3 }, out: { path: scratch.path("out") } }],
  });
});

test("the environment fills in values, also inside braces, and stays a value", () => {
  const reference = (name) => `$\{${name}}`;
  const out = `{ type: sftp, host: h, port: ${reference("PORT")}, user: 007, path: /in, password: ${reference("SECRET")}, hostKey: "SHA256:${"A".repeat(43)}" }`;
  const { config } = load(`${HEAD}links:\n  a:\n    out: ${out}\n`, undefined, { PORT: "2222", SECRET: "x }\ny: # z" });
  expect(config.links[0].out).toMatchObject({ port: 2222, user: "007", password: "x }\ny: # z" });
  expect(load(`${HEAD}data: ${reference("HOME_OF_DATA")}\n${LINKS}`).errors).toEqual([
    "switch.yaml:3: error: the environment variable HOME_OF_DATA is not set",
  ]);
});

test("every error is reported at once, with its line and a suggestion", () => {
  const yaml = `${HEAD}retenshun: {}\nlinks:\n  a:\n    sequence: { digits: 4 }\n    out: { type: sokcet }\n`;
  expect(load(yaml, "\nheading * * -> aa\n").errors).toEqual([
    'switch.yaml:3: error: retenshun: there is no such key; did you mean "retention"?',
    'switch.yaml:6: error: links.a.sequence.digits: it must be 3 or 5, not "4"',
    expect.stringMatching(/^switch.yaml:7: error: links.a.out.type: .*not "sokcet"; did you mean "socket"\?$/),
    expect.stringMatching(/^main.routes:2: error: .*"aa"/),
  ]);
});

test.each([
  ["b: {}", 'needs an "in", an "out" or both'],
  ["A: { out: { type: directory, path: x } }", "only in letter case"],
  ["b: { in: { type: socket, listen: '0.0.0.0:10001' } }", "anyone could connect"],
  ["b: { in: { type: socket, listen: '127.0.0.1:10001', allow: 10.0.0.0/33 } }", "CIDR block"],
  ["b: { in: { type: socket, listen: '127.0.0.1:8386' } }", "the console listens there"],
  ["b: { in: { type: directory, path: . } }", "its own files"],
  ["b: { in: { type: directory, path: out } }", "taken straight back in"],
  ["b: { in: { type: directory, path: in, settle: 2 } }", "a time with its unit"],
  ["b: [", "not valid YAML"],
])("%s is refused", (link, reason) => {
  expect(load(`${HEAD}${LINKS}  ${link}\n`).errors.join()).toContain(reason);
});

test("a file saved by Notepad, with tabs and full-width spaces, reads the same", () => {
  const typed = `\ufeff# 配置\r\ncentre:\u3000BABJ\u3000# 北京\r\nroutes: main.routes\r\nlinks:\r\n\ta:\r\n\t\tout:\t{ type: directory,\u3000path: 北京\u3000站 }\r\n`;
  const { config, scratch } = load(
    Buffer.from(typed, "utf16le"),
    Buffer.concat([Buffer.from("heading * * -> a # "), Buffer.of(0xb1, 0xb1)]),
  );
  expect(config).toMatchObject({ centre: "BABJ", links: [{ name: "a", out: { path: scratch.path("北京\u3000站") } }] });
});
