// The fields by which a form asks about content.

import type { VNode } from "preact";
import { Field } from "../../parts/form.js";
import type { Place } from "../../state/place.js";
import { words } from "../../words/dictionary.js";

export function ContentFields({ formatName, query }: { formatName: string; query: Place["query"] }): VNode {
  return (
    <>
      <Field label={words.field.station}>
        <input name="station" class="code" size={16} placeholder="54511" defaultValue={query.station} />
      </Field>
      <Field label={words.field.format}>
        <input name={formatName} class="code" size={8} placeholder="temp" defaultValue={query[formatName]} />
      </Field>
    </>
  );
}
