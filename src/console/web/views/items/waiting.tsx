// Quarantined and unrouted items, which wait for a supervisor.

import type { VNode } from "preact";
import { Action } from "../../parts/actions.js";
import { visible } from "../../parts/format.js";
import { Empty, PageHead } from "../../parts/layout.js";
import { SELDOM_MS, useResource } from "../../state/resource.js";
import { words } from "../../words/dictionary.js";
import { RerouteOrDiscard, reroute } from "./item-actions.js";
import { ItemList } from "./item-list.js";

export function Waiting({ fate, cursor }: { fate: "quarantined" | "unrouted"; cursor: string | undefined }): VNode {
  const found = useResource("GET /items", { fate, cursor, limit: 50 }, { everyMs: SELDOM_MS });
  const { about, none } = words.waiting[fate];
  return (
    <>
      <PageHead title={fate === "unrouted" ? words.page.unrouted : words.page.quarantine} about={about}>
        {fate === "unrouted" && (
          <Action
            label={words.itemActions.rerouteAll}
            isDisabled={!found.data?.items.length}
            run={() => reroute({ fate })}
          />
        )}
      </PageHead>
      <ItemList
        found={found}
        lastColumn={{ title: words.field.reason, look: "prose", cell: ({ reason }) => visible(reason) }}
        empty={<Empty tone="good" text={none} />}
        actions={(ids) => <RerouteOrDiscard ids={ids} />}
      />
    </>
  );
}
