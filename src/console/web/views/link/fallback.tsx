import type { VNode } from "preact";
import type { Link } from "../../../api/shapes.js";
import { Action, ask } from "../../parts/actions.js";
import { Choice, named, type Option, type Values } from "../../parts/form.js";
import { type Fact, Facts, Panel } from "../../parts/layout.js";
import { LinkName, Time } from "../../parts/references.js";
import { send } from "../../state/api.js";
import { announce } from "../../state/notices.js";
import { linkNames, useStatus } from "../../state/status.js";
import { words } from "../../words/dictionary.js";

const HOURS = [1, 3, 6, 12, 24];
const HOUR_MS = 3_600_000;

export function FallbackButton({ name }: { name: string }): VNode {
  const status = useStatus();
  const others = linkNames(status, "out").filter((other) => other !== name && !status.links[other]?.isProcessor);

  function open(): void {
    // The end is counted by the switch's clock, as the browser's may be wrong.
    const skewMs = Date.parse(status.time) - Date.now();
    async function start({ to = "", hours }: Values): Promise<void> {
      const until = hours ? new Date(Date.now() + skewMs + Number(hours) * HOUR_MS).toISOString() : undefined;
      await send("POST /links/:link/fallback", { link: name, to, until });
      announce(words.fallback.started);
    }
    const spans = HOURS.map((count): Option => [String(count), words.fallback.after(count)]);
    const body = (
      <>
        <p>{words.fallback.about(name)}</p>
        <Choice label={words.fallback.via} name="to" options={named(["", ...others])} isRequired />
        <Choice label={words.fallback.ends} name="hours" options={[["", words.fallback.whenEnded], ...spans]} />
      </>
    );
    ask({ title: words.fallback.start, body, onSubmit: start });
  }
  return <Action label={`${words.fallback.start}…`} isDisabled={others.length === 0} run={open} />;
}

export function FallbackPanel({ name, fallback }: { name: string; fallback: NonNullable<Link["fallback"]> }): VNode {
  const { to, via, since, by, until, keep } = fallback;
  const openEnd = by === null ? words.fallback.whenBack : words.fallback.whenEnded;
  const facts: Fact[] = [
    [words.fallback.via, via === null ? words.fallback.blocked(to) : <LinkName key="via" name={via} />],
    [words.field.since, <Time key="since" at={since} />],
    [words.fallback.startedBy, by ?? words.fallback.automatic],
    [words.fallback.ends, until === null ? openEnd : <Time key="until" at={until} />],
    [words.fallback.queue, keep ? words.fallback.kept : words.fallback.notKept],
  ];
  async function end(): Promise<void> {
    const link = await send("DELETE /links/:link/fallback", { link: name });
    announce(link.fallback ? words.fallback.handedOver : words.fallback.ended);
  }
  return (
    <Panel title={words.fallback.title} tools={<Action label={words.fallback.end} run={end} />}>
      <Facts facts={facts} />
    </Panel>
  );
}
