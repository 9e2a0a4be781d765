// The overview for a screen across the room: large type, and nothing to operate.

import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { clock, elapsed } from "../../parts/format.js";
import { HistoryPanel } from "../../parts/history.js";
import { Count } from "../../parts/layout.js";
import { LinkBadge } from "../../parts/references.js";
import { LINK_TONES, type LinkWithHealth, linksWithHealth } from "../../state/health.js";
import { go, href } from "../../state/place.js";
import { useStatus } from "../../state/status.js";
import { words } from "../../words/dictionary.js";
import { ActiveAlarms } from "../alarms.js";
import { HealthBanner } from "./health-banner.js";
import { problemOf } from "./link-table.js";

const MOST_TILES = 8;

function Tile({ link, now }: { link: LinkWithHealth; now: string }): VNode {
  const rates = `${words.link.inRate} ${link.receivedLastMinute} · ${words.link.outRate} ${link.deliveredLastMinute}`;
  return (
    <li class={`tile ${LINK_TONES[link.state]}`}>
      <div class="row spread">
        <strong>{link.name}</strong>
        <LinkBadge state={link.state} />
      </div>
      <p>
        <b>
          <Count of={link.queued} />
        </b>{" "}
        {words.link.queued} {link.oldestQueuedAt && `· ${elapsed(link.oldestQueuedAt, now)}`}
      </p>
      <p class="muted">{problemOf(link, now) || rates}</p>
    </li>
  );
}

export function Wall(): VNode {
  const status = useStatus();
  const links = linksWithHealth(status);
  const shown = links.length > MOST_TILES ? links.slice(0, MOST_TILES - 1) : links;
  useEffect(() => {
    function leaveOnEscape({ key }: KeyboardEvent): void {
      if (key === "Escape") go(href(""));
    }
    addEventListener("keydown", leaveOnEscape);
    return () => removeEventListener("keydown", leaveOnEscape);
  }, []);
  return (
    <>
      <div class="row spread">
        <strong class="clock">{status.centre}</strong>
        <a class="leave" href={href("")}>
          {words.shell.leaveWall}
        </a>
        <strong class="clock">{clock(status.time)} UTC</strong>
      </div>
      <HealthBanner />
      {status.alarms.length > 0 && <ActiveAlarms alarms={status.alarms} limit={3} />}
      <ul class="tiles">
        {shown.map((link) => (
          <Tile key={link.name} link={link} now={status.time} />
        ))}
        {shown.length < links.length && <li class="tile muted">{words.link.more(links.length - shown.length)}</li>}
      </ul>
      <HistoryPanel />
    </>
  );
}
