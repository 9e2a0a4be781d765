import type { VNode } from "preact";
import type { ItemDetail } from "../../../api/shapes.js";
import { Action, ask } from "../../parts/actions.js";
import { Choice, Field, named, type Values } from "../../parts/form.js";
import { splitLines, visible } from "../../parts/format.js";
import { FATE_TONES, titleOf } from "../../parts/references.js";
import { send } from "../../state/api.js";
import { announce, announceResult } from "../../state/notices.js";
import { go, href } from "../../state/place.js";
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
    announceResult(
      words.itemActions.resent,
      await send("POST /items/resend", { ids, links: link ? [link] : undefined }),
    );
  }
  const title = words.itemActions.resend;
  return <Action label={`${title}…`} isDisabled={ids.length === 0} run={() => ask({ title, body, onSubmit })} />;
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
