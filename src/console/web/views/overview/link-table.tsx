import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Button } from "../../parts/actions.js";
import { Icon } from "../../parts/badge.js";
import { elapsed, shortTime, visible } from "../../parts/format.js";
import { Count, Empty, Panel } from "../../parts/layout.js";
import { LinkBadge, LinkName } from "../../parts/references.js";
import { type Column, Table } from "../../parts/table.js";
import { LINK_TONES, type LinkWithHealth, linksWithHealth } from "../../state/health.js";
import { useStatus } from "../../state/status.js";
import { words } from "../../words/dictionary.js";

const FIRST_LINKS = 40;

/** What is wrong with a link now, in plain words; empty if nothing is. */
export function problemOf(link: LinkWithHealth, now: string): string {
  const failure = [link.out, link.in].find((side) => side?.state === "down")?.lastError?.message;
  const parts = [
    link.held && words.link.heldBy(link.held.by, shortTime(link.held.since, now)),
    link.fallback &&
      (link.fallback.via ? words.fallback.goesBy(link.fallback.via) : words.fallback.blocked(link.fallback.to)),
    failure ?? (link.alarm?.kind !== "fallback" && link.alarm?.message),
    link.gaps.length > 0 &&
      words.link.missing(
        link.gaps
          .slice(0, 3)
          .map(({ numbers }) => numbers)
          .join(", "),
      ),
  ];
  return visible(parts.filter(Boolean).join(" · "));
}

function remarkOn(link: LinkWithHealth, now: string): VNode | string | undefined {
  const errors = [link.in, link.out].flatMap((side) => side?.lastError ?? []);
  const [last] = errors.sort((one, other) => other.at.localeCompare(one.at));
  const past = last && `${words.link.ago(elapsed(last.at, now))} · ${visible(last.message)}`;
  return (
    problemOf(link, now) ||
    (past && (
      <span class="muted one-line" title={past}>
        {past}
      </span>
    ))
  );
}

function sideColumn(direction: "in" | "out"): Column<LinkWithHealth> {
  return {
    title: words.link[direction],
    cell: ({ [direction]: side, isProcessor }) =>
      !side ? (
        isProcessor && <span class="muted">{words.link.processor}</span>
      ) : (
        <span title={words.linkState[side.state]}>
          <Icon tone={LINK_TONES[side.state]} /> {side.type}
          {side.node && <span class="muted"> · {side.node}</span>}
          <span class="unseen"> {words.linkState[side.state]}</span>
        </span>
      ),
  };
}

function columns(now: string): Column<LinkWithHealth>[] {
  const name = (link: LinkWithHealth): VNode => (
    <>
      <strong>
        <LinkName name={link.name} />
      </strong>{" "}
      <span class="muted">{link.centre}</span>
    </>
  );
  const priorities = [0, 1, 2, 3].map(
    (index): Column<LinkWithHealth> => ({
      title: `P${index + 1}`,
      look: "number",
      cell: (link) => link.out && <Count of={link.queuedByPriority[index] ?? 0} />,
    }),
  );
  const queued = (link: LinkWithHealth): VNode => (
    <strong>
      <Count of={link.queued} />
    </strong>
  );
  return [
    { title: words.field.state, cell: ({ state }) => <LinkBadge state={state} /> },
    { title: words.field.link, cell: name },
    sideColumn("in"),
    sideColumn("out"),
    { title: words.link.queued, look: "number", cell: (link) => (link.out || link.queued > 0) && queued(link) },
    ...priorities,
    {
      title: words.link.oldest,
      look: "number",
      cell: (link) => link.oldestQueuedAt && elapsed(link.oldestQueuedAt, now),
    },
    {
      title: words.link.inRate,
      look: "number",
      cell: (link) => (link.in || link.isProcessor) && <Count of={link.receivedLastMinute} />,
    },
    { title: words.link.outRate, look: "number", cell: (link) => link.out && <Count of={link.deliveredLastMinute} /> },
    { title: words.link.lastIn, look: "number", cell: (link) => link.lastNumberReceived },
    { title: words.link.lastOut, look: "number", cell: (link) => link.lastNumberSent },
    { title: words.link.remark, look: "prose", cell: (link) => remarkOn(link, now) },
  ];
}

export function LinkTable(): VNode {
  const status = useStatus();
  const [filter, setFilter] = useState("");
  const [showsAll, setShowsAll] = useState(false);
  const wanted = filter.trim().toLowerCase();
  const matching = linksWithHealth(status).filter((link) =>
    [link.name, link.centre, link.in?.node, link.out?.node].join(" ").toLowerCase().includes(wanted),
  );
  const shown = showsAll ? matching : matching.slice(0, FIRST_LINKS);
  const filterBox = (
    <input
      type="search"
      aria-label={words.link.filter}
      placeholder={words.link.filter}
      onInput={(event) => setFilter(event.currentTarget.value)}
    />
  );
  return (
    <Panel title={words.link.all} tools={filterBox}>
      <Table
        rows={shown}
        columns={columns(status.time)}
        keyOf={({ name }) => name}
        classOf={({ state }) => LINK_TONES[state]}
        empty={<Empty text={words.link.none} />}
      />
      {shown.length < matching.length && (
        <footer>
          <Button label={words.link.showAll(matching.length)} run={() => setShowsAll(true)} />
        </footer>
      )}
    </Panel>
  );
}
