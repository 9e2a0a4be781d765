import type { VNode } from "preact";
import type { Expected } from "../../api/shapes.js";
import { Badge, Icon } from "../parts/badge.js";
import { clock, duration, visible } from "../parts/format.js";
import { Empty, Loaded, PageHead, Panel } from "../parts/layout.js";
import { StationLink } from "../parts/references.js";
import { href } from "../state/place.js";
import { SELDOM_MS, useResource } from "../state/resource.js";
import { words } from "../words/dictionary.js";

type Row = Expected["rows"][number];
type Slot = NonNullable<Row["slots"][number]>;

const TONES = { onTime: "good", late: "warn", missing: "bad", due: "busy", unknown: "idle" } as const;

function Mark({ slot: { state, item, receivedAt } }: { slot: Slot }): VNode {
  const label = words.slot[state] + (receivedAt ? `, ${clock(receivedAt)} UTC` : "");
  const Tag = item === null ? "span" : "a";
  return (
    <Tag class={`slot ${TONES[state]}`} title={label} href={item === null ? undefined : href(`items/${item}`)}>
      <Icon tone={TONES[state]} />
      <span class="unseen">{label}</span>
    </Tag>
  );
}

function Grid({ hours, rows }: Expected): VNode {
  const lacks = (row: Row): number => Number(row.slots.some((slot) => slot?.state === "missing"));
  const hasStations = rows.some(({ station }) => station !== null);
  return (
    <div class="scrolls">
      <table class="grid">
        <thead>
          <tr>
            <th scope="col">{words.expected.pattern}</th>
            {hasStations && <th scope="col">{words.field.station}</th>}
            <th scope="col">{words.expected.grace}</th>
            {hours.map((hour) => (
              <th key={hour} scope="col" class="hour" title={hour.slice(0, 10)}>
                {hour.slice(11, 13)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows
            .toSorted((one, other) => lacks(other) - lacks(one))
            .map(({ pattern, station, graceSeconds, slots }, index) => (
              <tr key={index}>
                <td class="code">
                  <a href={href("search", { pattern, station })}>{visible(pattern)}</a>
                </td>
                {hasStations && <td>{station && <StationLink station={station} />}</td>}
                <td class="muted">{duration(graceSeconds)}</td>
                {slots.map((slot, hour) => (
                  <td key={hours[hour]} class="hour">
                    {slot && <Mark slot={slot} />}
                  </td>
                ))}
              </tr>
            ))}
        </tbody>
      </table>
    </div>
  );
}

export function ExpectedTraffic(): VNode {
  const expected = useResource("GET /expected", {}, { everyMs: SELDOM_MS });
  const legend = (
    <div class="chips">
      {(Object.keys(TONES) as Slot["state"][]).map((state) => (
        <Badge key={state} tone={TONES[state]}>
          {words.slot[state]}
        </Badge>
      ))}
    </div>
  );
  const empty = (
    <Empty text={words.expected.none}>
      {words.expected.learn} <code>gts-switch expect --learn</code>
    </Empty>
  );
  return (
    <>
      <PageHead title={words.page.expected} />
      <Panel title={words.expected.title} tools={legend}>
        <Loaded from={expected}>{(data) => (data.rows.length > 0 ? <Grid {...data} /> : empty)}</Loaded>
      </Panel>
    </>
  );
}
