import type { VNode } from "preact";
import { unchecked } from "../../../api/client.js";
import type { InboxMessage } from "../../../api/shapes.js";
import { Action, ask } from "../../parts/actions.js";
import { Choice, Field, type Option, type Values } from "../../parts/form.js";
import { visible, visibleLines } from "../../parts/format.js";
import { Empty, Loaded, PageHead, Panel } from "../../parts/layout.js";
import { FateBadge, ItemLink, Time } from "../../parts/references.js";
import { send } from "../../state/api.js";
import { announce } from "../../state/notices.js";
import { OFTEN_MS, useResource } from "../../state/resource.js";
import { words } from "../../words/dictionary.js";

export function CentreField({ initial }: { initial?: string }): VNode {
  return (
    <Field label={words.inbox.centre}>
      <input name="to" class="code capitals" required pattern="[A-Za-z]{4}" maxLength={4} defaultValue={initial} />
    </Field>
  );
}

function compose(answered?: InboxMessage): void {
  const types: Option[] = [
    ["BB", words.inbox.BB],
    ["AA", words.inbox.AA],
  ];
  const body = (
    <>
      {answered && <pre class="quoted">{visibleLines(answered.text)}</pre>}
      <div class="row">
        <CentreField initial={answered?.originator ?? undefined} />
        <Choice label={words.field.kind} name="type" options={types} initial={answered?.type === "AA" ? "AA" : "BB"} />
      </div>
      <Field label={words.field.text}>
        <textarea name="text" rows={7} required autofocus={answered !== undefined} />
      </Field>
    </>
  );
  async function onSubmit({ to = "", type = "", text = "" }: Values): Promise<void> {
    const { heading, link } = await send("POST /messages", { to: to.toUpperCase(), type: unchecked(type), text });
    announce(words.inbox.sent(heading, link));
    // The reply has gone: a failure here must not invite sending it twice.
    if (answered) await send("POST /inbox/:id/read", { id: answered.id }).catch(() => undefined);
  }
  ask({ title: answered ? words.inbox.reply : words.inbox.write, verb: words.common.send, body, onSubmit });
}

function MessageCard({ message }: { message: InboxMessage }): VNode {
  const { id, heading, type, isRead, acknowledges } = message;
  return (
    <article class={isRead ? "panel inbox-message" : "panel inbox-message unread"}>
      <header>
        <div class="row">
          <h2>{visible(message.originator ?? message.link)}</h2>
          {!isRead && <FateBadge fate="unread" />}
          <span>{type === "AA" || type === "BB" ? words.inbox[type] : visible(type)}</span>
          <ItemLink item={{ id, heading, name: null }} />
          <span class="muted">
            <Time at={message.receivedAt} /> UTC
          </span>
        </div>
        <div class="row">
          <Action
            label={isRead ? words.inbox.markUnread : words.inbox.markRead}
            look="quiet"
            run={() => send(isRead ? "POST /inbox/:id/unread" : "POST /inbox/:id/read", { id })}
          />
          <Action label={`${words.inbox.reply}…`} run={() => compose(message)} />
        </div>
      </header>
      <pre class="content">{visibleLines(message.text)}</pre>
      {acknowledges && (
        <footer>
          {words.inbox.acknowledges} <code>{visible(acknowledges)}</code>
        </footer>
      )}
    </article>
  );
}

export function Inbox(): VNode {
  const inbox = useResource("GET /inbox", {}, { everyMs: OFTEN_MS });
  const empty = (
    <Panel>
      <Empty tone="good" text={words.inbox.none} />
    </Panel>
  );
  return (
    <>
      <PageHead title={words.page.inbox} about={words.inbox.about}>
        <Action label={`${words.inbox.write}…`} look="primary" run={() => compose()} />
      </PageHead>
      <Loaded from={inbox}>
        {({ messages }) =>
          messages.length > 0 ? messages.map((message) => <MessageCard key={message.id} message={message} />) : empty
        }
      </Loaded>
    </>
  );
}
