// A few small named texts that a transport attaches to an item, such as the WIS2 topic that announced it.
// They have a table of their own, so an item without any writes nothing more, and they are removed with the item.
// A commit that holds attributes past the limit is refused whole, so a transport checks what comes from outside first.

export type Attributes = Readonly<Record<string, string>>;

export const NO_ATTRIBUTES: Attributes = Object.freeze({});
export const MAX_ATTRIBUTES = 16;
/** For all the names and values of one item together, in UTF-8. */
export const MAX_ATTRIBUTE_OCTETS = 4096;

/** Why the store would refuse these attributes; null if it would take them. */
export function attributesProblem(attributes: Attributes): string | null {
  const entries = Object.entries(attributes);
  if (entries.length > MAX_ATTRIBUTES) return `it has ${entries.length} attributes, and the limit is ${MAX_ATTRIBUTES}`;
  const octets = entries.flat().reduce((sum, text) => sum + Buffer.byteLength(text), 0);
  if (octets <= MAX_ATTRIBUTE_OCTETS) return null;
  return `its attributes take ${octets} octets, and the limit is ${MAX_ATTRIBUTE_OCTETS}`;
}

/** A column for a query on items. */
export const ATTRIBUTES_COLUMN = "(SELECT value FROM attributes WHERE item = items.id) AS attributes";

export const toAttributes = (column: string | null): Attributes =>
  column === null ? NO_ATTRIBUTES : JSON.parse(column);

/** The rows for a commit's new items. `accepted` gives their ids, in the same order. */
export function attributeRows(
  items: readonly { readonly attributes?: Attributes }[],
  accepted: readonly { readonly id: number }[],
): unknown[][] {
  const rows: unknown[][] = [];
  items.forEach(({ attributes }, index) => {
    if (!attributes || Object.keys(attributes).length === 0) return;
    const problem = attributesProblem(attributes);
    if (problem !== null) throw new RangeError(`an item cannot be stored: ${problem}`);
    rows.push([accepted[index]?.id, JSON.stringify(attributes)]);
  });
  return rows;
}
