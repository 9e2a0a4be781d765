import { gunzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { ReleasedCentre, recorded, recordedJson, releases } from "../releases/centre.js";
import { expectMetrics, expectToCarryOn, expectWhole, unpackSqlite } from "../releases/upgrade.js";
import { usePostgres } from "../support/postgres.js";

const postgres = usePostgres();

describe.each(releases())("release %s", (release) => {
  test("its PostgreSQL store opens whole, and the node carries on with the same metrics", async () => {
    const facts = recordedJson(release, "postgres");
    const address = await postgres.newDatabase();
    await postgres.query(address, gunzipSync(recorded(release, "postgres.sql.gz")).toString());
    const centre = await new ReleasedCentre().setUp(address);
    await expectWhole(centre, facts);
    await expectToCarryOn(centre, facts);
    await expectMetrics(centre, facts);
  });

  test("its SQLite store migrates to PostgreSQL without this build having run on it, and is only read", async () => {
    const facts = recordedJson(release, "sqlite");
    const centre = await new ReleasedCentre().setUp(await postgres.newDatabase());
    unpackSqlite(release, centre);
    const before = centre.read("data/switch.db");
    const { code, stderr } = await centre.command("migrate");
    expect(code, stderr).toBe(0);
    expect(centre.read("data/switch.db") === before).toBe(true);
    await expectWhole(centre, facts);
    await expectToCarryOn(centre, facts);
  });
});
