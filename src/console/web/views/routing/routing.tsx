import type { VNode } from "preact";
import type { Rules } from "../../../api/shapes.js";
import { Form } from "../../parts/form.js";
import { dateAndClock } from "../../parts/format.js";
import { Count, Empty, Loaded, PageHead, Pager, Panel } from "../../parts/layout.js";
import { type Column, Table } from "../../parts/table.js";
import { canAct } from "../../state/api.js";
import { go, hrefHere, type Place } from "../../state/place.js";
import { SELDOM_MS, useResource } from "../../state/resource.js";
import { useStatus } from "../../state/status.js";
import { words } from "../../words/dictionary.js";
import { Edits } from "./edits.js";
import { placeOf } from "./rule-list.js";
import { Tester } from "./tester.js";

const RULES_A_PAGE = 100;

export function Routing({ query }: { query: Place["query"] }): VNode {
  const { cluster } = useStatus();
  const offset = Number(query.cursor) || 0;
  const loaded = useResource(
    "GET /rules",
    { search: query.search, offset, limit: RULES_A_PAGE },
    { everyMs: SELDOM_MS },
  );
  const columns: Column<Rules["rules"][number]>[] = [
    {
      title: words.routing.place,
      cell: ({ file, line }) => (
        <span class="muted" title={file}>
          {placeOf(file, line)}
        </span>
      ),
    },
    { title: words.routing.hits, look: "number", cell: ({ hits }) => <Count of={hits} /> },
    { title: words.routing.rule, look: "prose", cell: ({ text }) => <code>{text}</code> },
  ];
  const tools = (
    <Form look="row" onSubmit={({ search }) => go(hrefHere({ search, cursor: null }))}>
      {loaded.data && (
        <span class="muted">{words.routing.loaded(loaded.data.total, dateAndClock(loaded.data.loadedAt))}</span>
      )}
      <input
        type="search"
        name="search"
        aria-label={words.routing.filter}
        placeholder={words.routing.filter}
        defaultValue={query.search}
      />
    </Form>
  );
  return (
    <>
      <PageHead title={words.page.routing} about={cluster ? words.cluster.ownTables(cluster.node) : undefined} />
      <div class="columns">
        <Tester query={query} />
        {canAct() && <Edits />}
      </div>
      <Panel title={words.routing.tables} tools={tools}>
        <Loaded from={loaded}>
          {({ rules, total }) => (
            <>
              <Table rows={rules} columns={columns} empty={<Empty text={words.routing.none} />} />
              <Pager next={offset + RULES_A_PAGE < total ? String(offset + RULES_A_PAGE) : null} />
            </>
          )}
        </Loaded>
      </Panel>
    </>
  );
}
