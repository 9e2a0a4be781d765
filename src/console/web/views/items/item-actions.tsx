import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { ActionResult, ItemDetail } from "../../../api/shapes.js";
import { Action, ask } from "../../parts/actions.js";
import { Choice, Field, named, type Values } from "../../parts/form.js";
import { splitLines, visible } from "../../parts/format.js";
import { Failure } from "../../parts/layout.js";
import { FATE_TONES, titleOf } from "../../parts/references.js";
import { ACTION_TIMEOUT_MS, call, messageOf, send } from "../../state/api.js";
import { announce, announceResult } from "../../state/notices.js";
import { go, href, type Place } from "../../state/place.js";
import { linkNames, useStatus } from "../../state/status.js";
import { words } from "../../words/dictionary.js";

interface Chosen {
  readonly ids: readonly number[];
}

export function Resend({ ids }: Chosen): VNode {
  const links = linkNames(useStatus(), "out");
  const body = (
    <>
      <p>{words.itemActions.resendWhat(ids.length)}</p>
      <Choice label={words.field.to} name="link" options={[["", words.itemActions.sameLinks], ...named(links)]} />
    </>
  );
  async function onSubmit({ link }: Values): Promise<void> {
    announceResult(words.itemActions.resent, await send("POST /items/resend", { ids, links: linksOf(link) }));
  }
  const title = words.itemActions.resend;
  return <Action label={`${title}…`} isDisabled={ids.length === 0} run={() => ask({ title, body, onSubmit })} />;
}

const linksOf = (link: string | undefined): string[] | undefined => (link ? [link] : undefined);

/** What would be sent depends on the destination, so each choice is tried in a dry run. */
function ResendPreview({ selection, links }: { selection: Place["query"]; links: readonly string[] }): VNode {
  const [link, setLink] = useState("");
  const [tried, setTried] = useState<ActionResult | string>();
  useEffect(() => {
    let isCurrent = true;
    setTried(undefined);
    void send("POST /items/resend", { selection, links: linksOf(link), dryRun: true })
      .catch(messageOf)
      .then((done) => isCurrent && setTried(done));
    return () => {
      isCurrent = false;
    };
  }, [selection, link]);
  const counted = typeof tried === "object" ? tried : undefined;
  return (
    <>
      <p aria-live="polite">
        {tried === undefined && words.itemActions.counting}
        {counted && words.itemActions.resendWhat(counted.count)}{" "}
        {counted && counted.skippedCount > 0 && <b>{words.itemActions.leftOut(counted.skippedCount)}</b>}
      </p>
      <Failure text={typeof tried === "string" ? tried : undefined} />
      <Choice
        label={words.field.to}
        name="link"
        options={[["", words.itemActions.sameLinks], ...named(links)]}
        onChoose={setLink}
      />
    </>
  );
}

/** Sends all that the search finds, on every page of it. */
export function ResendMatching({ criteria }: { criteria: Place["query"] }): VNode {
  const status = useStatus();
  const title = words.itemActions.resendAll;
  async function confirm(): Promise<void> {
    // What arrives while the dialog is open is not counted, so it must not be sent. The clock is the switch's own.
    const { time } = await call("GET /status", undefined, ACTION_TIMEOUT_MS);
    const selection = Date.parse(criteria.until ?? "") < Date.parse(time) ? criteria : { ...criteria, until: time };
    ask({
      title,
      verb: words.itemActions.resend,
      body: <ResendPreview selection={selection} links={linkNames(status, "out")} />,
      onSubmit: async ({ link }) =>
        announceResult(words.itemActions.resent, await send("POST /items/resend", { selection, links: linksOf(link) })),
    });
  }
  return <Action label={`${title}…`} run={confirm} />;
}

export async function reroute(which: Chosen | { fate: "unrouted" }): Promise<void> {
  announceResult(words.itemActions.rerouted, await send("POST /items/reroute", which));
}

export function RerouteOrDiscard({ ids }: Chosen): VNode {
  const title = words.itemActions.discard;
  const confirm = (): void =>
    ask({
      title,
      isDangerous: true,
      body: <p>{words.itemActions.discardWhat(ids.length)}</p>,
      onSubmit: async () => announceResult(words.itemActions.discarded, await send("POST /items/discard", { ids })),
    });
  return (
    <>
      <Action label={words.itemActions.reroute} isDisabled={ids.length === 0} run={() => reroute({ ids })} />
      <Action label={`${title}…`} look="danger" isDisabled={ids.length === 0} run={confirm} />
    </>
  );
}

export function Correct({ item }: { item: ItemDetail }): VNode | null {
  if (item.editable === null) return null;
  // A text area would take CR CR LF for two line ends.
  const text = splitLines(item.editable).join("\n");
  const body = (
    <>
      <p>{visible(item.reason)}</p>
      <Field label={words.itemActions.headingAndText}>
        <textarea name="text" rows={12} required defaultValue={text} />
      </Field>
      <p class="muted">{words.itemActions.originalKept}</p>
    </>
  );
  async function onSubmit({ text = "" }: Values): Promise<void> {
    const [made] = (await send("POST /items/:id/correct", { id: item.id, text })).items;
    if (!made) return;
    announce(
      `${titleOf(made)} · ${words.fate[made.fate]} · ${made.reason ?? made.links.join(", ")}`,
      FATE_TONES[made.fate],
    );
    go(href(`items/${made.id}`));
  }
  const title = words.itemActions.correctAndRelease;
  return <Action label={`${words.itemActions.correct}…`} look="primary" run={() => ask({ title, body, onSubmit })} />;
}
