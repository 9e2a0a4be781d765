import { expect, test } from "vitest";
import { Process } from "../support/program.js";

const CATALOGUE = '20260304\r\n"SMCI01 BABJ","BABJ","RJTD"\r\n"SMCI01 BABJ","EDZW"\r\n';
const CONFIG = `centre: BABJ
routes: [main.routes]
links:
  tokyo: { centre: RJTD, out: { type: directory, path: tokyo } }
  offenbach: { centre: EDZW, in: { type: directory, path: offenbach } }
`;

test("a catalogue becomes the first table of a configuration, and overwrites nothing", async () => {
  const centre = new Process();
  centre.put("switch.yaml", CONFIG);
  centre.put("old.txt", Buffer.from(`\ufeff${CATALOGUE}`, "utf16le"));
  const importing = () => centre.command("import", "old.txt", "--output", "main.routes");
  expect(await importing()).toMatchObject({ code: 0, stdout: "Wrote main.routes\n", stderr: "" });
  const linksOf = async (...more) =>
    (await centre.command("route", "SMCI01 BABJ 010000", "--json", ...more)).json().links;
  expect(await linksOf()).toEqual(["tokyo"]);
  expect(await linksOf("--from", "offenbach")).toEqual([]);
  expect(await importing()).toMatchObject({ code: 1, stderr: expect.stringContaining("is there already") });
});

test("with no configuration, links are named after circuits, and the file's name tells our centre", async () => {
  const centre = new Process();
  centre.put("BABJROCA.TXT", CATALOGUE);
  expect((await centre.command("import", "BABJROCA.TXT")).stdout).toBe(`# Imported from BABJROCA.TXT
# The configuration needs these links:
#   edzw rjtd

heading SMCI01 BABJ -> rjtd
deny heading SMCI01 BABJ from=edzw -> rjtd
`);
});

test("what Sundew's table loses is listed, and the import still succeeds", async () => {
  const centre = new Process();
  centre.put("pxRouting.conf", "include more.conf\n");
  centre.put("more.conf", "# Surface\nkey SMCN01_CWAO tokyo 5\n");
  const result = await centre.command("import", "pxRouting.conf", "--json");
  expect([result.code, result.json()]).toMatchObject([
    0,
    {
      table: expect.stringContaining("\nheading SMCN01 CWAO -> tokyo priority=4\n"),
      links: ["tokyo"],
      untranslated: [{ file: "more.conf", line: 2, text: "key SMCN01_CWAO tokyo 5" }, { line: 0 }],
    },
  ]);
  expect(result.stderr).toMatch(/^more\.conf:2: priority 5 becomes 4/);
});

test.each([
  [["notes.txt"], "notes.txt is neither a routing catalogue"],
  [["roca.txt", "--format", "sundew"], "roca.txt is not a Sundew"],
  [["roca.txt", "--format", "afd"], "--format must be catalogue or sundew"],
  [["gone.txt"], "cannot read gone.txt: no such file"],
])("import %j is bad usage", async (words, message) => {
  const centre = new Process();
  centre.put("notes.txt", "Dear colleagues,\n");
  centre.put("roca.txt", CATALOGUE);
  expect(await centre.command("import", ...words)).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("each missing link is one error, and the printed stubs mend them all", async () => {
  const centre = new Process();
  const headings = Array.from(
    { length: 1500 },
    (_, at) => `SM${"ABCDEFGHIJKLMNO"[Math.floor(at / 100)]}A${String(at % 100).padStart(2, "0")}`,
  );
  centre.put("switch.yaml", CONFIG);
  centre.put(
    "old.txt",
    `${headings.map((one) => `"${one} BABJ","BABJ","RKSL","NULL"\r\n`).join("")}"SMAA00 BABJ","VHHH"\r\n`,
  );
  const [, , ...stubs] = (await centre.command("import", "old.txt", "--output", "main.routes")).stdout.split("\n");
  expect(stubs.join("\n")).toContain(
    "  vhhh:\n    centre: VHHH\n    in: { type: directory, path: spool/links/vhhh/in }\n",
  );
  const { stdout, stderr } = await centre.command("check");
  expect((stdout + stderr).match(/"\w+" is no link|[\d,]+ more places/g)).toEqual([
    '"rksl" is no link',
    "1,500 more places",
    '"null" is no link',
    "1,500 more places",
    '"vhhh" is no link',
  ]);
  centre.put("switch.yaml", CONFIG + stubs.join("\n"));
  expect(await centre.command("check")).toMatchObject({ code: 0, stderr: "" });
});
