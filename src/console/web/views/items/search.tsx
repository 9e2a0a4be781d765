import type { VNode } from "preact";
import type { Delivery, Item } from "../../../api/shapes.js";
import { Badge } from "../../parts/badge.js";
import { Choice, Field, Form, named, type Option, SubmitButton, type Values } from "../../parts/form.js";
import { visible } from "../../parts/format.js";
import { Empty, PageHead } from "../../parts/layout.js";
import { DELIVERY_TONES, FateBadge, Time } from "../../parts/references.js";
import { apiHref, refresh } from "../../state/api.js";
import { go, href, type Place } from "../../state/place.js";
import { useResource } from "../../state/resource.js";
import { linkNames, useStatus } from "../../state/status.js";
import { words } from "../../words/dictionary.js";
import { ContentFields } from "./content-fields.js";
import { Resend, ResendMatching } from "./item-actions.js";
import { ItemList } from "./item-list.js";
import { TimeFields, timeSpan } from "./time-fields.js";

const MOST_DELIVERIES = 6;
const MOST_EXPORTED = 1000;

function DeliveryChip({ delivery: { link, state, settledAt } }: { delivery: Delivery }): VNode {
  return (
    <Badge tone={DELIVERY_TONES[state]}>
      <b>{link}</b> <span class={state === "delivered" ? "unseen" : ""}>{words.delivery[state]}</span>{" "}
      {state === "delivered" && settledAt && <Time at={settledAt} />}
    </Badge>
  );
}

/** The link that was searched for comes first, so that it is never among those left out. */
function whereItWent({ deliveries, fate, reason }: Item, wanted: string | undefined): VNode {
  const ordered = deliveries.toSorted((one, other) => Number(other.link === wanted) - Number(one.link === wanted));
  return (
    <div class="chips">
      {fate !== "routed" && <FateBadge fate={fate} />}
      {fate !== "routed" && <span class="muted">{visible(reason)}</span>}
      {ordered.slice(0, MOST_DELIVERIES).map((delivery) => (
        <DeliveryChip key={delivery.link + delivery.queuedAt} delivery={delivery} />
      ))}
      {ordered.length > MOST_DELIVERIES && (
        <span class="muted">{words.link.more(ordered.length - MOST_DELIVERIES)}</span>
      )}
    </div>
  );
}

function search(values: Values): void {
  go(href("search", { ...values, ...timeSpan(values) }));
  refresh();
}

function SearchForm({ query }: { query: Place["query"] }): VNode {
  const any: Option = ["", words.common.any];
  const links = [any, ...named(linkNames(useStatus()))];
  const fates = [any, ...Object.entries({ ...words.delivery, ...words.fate })];
  return (
    <Form look="panel fields" onSubmit={search}>
      <Field label={words.field.subject} isWide>
        <input name="pattern" class="code" placeholder="SMCI01 BABJ 12Z" defaultValue={query.pattern} />
      </Field>
      <TimeFields query={query} />
      <Choice label={words.field.link} name="link" options={links} initial={query.link} />
      <Choice
        label={words.search.direction}
        name="direction"
        options={[any, ...Object.entries(words.search.directions)]}
        initial={query.direction}
      />
      <Field label={words.field.number}>
        <input name="number" size={6} inputMode="numeric" defaultValue={query.number} />
      </Field>
      <Choice label={words.field.fate} name="fate" options={fates} initial={query.fate} />
      <ContentFields formatName="contentFormat" query={query} />
      <label class="tick">
        <input type="checkbox" name="invalid" value="true" defaultChecked={query.invalid === "true"} />
        {words.search.invalid}
      </label>
      <SubmitButton label={words.search.submit} />
    </Form>
  );
}

export function Search({ query }: { query: Place["query"] }): VNode {
  // The criteria come from the page's address, which anyone can edit, so it is the server that checks them.
  const { cursor, ...criteria } = query;
  // Not polled: on a busy switch the rows would move from under the pointer.
  const found = useResource("GET /items", { ...criteria, cursor, limit: 50 });
  return (
    <>
      <PageHead title={words.page.search} about={words.search.hint}>
        {Object.keys(criteria).length > 0 && <a href={href("search")}>{words.search.clear}</a>}
        <a
          class="button"
          href={apiHref("GET /items", { ...criteria, format: "csv", limit: MOST_EXPORTED })}
          download="messages.csv"
        >
          {words.search.export(MOST_EXPORTED)}
        </a>
      </PageHead>
      <SearchForm key={JSON.stringify(criteria)} query={criteria} />
      <ItemList
        found={found}
        lastColumn={{ title: words.search.journey, look: "prose", cell: (item) => whereItWent(item, criteria.link) }}
        empty={<Empty text={words.search.none} />}
        actions={(ids) => (
          <>
            <Resend ids={ids} />
            {Object.keys(criteria).length > 0 && <ResendMatching criteria={criteria} />}
          </>
        )}
      />
    </>
  );
}
