// The database's layout. A released migration is never edited: add another.
// Upgrades roll, so it must leave the statements of the release before it working.
// The tables that SQLite has too keep the same columns in the same order, which `migrate` relies on.

import type { Sql } from "./connection.js";
import { type Database, SCHEMA } from "./database.js";

/** "GTSW". Every transaction that writes holds this advisory lock. */
export const WRITE_LOCK = 0x47545357;

/** Queues turn their rows over many times a second, whatever their size. */
const CHURNS = "WITH (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 5000)";

const MIGRATIONS: readonly string[] = [
  `CREATE TABLE counters (last_item bigint NOT NULL, last_run bigint NOT NULL);
   INSERT INTO counters VALUES (0, 0);

   CREATE TABLE items (
     id bigint PRIMARY KEY,
     received_at bigint NOT NULL,
     filed_at bigint NOT NULL,
     fate text NOT NULL,
     priority int NOT NULL,
     kind text NOT NULL,
     size bigint NOT NULL,
     source text,
     number text,
     heading text COLLATE "C",
     name text COLLATE "C",
     arrived_as text,
     cause bigint,
     reason text,
     rules text,
     problems text,
     large_key text,
     content bytea,
     original bytea
   );
   CREATE INDEX ON items (heading) WHERE heading IS NOT NULL;
   CREATE INDEX ON items USING brin (received_at);
   CREATE INDEX ON items (id) INCLUDE (name) WHERE name IS NOT NULL;
   CREATE INDEX ON items (cause) WHERE cause IS NOT NULL;
   CREATE INDEX ON items (fate, filed_at, id) WHERE fate <> 'routed';
   CREATE INDEX ON items (large_key) WHERE large_key IS NOT NULL;

   CREATE TABLE findings (
     item bigint PRIMARY KEY,
     formats text NOT NULL,
     stations text NOT NULL,
     invalid int NOT NULL,
     problems text NOT NULL
   );

   CREATE TABLE sightings (
     item bigint PRIMARY KEY,
     hash int NOT NULL,
     fingerprint text NOT NULL,
     seen_at bigint NOT NULL,
     source text,
     number text,
     covered text NOT NULL,
     copies int NOT NULL
   );
   CREATE INDEX ON sightings (hash);

   CREATE TABLE runs (
     id bigint PRIMARY KEY,
     link text COLLATE "C" NOT NULL,
     state text COLLATE "C" NOT NULL,
     priority int NOT NULL,
     large int NOT NULL,
     rank int NOT NULL,
     position bigint NOT NULL,
     first_item bigint NOT NULL,
     count int NOT NULL,
     offsets text,
     serial bigint,
     number int,
     digits int,
     repeat int NOT NULL,
     attempts int NOT NULL,
     queued_at bigint NOT NULL,
     sent_at bigint,
     last_sent_at bigint,
     settled_at bigint,
     note text,
     last_item bigint NOT NULL
   ) ${CHURNS};
   CREATE INDEX ON runs (link, state, rank, position, first_item) WHERE state IN ('queued', 'sending', 'setAside');
   CREATE INDEX ON runs (link, rank, position, first_item) WHERE state = 'queued' AND large = 1;
   CREATE INDEX ON runs (first_item);
   CREATE INDEX ON runs (link, serial) WHERE serial IS NOT NULL;

   -- Runs are only ever inserted and deleted.
   CREATE TABLE tallies (
     link text COLLATE "C", state text COLLATE "C", rank int, priority int, count bigint NOT NULL,
     PRIMARY KEY (link, state, rank, priority)
   ) WITH (fillfactor = 30);
   CREATE FUNCTION tally() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
     INSERT INTO ${SCHEMA}.tallies AS old_tally
       SELECT link, state, rank, priority, sum(count) * TG_ARGV[0]::int FROM changed
         WHERE state IN ('queued', 'sending', 'setAside') GROUP BY 1, 2, 3, 4
       ON CONFLICT (link, state, rank, priority) DO UPDATE SET count = old_tally.count + excluded.count;
     RETURN NULL;
   END $$;
   CREATE TRIGGER tally_up AFTER INSERT ON runs REFERENCING NEW TABLE AS changed EXECUTE FUNCTION tally('1');
   CREATE TRIGGER tally_down AFTER DELETE ON runs REFERENCING OLD TABLE AS changed EXECUTE FUNCTION tally('-1');

   CREATE TABLE circuits (link text PRIMARY KEY, serial bigint NOT NULL, number int, digits int, exposed_from bigint);
   CREATE TABLE journal (name text, id bigint, at bigint NOT NULL, value text NOT NULL, PRIMARY KEY (name, id));
   CREATE TABLE records (collection text, key text COLLATE "C", value text NOT NULL, PRIMARY KEY (collection, key));

   -- "spooler" is the process that is still writing or offering it.
   CREATE TABLE large_files (key text PRIMARY KEY, spooler text, is_doomed boolean NOT NULL DEFAULT false);
   CREATE INDEX ON large_files (key) WHERE spooler IS NOT NULL OR is_doomed;
   CREATE TABLE chunks (key text REFERENCES large_files ON DELETE CASCADE, place int, data bytea NOT NULL, PRIMARY KEY (key, place));
   ALTER TABLE chunks ALTER data SET STORAGE EXTERNAL;

   CREATE TABLE nodes (name text PRIMARY KEY, instance text NOT NULL, state text NOT NULL, seen_at timestamptz NOT NULL);
   CREATE TABLE leases (job text PRIMARY KEY, node text NOT NULL);
   -- Written every second, and of no use after a failover.
   CREATE UNLOGGED TABLE reports (node text PRIMARY KEY, report text NOT NULL);`,

  `ALTER TABLE runs ADD COLUMN expires_at bigint, ADD COLUMN expiries text;
   CREATE INDEX ON runs (expires_at) WHERE expires_at IS NOT NULL;

   CREATE TABLE events (item bigint, place int, at bigint NOT NULL, value text NOT NULL, PRIMARY KEY (item, place));
   CREATE TABLE origins (item bigint, relation text, origin bigint, PRIMARY KEY (item, relation, origin));
   CREATE INDEX ON origins (origin, item);
   CREATE TABLE attributes (item bigint PRIMARY KEY, value text NOT NULL);`,
];

