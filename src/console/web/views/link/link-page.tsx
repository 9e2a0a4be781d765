import type { VNode } from "preact";
import type { Link } from "../../../api/shapes.js";
import { Action } from "../../parts/actions.js";
import { elapsed, shortTime, visible } from "../../parts/format.js";
import { HistoryPanel } from "../../parts/history.js";
import { Count, Empty, type Fact, Facts, PageHead, Panel } from "../../parts/layout.js";
import { LinkBadge, Time } from "../../parts/references.js";
import { send } from "../../state/api.js";
import { linksWithHealth } from "../../state/health.js";
import { announce } from "../../state/notices.js";
import { href, type Place } from "../../state/place.js";
import { useStatus } from "../../state/status.js";
import { words } from "../../words/dictionary.js";
import { ActiveAlarms } from "../alarms.js";
import { problemOf } from "../overview/link-table.js";
import { FallbackButton, FallbackPanel } from "./fallback.js";
import { QueuePanel } from "./queue.js";

interface SideProps {
  readonly title: string;
  readonly side: Link["in"];
  /** Stands in for the side's own peer. */
  readonly peer?: string;
  readonly more: readonly Fact[];
}

function SidePanel({ title, side, peer, more }: SideProps): VNode | null {
  const { time } = useStatus();
  if (!side) return null;
  const { lastError } = side;
  const facts: Fact[] = [
    [words.cluster.node, side.node],
    [words.field.since, <Time key="since" at={side.since} />],
    [words.link.peer, peer ?? visible(side.peer)],
    ...more,
    [words.link.lastError, lastError && `${shortTime(lastError.at, time)} UTC · ${visible(lastError.message)}`],
  ];
  return (
    <Panel title={`${title} · ${side.type}`} tools={<LinkBadge state={side.state} />}>
      <Facts facts={facts} />
    </Panel>
  );
}

export function LinkPage({ name, query }: { name: string; query: Place["query"] }): VNode {
  const status = useStatus();
  const link = linksWithHealth(status).find((other) => other.name === name);
  if (!link) return <Empty text={words.link.unknown} />;

  const alarms = status.alarms.filter((alarm) => alarm.link === name);
  const counted = (label: string, count: number): Fact => [label, <Count key={label} of={count} />];
  const figures: Fact[] = [
    counted(words.link.queued, link.queued),
    ...link.queuedByPriority.map((count, index) => counted(`${words.field.priority} ${index + 1}`, count)),
    [words.link.oldest, link.oldestQueuedAt ? elapsed(link.oldestQueuedAt, status.time) : <span class="faint">–</span>],
    counted(words.delivery.setAside, link.setAside),
    counted(words.link.expired, link.expired),
    counted(words.link.inRate, link.receivedLastMinute),
    counted(words.link.outRate, link.deliveredLastMinute),
  ];
  const lastReceived = link.lastReceivedAt && <Time at={link.lastReceivedAt} />;
  const receiving: Fact[] = [
    [words.link.lastReceived, lastReceived],
    [words.link.lastIn, link.lastNumberReceived],
    [words.link.nextIn, link.nextNumberExpected],
  ];
  async function order(verb: "hold" | "release" | "retry"): Promise<void> {
    await send(`POST /links/:link/${verb}`, { link: name });
    announce(words.link.did[verb]);
  }
  const toggle = link.held ? "release" : "hold";
  const title = (
    <>
      {name} <span class="muted">{link.centre}</span> <LinkBadge state={link.state} />
    </>
  );
  return (
    <>
      <PageHead title={title} about={problemOf(link, status.time)}>
        <a href={href("search", { link: name })}>{words.link.traffic}</a>
        {link.out && <Action label={words.link.retry} run={() => order("retry")} />}
        {link.out && (
          <Action label={words.link[toggle]} look={link.held ? "primary" : undefined} run={() => order(toggle)} />
        )}
        {link.out && !link.isProcessor && <FallbackButton name={name} />}
      </PageHead>
      <Facts look="figures" facts={figures} />
      {alarms.length > 0 && <ActiveAlarms alarms={alarms} />}
      {link.fallback && <FallbackPanel name={name} fallback={link.fallback} />}
      <div class="columns even">
        <SidePanel title={words.link.in} side={link.in} more={receiving} />
        {link.isProcessor ? (
          <SidePanel
            title={words.link.processor}
            side={link.out}
            peer={words.link.aboutProcessor}
            more={[[words.link.lastMade, lastReceived]]}
          />
        ) : (
          <SidePanel title={words.link.out} side={link.out} more={[[words.link.lastOut, link.lastNumberSent]]} />
        )}
      </div>
      {(link.out || link.queued + link.setAside > 0) && <QueuePanel link={link} query={query} />}
      <HistoryPanel link={name} />
    </>
  );
}
