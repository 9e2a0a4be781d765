import type { VNode } from "preact";
import { Icon } from "../../parts/badge.js";
import { elapsed } from "../../parts/format.js";
import { Count, type Fact, Facts } from "../../parts/layout.js";
import { switchHealth } from "../../state/health.js";
import { href } from "../../state/place.js";
import { useStatus } from "../../state/status.js";
import { words } from "../../words/dictionary.js";

/** The answer to "is anything wrong?", and the few totals behind it. */
export function HealthBanner(): VNode {
  const status = useStatus();
  const { tone, reasons } = switchHealth(status);
  const links = Object.values(status.links);
  const total = (key: "queued" | "receivedLastMinute" | "deliveredLastMinute"): VNode => (
    <Count of={links.reduce((sum, link) => sum + link[key], 0)} />
  );
  const [oldest] = links.flatMap((link) => link.oldestQueuedAt ?? []).sort();
  const waiting = (page: "quarantine" | "unrouted" | "inbox", count: number): Fact => [
    words.page[page],
    <a key={page} href={href(page)}>
      <Count of={count} />
    </a>,
  ];
  const facts: Fact[] = [
    [words.link.inRate, total("receivedLastMinute")],
    [words.link.outRate, total("deliveredLastMinute")],
    [words.link.queued, total("queued")],
    [words.link.oldest, oldest ? elapsed(oldest, status.time) : <span class="faint">–</span>],
    waiting("quarantine", status.quarantined),
    waiting("unrouted", status.unrouted),
    waiting("inbox", status.unread),
  ];
  return (
    <div class="summary">
      <div class={`verdict ${tone}`}>
        <Icon tone={tone} />
        <div>
          <h1>{words.verdict[tone]}</h1>
          <p>{reasons.join(" · ")}</p>
        </div>
      </div>
      <Facts look="figures" facts={facts} />
    </div>
  );
}