/** Safe when several nodes start together: they take turns, and the later ones find nothing to do. */
export async function migrate(database: Database, migrations: readonly string[] = MIGRATIONS): Promise<void> {
  if ((await versionOf(database, migrations.length)) === migrations.length) return;
  const connection = await database.connect({ settings: "SET statement_timeout = 0", deadlineMs: 0 });
  try {
    await connection.script(`BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(${WRITE_LOCK})`);
    const version = await versionOf(connection, migrations.length);
    if (version === 0) {
      const [found] = await connection.rows("SELECT FROM pg_namespace WHERE nspname = $1", [SCHEMA]);
      if (!found) await connection.script(`CREATE SCHEMA ${SCHEMA}`);
      await connection.script("CREATE TABLE format (version int NOT NULL); INSERT INTO format VALUES (0)");
    }
    for (const migration of migrations.slice(version)) await connection.script(migration);
    await connection.script(`UPDATE format SET version = ${migrations.length}; COMMIT`);
  } finally {
    await connection.end();
  }
}

async function versionOf(sql: Sql, newest: number): Promise<number> {
  const [facts] = await sql.rows<{ encoding: string; exists: boolean }>(
    `SELECT current_setting('server_encoding') AS encoding,
       EXISTS (SELECT FROM pg_tables WHERE schemaname = $1 AND tablename = 'format')`,
    [SCHEMA],
  );
  if (facts?.encoding !== "UTF8")
    throw new Error(`the database's encoding is ${facts?.encoding}; create it with ENCODING 'UTF8'`);
  const [{ version = 0 } = {}] = facts.exists ? await sql.rows<{ version: number }>("SELECT version FROM format") : [];
  if (version > newest)
    throw new Error(`the database's format is version ${version}, and this release reads up to ${newest}; upgrade`);
  return version;
}
