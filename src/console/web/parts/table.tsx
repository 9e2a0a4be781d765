import type { ComponentChildren, VNode } from "preact";
import { canAct } from "../state/api.js";
import type { Selection } from "../state/selection.js";
import { words } from "../words/dictionary.js";

export interface Column<Row> {
  readonly title: string;
  /** `prose` takes the spare width and wraps; all others stay on one line. */
  readonly look?: "number" | "code" | "prose";
  cell(row: Row): ComponentChildren;
}

interface TableProps<Row> {
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  readonly empty: ComponentChildren;
  /** Needed where rows come and go, so that focus stays with its row. */
  keyOf?(row: Row): string | number;
  classOf?(row: Row): string;
}

export function Table<Row>({
  rows,
  columns,
  empty,
  keyOf,
  classOf,
  corner,
}: TableProps<Row> & { corner?: VNode }): VNode {
  if (rows.length === 0) return <>{empty}</>;
  return (
    <div class="scrolls">
      <table>
        <thead>
          <tr>
            {columns.map(({ title, look }, index) => (
              <th key={title} scope="col" class={look}>
                {(index === 0 && corner) || title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={keyOf?.(row) ?? index} class={classOf?.(row)}>
              {columns.map(({ title, look, cell }) => (
                <td key={title} class={look}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface Choosing<Row> {
  readonly selection: Selection;
  identify(row: Row): { readonly id: number; readonly label: string };
}

/** With a tick box on each row, for those who may act. */
export function SelectableTable<Row>({ selection, identify, ...table }: TableProps<Row> & Choosing<Row>): VNode {
  if (!canAct()) return <Table {...table} />;
  const box = (label: string, isChecked: boolean, toggle: () => void): VNode => (
    <input type="checkbox" aria-label={label} checked={isChecked} onChange={toggle} />
  );
  function cell(row: Row): VNode {
    const { id, label } = identify(row);
    return box(words.common.select(label), selection.ids.includes(id), () => selection.toggle(id));
  }
  const corner = box(words.common.selectAll, selection.isAll, selection.toggleAll);
  return <Table {...table} corner={corner} columns={[{ title: "", cell }, ...table.columns]} />;
}
