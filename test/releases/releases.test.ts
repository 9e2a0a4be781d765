import { describe, expect, test } from "vitest";
import { ReleasedCentre, recordedJson, releases } from "./centre.js";
import { interfaceOf } from "./interface.js";
import { expectMetrics, expectToCarryOn, expectWhole, unpackSqlite } from "./upgrade.js";

test("no command, flag, configuration key, route or field of any release has gone", { timeout: 300_000 }, async () => {
  const centre = await new ReleasedCentre().setUp();
  const offered = await interfaceOf(await centre.start());
  for (const release of releases()) {
    for (const [part, names] of Object.entries(recordedJson(release, "interface"))) {
      const gone = names.filter((name) => !offered[part].includes(name));
      expect.soft(gone, `gone from the ${part} of ${release}`).toEqual([]);
    }
  }
});

describe.each(releases())("release %s", (release) => {
  test("its SQLite store opens whole, and the switch carries on with the same metrics", async () => {
    const facts = recordedJson(release, "sqlite");
    const centre = await new ReleasedCentre().setUp();
    unpackSqlite(release, centre);
    await expectWhole(centre, facts);
    await expectToCarryOn(centre, facts);
    await expectMetrics(centre, facts);
  });
});
