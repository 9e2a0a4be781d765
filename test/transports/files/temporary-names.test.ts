import { expect, test } from "vitest";
import { startCentre, watched, written } from "../../support/centre.js";
import { FtpServer } from "../../support/ftp-server.js";
import { until } from "../../support/scratch.js";

const sending = (far) => startCentre({ links: { inbox: watched("in"), far }, routes: "file * -> far\n" });
const drained = (centre) =>
  until(async () => centre.list("in").length === 0 && (await centre.link("far")).queued === 0);

test.each([
  [undefined, ["STOR inbox/a.tmp", "RNTO inbox/a"]],
  ["dot", ["STOR inbox/.a", "RNTO inbox/a"]],
  ["none", ["STOR inbox/a"]],
])("temporaryName: %s", async (temporaryName, commands) => {
  const ftp = await FtpServer.start();
  const centre = await sending({ out: ftp.side({ temporaryName, template: "{from}/{name}" }) });
  centre.put("in/a", "1");
  await drained(centre);
  expect(ftp.commands.filter((command) => /^(?:STOR|RNTO)/.test(command))).toEqual(commands);
});

test("without a temporary name, half of our file is completed, the whole is not repeated, and another is kept", async () => {
  const centre = await sending(written("out", { temporaryName: "none" }));
  for (const [name, content] of Object.entries({ half: "half ", whole: "whole ours", other: "theirs" })) {
    centre.put(`out/${name}`, content);
    centre.put(`in/${name}`, `${name} ours`);
  }
  await drained(centre);
  expect(centre.list("out").map((name) => centre.read("out", name))).toEqual([
    "half ours",
    "theirs",
    "other ours",
    "whole ours",
  ]);
});

test("without a temporary name, a name that the server refuses does not hold up the queue", async () => {
  const ftp = await FtpServer.start();
  ftp.intercept = (verb, path) => verb === "STOR" && path.startsWith("bad") && "553 Not that name";
  const centre = await sending({ out: ftp.side({ temporaryName: "none" }) });
  centre.put("in/bad", "1");
  centre.put("in/good", "2");
  await drained(centre);
  expect([...ftp.files.keys()]).toEqual(["good"]);
});
