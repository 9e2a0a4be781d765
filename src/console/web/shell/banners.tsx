import type { VNode } from "preact";
import { Button } from "../parts/actions.js";
import { Icon } from "../parts/badge.js";
import { dateAndClock, visible, visibleLines } from "../parts/format.js";
import { notice } from "../state/notices.js";
import type { Resource } from "../state/resource.js";
import { useWatched } from "../state/watched.js";
import { words } from "../words/dictionary.js";

function Banner({ title, lines }: { title: string; lines: readonly string[] }): VNode {
  return (
    <div class="lost-contact" role="alert">
      <strong>
        <Icon tone="bad" /> {title}
      </strong>
      {lines.map((line) => (
        <span key={line}>{line}</span>
      ))}
    </div>
  );
}

export function DatabaseUnavailable({
  reason,
  note = words.cluster.awayAsItStood,
}: {
  reason: string;
  note?: string;
}): VNode {
  return <Banner title={words.cluster.away} lines={[visible(reason), `${words.cluster.awayMeans} ${note}`]} />;
}

/** Why the last poll failed, if it did. `since` is the time of the last one that did not. */
export function LostContact({ poll, since }: { poll: Resource<unknown>; since?: string }): VNode | null {
  if (poll.error === undefined) return null;
  const note = since ? words.shell.lostSince(dateAndClock(since)) : words.shell.retrying;
  return poll.isDatabaseUnavailable ? (
    <DatabaseUnavailable reason={poll.error} note={note} />
  ) : (
    <Banner title={words.shell.lost} lines={[note]} />
  );
}

export function Notices(): VNode {
  const shown = useWatched(notice);
  return (
    <div class="notices" role="status">
      {shown && (
        <div class={`notice ${shown.tone}`}>
          <Icon tone={shown.tone} />
          <p>{visibleLines(shown.text)}</p>
          <Button label={words.common.dismiss} look="quiet" run={() => notice.set(null)} />
        </div>
      )}
    </div>
  );
}
