import type { VNode } from "preact";
import type { Alarm, AlarmEvent } from "../../api/shapes.js";
import { Action } from "../parts/actions.js";
import { Badge } from "../parts/badge.js";
import { visible } from "../parts/format.js";
import { Empty, Loaded, PageHead, Panel } from "../parts/layout.js";
import { LinkName, Time } from "../parts/references.js";
import { type Column, Table } from "../parts/table.js";
import { send } from "../state/api.js";
import { href } from "../state/place.js";
import { OFTEN_MS, useResource } from "../state/resource.js";
import { useStatus } from "../state/status.js";
import { words } from "../words/dictionary.js";

const EVENT_TONES = { raised: "bad", acknowledged: "warn", cleared: "good" } as const;
const REMEDY_PAGES: Partial<Record<Alarm["kind"], keyof typeof words.page>> = {
  quarantine: "quarantine",
  missing: "expected",
  unanswered: "requests",
  "no-next-hop": "routing",
  "node-down": "overview",
  "tables-differ": "overview",
};

function whereToLook({ kind, link }: Alarm): VNode | undefined {
  const page = REMEDY_PAGES[kind];
  return link ? <LinkName name={link} /> : page && <a href={href(page)}>{words.page[page]}</a>;
}

function acknowledgement({ id, acknowledgedBy }: Alarm): VNode {
  if (acknowledgedBy) return <span class="muted">{words.alarm.acknowledgedBy(acknowledgedBy)}</span>;
  return <Action label={words.alarm.acknowledge} run={() => send("POST /alarms/acknowledge", { id })} />;
}

const toneOf = (alarm: Alarm): "warn" | "bad" => (alarm.acknowledgedAt ? "warn" : "bad");
const detailOf = ({ message, count }: Alarm): string => visible(message) + (count > 1 ? ` (×${count})` : "");

export function ActiveAlarms({ alarms, limit }: { alarms: readonly Alarm[]; limit?: number }): VNode {
  const newFirst = alarms.toSorted(
    (one, other) =>
      Number(!other.acknowledgedAt) - Number(!one.acknowledgedAt) || other.raisedAt.localeCompare(one.raisedAt),
  );
  const shown = newFirst.slice(0, limit);
  const columns: Column<Alarm>[] = [
    { title: words.alarm.name, cell: (alarm) => <Badge tone={toneOf(alarm)}>{words.alarmKind[alarm.kind]}</Badge> },
    { title: words.alarm.where, cell: whereToLook },
    { title: words.field.detail, look: "prose", cell: detailOf },
    { title: words.field.since, cell: ({ raisedAt }) => <Time at={raisedAt} /> },
    { title: "", look: "number", cell: acknowledgement },
  ];
  const rest = shown.length < alarms.length && (
    <a href={href("alarms")}>{words.link.more(alarms.length - shown.length)}</a>
  );
  return (
    <Panel title={words.alarm.active} tools={rest}>
      <Table
        rows={shown}
        columns={columns}
        keyOf={({ id }) => id}
        empty={<Empty tone="good" text={words.alarm.none} />}
      />
    </Panel>
  );
}

export function Alarms(): VNode {
  const past = useResource("GET /alarms", {}, { everyMs: OFTEN_MS });
  const columns: Column<AlarmEvent>[] = [
    { title: words.field.time, cell: ({ at }) => <Time at={at} /> },
    {
      title: words.alarm.event,
      cell: ({ event }) => <Badge tone={EVENT_TONES[event]}>{words.alarmEvent[event]}</Badge>,
    },
    { title: words.alarm.name, cell: ({ alarm }) => words.alarmKind[alarm.kind] },
    { title: words.field.detail, look: "prose", cell: ({ alarm }) => detailOf(alarm) },
    { title: words.field.user, cell: ({ event, alarm }) => event === "acknowledged" && alarm.acknowledgedBy },
  ];
  return (
    <>
      <PageHead title={words.page.alarms} />
      <ActiveAlarms alarms={useStatus().alarms} />
      <Panel title={words.alarm.history}>
        <Loaded from={past}>
          {({ history }) => (
            <Table
              rows={history.toSorted((one, other) => other.at.localeCompare(one.at))}
              columns={columns}
              keyOf={({ at, event, alarm }) => `${at} ${event} ${alarm.id}`}
              empty={<Empty text={words.alarm.noHistory} />}
            />
          )}
        </Loaded>
      </Panel>
    </>
  );
}
