import type { VNode } from "preact";
import type { Link, Request } from "../../../api/shapes.js";
import { Badge } from "../../parts/badge.js";
import { visible } from "../../parts/format.js";
import { Empty, Loaded, PageHead, Panel } from "../../parts/layout.js";
import { LinkName, Time } from "../../parts/references.js";
import { type Column, Table } from "../../parts/table.js";
import { canAct } from "../../state/api.js";
import { href } from "../../state/place.js";
import { OFTEN_MS, useResource } from "../../state/resource.js";
import { useStatus } from "../../state/status.js";
import { words } from "../../words/dictionary.js";
import { RequestForm } from "./request-form.js";

const TONES = { open: "busy", answered: "good", unanswered: "bad" } as const;
type Gap = Link["gaps"][number] & { readonly link: string };

function Gaps(): VNode {
  const gaps = Object.entries(useStatus().links).flatMap(([link, { gaps }]) => gaps.map((gap) => ({ ...gap, link })));
  const columns: Column<Gap>[] = [
    { title: words.field.link, cell: ({ link }) => <LinkName name={link} /> },
    { title: words.field.number, look: "prose", cell: ({ numbers }) => <code>{numbers}</code> },
    { title: words.request.missing, look: "number", cell: ({ count }) => count },
    { title: words.request.asks, look: "number", cell: ({ asks }) => asks },
    { title: words.field.since, cell: ({ since }) => <Time at={since} /> },
  ];
  return <Table rows={gaps} columns={columns} empty={<Empty tone="good" text={words.request.noGaps} />} />;
}

function repliesTo({ replies }: Request): VNode[] {
  return replies.map(({ item, verdict, heading }, index) => (
    <div key={index}>
      <a href={href(`items/${item}`)}>{words.replyVerdict[verdict]}</a> <code>{visible(heading)}</code>
    </div>
  ));
}

function OurRequests(): VNode {
  const ours = useResource("GET /requests", {}, { everyMs: OFTEN_MS });
  const columns: Column<Request>[] = [
    { title: words.field.time, cell: ({ madeAt }) => <Time at={madeAt} /> },
    { title: words.field.state, cell: ({ state }) => <Badge tone={TONES[state]}>{words.requestState[state]}</Badge> },
    { title: words.field.to, cell: ({ centre }) => centre },
    { title: words.field.kind, cell: ({ by }) => words.requestBy[by] },
    { title: words.request.subjects, look: "code", cell: ({ subjects }) => subjects.map(visible).join("\n") },
    { title: words.request.replies, look: "prose", cell: repliesTo },
  ];
  return (
    <Loaded from={ours}>
      {({ requests }) => (
        <Table rows={requests} columns={columns} keyOf={({ id }) => id} empty={<Empty text={words.request.none} />} />
      )}
    </Loaded>
  );
}

export function Requests(): VNode {
  const { requestsWaiting } = useStatus();
  return (
    <>
      <PageHead
        title={words.page.requests}
        about={requestsWaiting > 0 ? words.request.theirs(requestsWaiting) : undefined}
      />
      <div class="columns narrow-side">
        <div class="stack">
          <Panel title={words.request.gaps}>
            <Gaps />
          </Panel>
          <Panel title={words.request.ours}>
            <OurRequests />
          </Panel>
        </div>
        {canAct() && (
          <Panel title={words.request.ask}>
            <RequestForm />
          </Panel>
        )}
      </div>
    </>
  );
}
