// Shows BUFR messages as tables: the named records if there are any, then each message's header and values.

import type { Cell, Sheet } from "../format.js";
import { factSheet } from "../sheets.js";
import type { BufrMessage } from "./message.js";
import { profileSheets } from "./profile.js";
import { TEMPLATES } from "./templates/templates.js";

/** By F and X. */
const OPERATOR_NAMES: Readonly<Record<string, string>> = {
  203: "NEW REFERENCE VALUE",
  205: "CHARACTERS",
  223: "SUBSTITUTED VALUE",
  224: "FIRST-ORDER STATISTIC",
  225: "DIFFERENCE STATISTIC",
  232: "REPLACED OR RETAINED VALUE",
};

export function* sheetsOf(messages: readonly BufrMessage[]): Generator<Sheet> {
  for (const template of TEMPLATES) {
    const records = messages.flatMap((message) => (message.template === template.name && message.records) || []);
    if (records.length > 0) yield* template.sheets(records);
  }
  for (const [index, message] of messages.entries()) {
    const { subsets, elements: _elements, records: _records, unreadHex: _unreadHex, ...facts } = message;
    const title = messages.length > 1 ? `Message ${index + 1} of ${messages.length}` : "Message";
    yield* profileSheets(message, title);
    yield factSheet(title, facts);
    if (subsets.length > 0) yield valueSheet(`${title}: values`, message);
  }
}

function valueSheet(title: string, { subsets, elements }: BufrMessage): Sheet {
  const hasAssociated = subsets.some((subset) => subset.some(({ associated }) => associated !== undefined));
  const rows = subsets.flatMap((subset, index) =>
    subset.map(({ descriptor, value, associated = null, refersTo = -1 }): Cell[] => {
      const own = elements[descriptor];
      const target = refersTo < 0 ? undefined : elements[subset[refersTo]?.descriptor ?? ""];
      const name = own?.name ?? OPERATOR_NAMES[descriptor.slice(0, 3)] ?? "";
      const row = [
        index + 1,
        descriptor,
        target ? `${name} of ${target.name}` : name,
        value,
        (own ?? target)?.unit ?? null,
      ];
      return hasAssociated ? [...row, associated] : row;
    }),
  );
  const columns = ["subset", "descriptor", "name", "value", "unit"];
  return { title, columns: hasAssociated ? [...columns, "associated"] : columns, rows };
}
