import type { ComponentChildren, VNode } from "preact";
import type { Item, Items } from "../../../api/shapes.js";
import { Badge } from "../../parts/badge.js";
import { size, visible } from "../../parts/format.js";
import { Loaded, Pager, Panel } from "../../parts/layout.js";
import { FormatName, ItemLink, Time, titleOf } from "../../parts/references.js";
import { type Column, SelectableTable } from "../../parts/table.js";
import { canAct } from "../../state/api.js";
import type { Resource } from "../../state/resource.js";
import { useSelection } from "../../state/selection.js";
import { words } from "../../words/dictionary.js";

interface ItemListProps {
  readonly found: Resource<Items>;
  readonly lastColumn: Column<Item>;
  readonly empty: VNode;
  actions(ids: readonly number[]): ComponentChildren;
}

function formatOf({ format, variant, problems }: Item): VNode {
  const errors = problems.filter(({ severity }) => severity === "error");
  return (
    <>
      {format && <FormatName format={format} variant={variant} />}{" "}
      {errors.length > 0 && (
        <span title={visible(errors[0]?.message ?? null)}>
          <Badge tone="bad">{words.search.errors}</Badge>
        </span>
      )}
    </>
  );
}

export function ItemList({ found, lastColumn, empty, actions }: ItemListProps): VNode {
  const shownIds = found.data?.items.map(({ id }) => id) ?? [];
  const selection = useSelection(shownIds);
  const columns: Column<Item>[] = [
    { title: words.field.received, cell: (item) => <Time at={item.receivedAt} /> },
    { title: words.field.subject, cell: (item) => <ItemLink item={item} /> },
    { title: words.field.from, cell: (item) => item.from ?? <span class="muted">{words.item.here}</span> },
    { title: words.field.number, look: "number", cell: (item) => item.number },
    { title: words.field.kind, cell: (item) => words.kind[item.kind] },
    { title: words.field.format, cell: formatOf },
    { title: words.field.size, look: "number", cell: (item) => size(item.size) },
    lastColumn,
  ];
  const tools = canAct() && shownIds.length > 0 && (
    <div class="row">
      {actions(selection.ids)}
      <span class="muted">{words.common.selected(selection.ids.length)}</span>
    </div>
  );
  return (
    <Panel tools={tools}>
      <Loaded from={found}>
        {({ items, next }) => (
          <>
            <SelectableTable
              rows={items}
              columns={columns}
              keyOf={({ id }) => id}
              selection={selection}
              identify={(item) => ({ id: item.id, label: titleOf(item) })}
              empty={empty}
            />
            <Pager next={next} />
          </>
        )}
      </Loaded>
    </Panel>
  );
}
