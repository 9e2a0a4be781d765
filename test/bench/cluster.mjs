// A cluster's speed beside a single switch's, and how soon a node takes over. PostgreSQL runs on the same machine.

import { PostgresServer } from "../support/postgres-server.mjs";
import {
  afterwards,
  alone,
  feedTo,
  frameOf,
  framesOf,
  listenerOn,
  liveSink,
  relay,
  SwitchProcess,
  unusedPort,
  waitFor,
} from "./rig.mjs";
import { BURST, compare, rateOf } from "./speed.mjs";

export async function startPostgres() {
  const postgres = new PostgresServer();
  afterwards(() => postgres.remove());
  return postgres.create(await unusedPort());
}

/** The link out is run by the first node. */
async function cluster(postgres, count) {
  const [store, sink, nodes] = [await postgres.newDatabase(), await liveSink(), []];
  while (nodes.length < count) {
    const port = await unusedPort();
    const config = { store, node: `node${nodes.length}`, links: { up: listenerOn(port), down: sink.link } };
    const running = await (await SwitchProcess.with(config, "heading * * -> down\n")).start();
    await waitFor(async () => (await running.api("status")).links.down.out.state === "up", 50);
    nodes.push({ running, feed: await feedTo(port) });
  }
  return { sink, nodes };
}

/** Each node is fed an equal share. */
const rateWith = (count) => async () => {
  const postgres = await startPostgres();
  const rate = async () => {
    const { sink, nodes } = await cluster(postgres, count);
    const shares = nodes.map((_, index) => framesOf((index * BURST) / count, BURST / count));
    const start = performance.now();
    for (const [index, { feed }] of nodes.entries()) feed.write(shares[index]);
    await waitFor(() => sink.count >= BURST);
    return (BURST * 1000) / (sink.lastAt - start);
  };
  const { value, ratio } = await compare(rate, rateOf(relay));
  return { perSecond: value, ratioToSqlite: ratio };
};

async function takeover() {
  const postgres = await startPostgres();
  const after = (signal) =>
    alone(async () => {
      const {
        sink,
        nodes: [owner, other],
      } = await cluster(postgres, 2);
      const start = performance.now();
      owner.running.child.kill(signal);
      afterwards(() => owner.running.child.kill("SIGKILL"));
      await waitFor(async () => (await other.running.api("status")).cluster.nodes[1].sends.length > 0, 20);
      other.feed.write(frameOf(0));
      await waitFor(() => sink.count > 0);
      return sink.lastAt - start;
    });
  return {
    afterKillMs: await after("SIGKILL"),
    afterFreezeMs: await after("SIGSTOP"),
    afterStopMs: await after("SIGTERM"),
  };
}

export const clusterBenchmarks = { oneNode: rateWith(1), twoNodes: rateWith(2), takeover };
