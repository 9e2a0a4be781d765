import { expect, test } from "vitest";
import { startCentre, watched, written } from "../../support/centre.js";
import { FtpServer } from "../../support/ftp-server.js";
import { until } from "../../support/scratch.js";

const pulling = (ftp, more) =>
  startCentre({
    links: { far: { in: ftp.side({ scan: "100ms", settle: "0s", ...more }) }, out: written("out") },
    routes: "file * -> out\n",
  });
const pushing = (ftp) =>
  startCentre({ links: { inbox: watched("in"), far: { out: ftp.side() } }, routes: "file * -> far\n" });
const contents = (centre) => centre.finished("out").map((name) => centre.read("out", name));
const scans = (ftp, count, from = ftp.count("LIST")) => until(() => ftp.count("LIST") >= from + count);

test("files are taken whatever the language of their dates", async () => {
  const ftp = await FtpServer.start();
  ftp.moreLines = ["insgesamt 12"];
  ftp.put("a", "1", "M\xc3\xa4r 31 23:50");
  ftp.put("b", "2", " 3\xd4\xc2 31 23:50");
  const centre = await pulling(ftp);
  await until(() => ftp.files.size === 0 && contents(centre).length === 2);
  expect([contents(centre), (await centre.link("far")).in.lastError]).toEqual([["1", "2"], null]);
});

test("files behind lines of an unknown form are found by name", async () => {
  const ftp = await FtpServer.start();
  ftp.line = (name, file) => `[RWCEAFMS] ${file ? "FILE" : "FOLDER"} yesterday ${name}`;
  ftp.put("a b", "1");
  ftp.put("sub/b", "2");
  const centre = await pulling(ftp, { subfolders: true });
  await until(() => contents(centre).length === 2);
  expect(centre.finished("out")).toEqual(["a b", "b"]);
});

test("a line that stays unreadable raises an alarm that quotes it, and the rest go on", async () => {
  const ftp = await FtpServer.start();
  ftp.moreLines = ["?? what \x1b is this"];
  ftp.put("a", "1");
  const centre = await pulling(ftp);
  const { message } = await until(() => centre.alarm("input-stuck"));
  expect(message).toMatch(/cannot understand a line in the listing: "\?\? what \S+ is this"/);
  expect(message).not.toContain("\x1b");
  expect(await until(() => contents(centre)[0])).toBe("1");
  ftp.moreLines = [];
  await until(async () => !(await centre.alarm("input-stuck")));
});

test("a kept file that is rewritten within its minute at the same size is fetched again", async () => {
  const ftp = await FtpServer.start();
  ftp.put("a", "one");
  const centre = await pulling(ftp, { keep: true });
  await until(() => contents(centre).length === 1);
  await centre.stop();
  ftp.put("a", "two", "Apr  1 00:10", "20260401001040");
  await centre.start();
  await until(() => contents(centre).length === 2);
  expect(contents(centre).sort()).toEqual(["one", "two"]);
});

test("a sub-folder that cannot be listed raises an alarm, and its kept files are not fetched again", async () => {
  const ftp = await FtpServer.start();
  ftp.put("sub/a", "1");
  const centre = await pulling(ftp, { keep: true, subfolders: true });
  await until(() => contents(centre).length === 1);
  ftp.intercept = (verb, path) => verb === "LIST" && path === "sub" && "450 Busy";
  expect((await until(() => centre.alarm("input-stuck"))).message).toContain('cannot list the folder "sub": 450 Busy');
  ftp.intercept = () => undefined;
  await until(async () => !(await centre.alarm("input-stuck")));
  await scans(ftp, 6);
  expect(ftp.count("RETR")).toBe(1);
});

test.each([
  ["for every file", (verb) => /SIZE|MDTM/.test(verb) && "550 No such file"],
  [
    "for their file, as not ours",
    (verb, path) => /SIZE|MDTM/.test(verb) && path === "a.dat" && "550 Permission denied",
  ],
  ["for their file, without a reason", (verb, path) => verb === "SIZE" && path === "a.dat" && "550 Failed"],
  ["as unknown", (verb) => /SIZE|MDTM/.test(verb) && "502 Not implemented"],
])("a server that refuses SIZE %s has no file overwritten", async (_, intercept) => {
  const ftp = Object.assign(await FtpServer.start(), { intercept });
  ftp.put("a.dat", "THEIRS");
  const centre = await pushing(ftp);
  centre.put("in/a.dat", "OURS");
  await until(() => ftp.count("RNTO") === 1);
  expect([...ftp.files.values()].map(({ content }) => content)).toEqual(["THEIRS", "OURS"]);
});

test.each([
  ["an ordinary server, which is not asked for a listing", () => undefined, false],
  ["a drop box that shows nothing", (verb) => /SIZE|MDTM|LIST/.test(verb) && "550 Permission denied", true],
])("a file reaches %s", async (_, intercept, isListed) => {
  const ftp = Object.assign(await FtpServer.start(), { intercept });
  (await pushing(ftp)).put("in/a.dat", "OURS");
  await until(() => ftp.files.has("a.dat"));
  expect(ftp.count("LIST") > 0).toBe(isListed);
});
