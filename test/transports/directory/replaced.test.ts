import { mkdirSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { Centre, watched, written } from "../../support/centre.js";
import { until } from "../../support/scratch.js";

const CHANGES = {
  "moved away and made anew": ({ path }) => [
    renameSync(path("real"), path("old")),
    mkdirSync(path("real/sub"), { recursive: true }),
  ],
  "removed and made anew": ({ path }) => [
    rmSync(path("real"), { recursive: true }),
    mkdirSync(path("real/sub"), { recursive: true }),
  ],
  "given a new sub-folder of the same name": ({ path }) => [
    rmSync(path("real/sub"), { recursive: true }),
    mkdirSync(path("real/sub")),
  ],
  "a link that is pointed elsewhere": ({ path }) => {
    mkdirSync(path("other/sub"), { recursive: true });
    symlinkSync("other", path("next"));
    renameSync(path("next"), path("in"));
  },
};

// With an hour between scans, only events can bring the files in.
test.each(Object.entries(CHANGES))("a watched folder that is %s is watched again", async (_, change) => {
  const centre = new Centre();
  mkdirSync(centre.path("real/sub"), { recursive: true });
  symlinkSync("real", centre.path("in"));
  const links = { inbox: watched("in", { scan: "1h", subfolders: true }), out: written("out") };
  await (await centre.configure({ links, routes: "file * -> out\n" })).start();
  const passes = async (name) => {
    centre.put(`in/sub/${name}`, name);
    await until(() => centre.finished("out").includes(name) && centre.list("in/sub").length === 0);
  };
  for (const name of "abc") await passes(name);
  change(centre);
  for (const name of "defg") await passes(name);
  expect(centre.finished("out").join("")).toBe("abcdefg");
});
