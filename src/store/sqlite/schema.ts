// The database's layout. A released migration is never edited: add another.

import type { Database } from "better-sqlite3";

const MIGRATIONS: readonly string[] = [
  `CREATE TABLE items (
     id INTEGER PRIMARY KEY,
     received_at INTEGER NOT NULL,
     filed_at INTEGER NOT NULL, -- when it got its present fate
     fate TEXT NOT NULL,
     priority INTEGER NOT NULL,
     kind TEXT NOT NULL,
     size INTEGER NOT NULL,
     source TEXT,
     number TEXT,
     heading TEXT,
     name TEXT,
     arrived_as TEXT,
     cause INTEGER,
     reason TEXT,
     rules TEXT,
     problems TEXT,
     large_key TEXT,
     content BLOB,
     original BLOB
   );
   -- Blocks of 4096 keep the pages that a commit dirties few, however large the index grows.
   CREATE INDEX items_by_label ON items (id >> 12, heading, fate, source, number);
   CREATE INDEX items_by_name ON items (id >> 12, name) WHERE name IS NOT NULL;
   CREATE INDEX items_by_cause ON items (cause) WHERE cause IS NOT NULL;
   CREATE INDEX items_waiting ON items (fate, filed_at)
     WHERE fate = 'unrouted' OR fate = 'quarantined' OR fate = 'unread' OR fate = 'pending';
   CREATE INDEX items_by_large_key ON items (large_key) WHERE large_key IS NOT NULL;

   CREATE TABLE findings (
     item INTEGER PRIMARY KEY,
     formats TEXT NOT NULL,
     stations TEXT NOT NULL,
     invalid INTEGER NOT NULL,
     problems TEXT NOT NULL
   );

   -- Searched through a hash table in memory: an index on random keys would dirty a page for every message.
   CREATE TABLE sightings (
     item INTEGER PRIMARY KEY,
     hash INTEGER NOT NULL,
     fingerprint TEXT NOT NULL,
     seen_at INTEGER NOT NULL,
     source TEXT,
     number TEXT,
     covered TEXT NOT NULL,
     copies INTEGER NOT NULL
   );

   CREATE TABLE runs (
     id INTEGER PRIMARY KEY,
     link TEXT NOT NULL,
     state TEXT NOT NULL,
     priority INTEGER NOT NULL,
     large INTEGER NOT NULL,
     rank INTEGER NOT NULL,
     position INTEGER NOT NULL,
     first_item INTEGER NOT NULL,
     count INTEGER NOT NULL,
     offsets TEXT, -- JSON, from first_item; NULL if the items are consecutive
     serial INTEGER,
     number INTEGER,
     digits INTEGER,
     repeat INTEGER NOT NULL,
     attempts INTEGER NOT NULL,
     queued_at INTEGER NOT NULL,
     sent_at INTEGER,
     last_sent_at INTEGER,
     settled_at INTEGER,
     note TEXT,
     last_item INTEGER NOT NULL
   );
   CREATE INDEX runs_open ON runs (link, state, rank, position, first_item)
     WHERE state = 'queued' OR state = 'sending' OR state = 'setAside';
   CREATE INDEX runs_large ON runs (link, rank, position, first_item) WHERE state = 'queued' AND large = 1;
   CREATE INDEX runs_by_item ON runs (first_item, last_item, link, state, number, count);
   CREATE INDEX runs_by_serial ON runs (link, serial) WHERE serial IS NOT NULL;

   CREATE TABLE circuits (
     link TEXT PRIMARY KEY,
     serial INTEGER NOT NULL,
     number INTEGER,
     digits INTEGER,
     exposed_from INTEGER
   ) WITHOUT ROWID;

   CREATE TABLE journal (
     name TEXT NOT NULL,
     id INTEGER NOT NULL,
     at INTEGER NOT NULL,
     value TEXT NOT NULL,
     PRIMARY KEY (name, id)
   );

   CREATE TABLE records (
     collection TEXT NOT NULL,
     key TEXT NOT NULL,
     value TEXT NOT NULL,
     PRIMARY KEY (collection, key)
   ) WITHOUT ROWID;`,

  `ALTER TABLE runs ADD COLUMN expires_at INTEGER; -- when the first of its deliveries is to expire, while it is queued
   ALTER TABLE runs ADD COLUMN expiries TEXT;
   CREATE INDEX runs_by_expiry ON runs (expires_at) WHERE expires_at IS NOT NULL;

   CREATE TABLE events (
     item INTEGER NOT NULL,
     place INTEGER NOT NULL, -- from 1, in the order of recording
     at INTEGER NOT NULL,
     value TEXT NOT NULL,
     PRIMARY KEY (item, place)
   ) WITHOUT ROWID;

   CREATE TABLE origins (
     item INTEGER NOT NULL,
     relation TEXT NOT NULL, -- 'copy' if the origin is the item's first copy, 'source' if the item was made from it
     origin INTEGER NOT NULL,
     PRIMARY KEY (item, relation, origin)
   ) WITHOUT ROWID;
   CREATE INDEX origins_by_origin ON origins (origin, item);

   CREATE TABLE attributes (
     item INTEGER PRIMARY KEY,
     value TEXT NOT NULL -- a JSON object
   );`,
];

/** "GTSW" */
const APPLICATION_ID = 0x47545357;

/** Refuses a database that this release cannot read. It writes nothing. */
export function versionOf(db: Database, migrations: readonly string[] = MIGRATIONS): number {
  const version = db.pragma("user_version", { simple: true }) as number;
  const isEmpty = db.prepare("SELECT count(*) FROM sqlite_schema").pluck().get() === 0;
  if (!isEmpty && db.pragma("application_id", { simple: true }) !== APPLICATION_ID) {
    throw new Error("it is another program's database");
  }
  if (version > migrations.length) {
    throw new Error(`its format is version ${version}, and this release reads up to ${migrations.length}; upgrade`);
  }
  return version;
}

export function migrate(db: Database, migrations: readonly string[] = MIGRATIONS): void {
  const version = versionOf(db, migrations);
  db.pragma("journal_mode = WAL");
  db.pragma("synchronous = FULL");
  if (version === migrations.length) return;
  db.transaction(() => {
    for (const migration of migrations.slice(version)) db.exec(migration);
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${migrations.length}`);
  }).immediate();
}
