import type { VNode } from "preact";
import type { Audit } from "../../api/shapes.js";
import { visible } from "../parts/format.js";
import { Empty, Loaded, PageHead, Pager, Panel } from "../parts/layout.js";
import { Time } from "../parts/references.js";
import { type Column, Table } from "../parts/table.js";
import { SELDOM_MS, useResource } from "../state/resource.js";
import { words } from "../words/dictionary.js";

export function AuditTrail({ cursor }: { cursor: string | undefined }): VNode {
  const audit = useResource("GET /audit", { cursor }, { everyMs: SELDOM_MS });
  const columns: Column<Audit["entries"][number]>[] = [
    { title: words.field.time, cell: ({ at }) => <Time at={at} /> },
    { title: words.field.user, cell: ({ user }) => visible(user) },
    { title: words.audit.address, cell: ({ address }) => <span class="muted">{address}</span> },
    { title: words.field.action, cell: ({ action }) => <b>{visible(action)}</b> },
    { title: words.field.detail, look: "prose", cell: ({ detail }) => <code>{visible(detail)}</code> },
    { title: words.audit.outcome, look: "prose", cell: ({ outcome }) => visible(outcome) },
  ];
  return (
    <>
      <PageHead title={words.page.audit} about={words.audit.about} />
      <Panel>
        <Loaded from={audit}>
          {({ entries, next }) => (
            <>
              <Table rows={entries} columns={columns} empty={<Empty text={words.audit.none} />} />
              <Pager next={next} />
            </>
          )}
        </Loaded>
      </Panel>
    </>
  );
}
