// The span of receipt times by which a search or a queue is narrowed.

import type { VNode } from "preact";
import { Field, type Values } from "../../parts/form.js";
import type { Place, Query } from "../../state/place.js";
import { words } from "../../words/dictionary.js";

// A browser's own date field would follow its locale, with AM and PM.
const DAY_AND_TIME = String.raw`\d{4}-\d\d-\d\d( \d\d:\d\d)?`;

/** What was typed in the fields, as the API takes it. */
export function timeSpan({ since, until }: Values): Query {
  const moment = (typed: string | undefined, wholeDay: string, seconds: string): string | undefined =>
    typed && `${typed.slice(0, 10)}T${typed.slice(11) || wholeDay}:${seconds}Z`;
  return { since: moment(since, "00:00", "00"), until: moment(until, "23:59", "59.999") };
}

export function TimeFields({ query }: { query: Place["query"] }): VNode {
  return (
    <>
      {(["since", "until"] as const).map((name) => (
        <Field key={name} label={words.search[name]}>
          <input
            name={name}
            size={18}
            pattern={DAY_AND_TIME}
            placeholder="YYYY-MM-DD hh:mm"
            defaultValue={query[name]?.slice(0, 16).replace("T", " ")}
          />
        </Field>
      ))}
    </>
  );
}
