import type { VNode } from "preact";
import type { Queue } from "../../../api/shapes.js";
import { Badge } from "../../parts/badge.js";
import { Choice, Field, Form, named, type Option, SubmitButton } from "../../parts/form.js";
import { duration, elapsed, size, visible } from "../../parts/format.js";
import { Empty, Loaded, Pager, Panel } from "../../parts/layout.js";
import { DELIVERY_TONES, ItemLink, Time, titleOf } from "../../parts/references.js";
import { type Column, SelectableTable } from "../../parts/table.js";
import type { LinkWithHealth } from "../../state/health.js";
import { go, hrefHere, type Place } from "../../state/place.js";
import { OFTEN_MS, useResource } from "../../state/resource.js";
import { useSelection } from "../../state/selection.js";
import { useStatus } from "../../state/status.js";
import { figure } from "../../words/both.js";
import { words } from "../../words/dictionary.js";
import { TimeFields, timeSpan } from "../items/time-fields.js";
import { QueueActions, type QueueFilter } from "./queue-actions.js";

type Entry = Queue["entries"][number];
const AGES_MINUTES = [1, 5, 15, 60, 360, 1440];

function columns(now: string): Column<Entry>[] {
  return [
    { title: words.field.priority, cell: ({ delivery }) => `P${delivery.priority}` },
    { title: words.field.subject, cell: ({ item }) => <ItemLink item={item} /> },
    { title: words.field.from, cell: ({ item }) => item.from ?? words.item.here },
    { title: words.field.since, cell: ({ delivery }) => <Time at={delivery.queuedAt} /> },
    { title: words.queue.age, look: "number", cell: ({ delivery }) => elapsed(delivery.queuedAt, now) },
    { title: words.field.size, look: "number", cell: ({ item }) => size(item.size) },
    { title: words.queue.attempts, look: "number", cell: ({ delivery }) => delivery.attempts },
    {
      title: words.field.state,
      cell: ({ delivery: { state } }) => <Badge tone={DELIVERY_TONES[state]}>{words.delivery[state]}</Badge>,
    },
    { title: words.field.detail, look: "prose", cell: ({ delivery }) => visible(delivery.note) },
  ];
}

function Filters({ link, query }: { link: LinkWithHealth; query: Place["query"] }): VNode {
  const any: Option = ["", words.common.any];
  const states: Option[] = [
    ["", `${words.delivery.queued} (${figure(link.queued)})`],
    ["setAside", `${words.delivery.setAside} (${figure(link.setAside)})`],
  ];
  const ages = AGES_MINUTES.map((minutes): Option => [`${minutes}m`, duration(minutes * 60)]);
  const choice = (name: string, label: string, options: Option[]): VNode => (
    <Choice
      label={label}
      name={name}
      options={options}
      initial={query[name] ?? ""}
      onChoose={(value) => go(hrefHere({ [name]: value, cursor: null }))}
    />
  );
  return (
    <div class="row inline">
      {choice("state", words.field.state, states)}
      {choice("priority", words.field.priority, [any, ...named(["1", "2", "3", "4"])])}
      {choice("olderThan", words.queue.olderThan, [any, ...ages])}
    </div>
  );
}

function SearchFields({ query }: { query: Place["query"] }): VNode {
  return (
    <Form look="fields" onSubmit={(values) => go(hrefHere({ ...values, ...timeSpan(values), cursor: null }))}>
      <Field label={words.field.subject} isWide>
        <input name="pattern" class="code" placeholder="SM* BABJ" defaultValue={query.pattern} />
      </Field>
      <TimeFields query={query} />
      <SubmitButton label={words.queue.filter} look="" />
    </Form>
  );
}

export function QueuePanel({ link, query }: { link: LinkWithHealth; query: Place["query"] }): VNode {
  const { time } = useStatus();
  const filter: QueueFilter = {
    state: query.state === "setAside" ? "setAside" : "queued",
    priority: Number(query.priority) || undefined,
    olderThan: query.olderThan,
    pattern: query.pattern,
    since: query.since,
    until: query.until,
  };
  const input = { link: link.name, ...filter, cursor: query.cursor, limit: 25 };
  const queue = useResource("GET /links/:link/queue", input, { everyMs: OFTEN_MS });
  const shownIds = queue.data?.entries.map(({ item }) => item.id) ?? [];
  const selection = useSelection(shownIds);
  const isNarrowed =
    filter.priority || filter.olderThan || filter.pattern || filter.since || filter.until || query.cursor;
  const tools = (
    <>
      <Filters link={link} query={query} />
      <QueueActions link={link.name} filter={filter} selection={selection} isEmpty={shownIds.length === 0} />
    </>
  );
  return (
    <Panel title={words.queue.title} tools={tools}>
      <SearchFields key={[query.pattern, query.since, query.until].join()} query={query} />
      <Loaded from={queue}>
        {({ entries, next }) => (
          <>
            <SelectableTable
              rows={entries}
              columns={columns(time)}
              keyOf={({ item, delivery }) => `${item.id} ${delivery.queuedAt}`}
              selection={selection}
              identify={({ item }) => ({ id: item.id, label: titleOf(item) })}
              empty={isNarrowed ? <Empty text={words.queue.noMatch} /> : <Empty tone="good" text={words.queue.empty} />}
            />
            <Pager next={next} />
          </>
        )}
      </Loaded>
    </Panel>
  );
}
