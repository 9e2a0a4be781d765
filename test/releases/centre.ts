// The centre whose store is recorded for each release. It is set up alike for recording and for the upgrade tests.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { watched, written } from "../support/centre.js";
import { neighbour } from "../support/peers.js";
import { Process } from "../support/program.js";
import { lines } from "../support/traffic.js";

export const RECORDED = new URL("recorded/", import.meta.url);
export const releases = () => readdirSync(RECORDED);
export const recorded = (release, name) => readFileSync(new URL(`${release}/${name}`, RECORDED));
export const recordedJson = (release, name) => JSON.parse(gunzipSync(recorded(release, `${name}.json.gz`)).toString());

/** Every recording is made on this day, by the switch's clock. */
export const RECORDING_STARTS = Date.parse("2024-06-15T12:10:00Z");
export const USER = { user: "duty", password: "made-up password" };
export const RADAR = {
  name: "Z_RADA_I_Z9010_20240615120000_O_DOR_SA_CAP.BIN",
  content: "\x00\xffradar".repeat(50_000),
};
export const synop = (ii) => [`SMJP${ii} RJTD 151200`, lines("AAXX 15124", `476${ii} 32970 03602 10212=`)];
export const metar = (ii) => [`SACI${ii} BABJ 151200`, `METAR ZBAA 151200Z 180${ii}MPS CAVOK 25/12 Q1008=`];
export const warning = (ii) => [`WTPQ${ii} RJTD 151200`, `MADE-UP TYPHOON WARNING ${ii}=`];

const ROUTES = `
heading SM* RJTD -> seoul archive
heading W* RJTD -> seoul
heading SA* * -> hanoi
heading FT* * -> tokyo
heading IU* BABJ -> archive
file Z_RADA_* -> radar priority=4
file *.png -> tokyo
`;

export class ReleasedCentre extends Process {
  /** Tokyo works, Seoul is down, and the line to Hanoi breaks. `store` is a PostgreSQL address, if there is one. */
  async setUp(store) {
    this.tokyo = await neighbour({ centre: "RJTD", sequence: { digits: 5 } });
    this.seoul = await neighbour({ centre: "RKSL", isListening: false });
    this.hanoi = await neighbour({ centre: "VNNN", isListening: false });
    const links = {
      tokyo: this.tokyo.link,
      seoul: this.seoul.link,
      hanoi: this.hanoi.link,
      stations: watched("in", { convert: "amdar-bufr" }),
      archive: written("archive"),
      radar: written("radar"),
    };
    // The room on the machine that runs the tests must raise no alarm.
    return this.configure({ ...(store && { store, node: "a" }), alarms: { diskFree: "1MB" }, links, routes: ROUTES });
  }

  /** Starts the switch with its clock set to this time. */
  startAt(timeMs) {
    const pretend = new URL("pretend.mjs", import.meta.url);
    return this.start(["env", `CLOCK_BEHIND_MS=${Date.now() - timeMs}`, `NODE_OPTIONS=--import=${pretend}`]);
  }

  async get(path) {
    const reply = await this.api(path);
    if (!reply.ok) throw new Error(`${path}: ${await reply.text()}`);
    return reply.json();
  }

  async act(method, path, body = {}) {
    const headers = { authorization: `Bearer ${this.read("data/token").trim()}`, "content-type": "application/json" };
    const reply = await fetch(this.url(`/api/v1/${path}`), { method, headers, body: JSON.stringify(body) });
    if (!reply.ok) throw new Error(`${method} ${path}: ${await reply.text()}`);
  }

  /** What a supervisor can read of the store. */
  async readings() {
    const status = await this.status();
    const found = (await this.command("find", "--limit", "500", "--json")).json().items;
    const items = {};
    for (const { id } of found) {
      const content = Buffer.from(await (await this.api(`items/${id}/content`)).arrayBuffer());
      items[id] = { ...(await this.get(`items/${id}`)), sha256: createHash("sha256").update(content).digest("hex") };
    }
    const queues = Object.entries(status.links).map(([name, { queued, queuedByPriority, setAside, held }]) => [
      name,
      { queued, queuedByPriority, setAside, held },
    ]);
    const { quarantined, unrouted, unread } = status;
    return {
      items,
      queues: Object.fromEntries(queues),
      waiting: { quarantined, unrouted, unread },
      alarms: status.alarms.filter(({ acknowledgedAt }) => acknowledgedAt),
      users: await this.get("users"),
      audit: await this.get("audit"),
    };
  }
}
