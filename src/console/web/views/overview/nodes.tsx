import type { VNode } from "preact";
import type { Cluster, Node } from "../../../api/shapes.js";
import { Action, ask } from "../../parts/actions.js";
import { Badge } from "../../parts/badge.js";
import { visible } from "../../parts/format.js";
import { Panel } from "../../parts/layout.js";
import { LinkName, Time } from "../../parts/references.js";
import { type Column, Table } from "../../parts/table.js";
import { send } from "../../state/api.js";
import { announce } from "../../state/notices.js";
import { words } from "../../words/dictionary.js";

const NODE_TONES = { running: "good", lost: "bad", stopped: "idle" } as const;
/** A hub's node may run hundreds of links. Filtering the table of links by the node's name shows them all. */
const MOST_LINKS = 12;

function forget(name: string): void {
  async function onSubmit(): Promise<void> {
    await send("DELETE /cluster/nodes/:name", { name });
    announce(words.cluster.forgotten(name));
  }
  ask({ title: words.cluster.forget, isDangerous: true, body: <p>{words.cluster.forgetWhat(name)}</p>, onSubmit });
}

function Links({ label, names }: { label: string; names: readonly string[] }): VNode | null {
  if (names.length === 0) return null;
  return (
    <div>
      <span class="muted">{label}</span>{" "}
      {names.slice(0, MOST_LINKS).flatMap((name, index) => [index > 0 && ", ", <LinkName key={name} name={name} />])}{" "}
      {names.length > MOST_LINKS && words.link.more(names.length - MOST_LINKS)}
    </div>
  );
}

function workOf({ sends, pulls, runsChores }: Node): VNode {
  return (
    <>
      <Links label={words.cluster.sends} names={sends} />
      <Links label={words.cluster.pulls} names={pulls} />
      {runsChores && <div title={words.cluster.backgroundTasksHint}>{words.cluster.backgroundTasks}</div>}
    </>
  );
}

function timeOf({ state, startedAt, lastSeenAt }: Node): VNode | null {
  const [label, at] = state === "running" ? [words.cluster.upSince, startedAt] : [words.cluster.lastSeen, lastSeenAt];
  if (!at) return null;
  return (
    <>
      <span class="muted">{label}</span> <Time at={at} />
    </>
  );
}

function tablesOf({ tables, tablesDiffer }: Node): VNode {
  return (
    <>
      <span class="muted">{visible(tables)}</span> {tablesDiffer && <Badge tone="warn">{words.cluster.differ}</Badge>}
    </>
  );
}

export function NodesPanel({ cluster }: { cluster: Cluster }): VNode {
  const nameOf = ({ name }: Node): VNode => (
    <>
      <strong>{name}</strong> {name === cluster.node && <span class="muted">{words.cluster.thisNode}</span>}
    </>
  );
  const forgetting = ({ name, state }: Node): VNode | false =>
    state !== "running" && <Action label={`${words.cluster.forget}…`} run={() => forget(name)} />;
  const columns: Column<Node>[] = [
    {
      title: words.field.state,
      cell: ({ state }) => <Badge tone={NODE_TONES[state]}>{words.cluster.state[state]}</Badge>,
    },
    { title: words.cluster.node, cell: nameOf },
    { title: words.cluster.host, cell: ({ host }) => visible(host) },
    { title: words.cluster.version, cell: ({ version }) => visible(version) },
    { title: words.field.time, cell: timeOf },
    { title: words.cluster.tables, cell: tablesOf },
    { title: words.cluster.jobs, look: "prose", cell: workOf },
    { title: "", look: "number", cell: forgetting },
  ];
  return (
    <Panel title={words.cluster.nodes}>
      <Table
        rows={cluster.nodes}
        columns={columns}
        keyOf={({ name }) => name}
        classOf={({ state, tablesDiffer }) => (tablesDiffer ? "warn" : NODE_TONES[state])}
        empty={null}
      />
    </Panel>
  );
}
