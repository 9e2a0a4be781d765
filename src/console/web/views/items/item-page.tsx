import type { VNode } from "preact";
import type { Decoded, ItemDetail } from "../../../api/shapes.js";
import { dateAndClock, size, visible } from "../../parts/format.js";
import { Empty, type Fact, Facts, Loaded, PageHead, Panel } from "../../parts/layout.js";
import { FateBadge, titleOf } from "../../parts/references.js";
import { apiHref } from "../../state/api.js";
import { language } from "../../state/preferences.js";
import { OFTEN_MS, type Resource, useOnce, useResource } from "../../state/resource.js";
import { words } from "../../words/dictionary.js";
import { DecodedPanel } from "../decoded/decoded-panel.js";
import { RuleList } from "../routing/rule-list.js";
import { Content } from "./content.js";
import { Correct, RerouteOrDiscard, Resend } from "./item-actions.js";
import { Journey } from "./journey.js";
import type { Problem } from "./places.js";

/** Adds the problems found by decoding now. None are stored for a duplicate, or if the link does not validate. */
function problemsOf({ problems }: ItemDetail, decoded: Decoded | undefined): Problem[] {
  const isNew = ({ message, place }: Problem): boolean =>
    !problems.some((known) => known.message === message && known.place === place);
  return [...problems, ...(decoded?.problems.filter(isNew) ?? [])];
}

function factsOf(item: ItemDetail): Fact[] {
  const parts = (item.description?.parts ?? []).map(
    ({ field, code, meaning }): Fact => [
      field,
      <>
        <code class="designator">{visible(code)}</code> {visible(meaning)}
      </>,
    ],
  );
  return [
    ...parts,
    [words.kind.file, item.heading && visible(item.name)],
    [words.field.received, dateAndClock(item.receivedAt)],
    [words.field.kind, `${words.kind[item.kind]}, ${size(item.size)}`],
    [words.field.priority, item.priority],
  ];
}

function Detail({ item, decoded }: { item: ItemDetail; decoded: Resource<Decoded> }): VNode {
  const isDecoded = item.content !== null && (item.format !== null || decoded.data !== undefined);
  const isWaiting = item.fate === "quarantined" || item.fate === "unrouted";
  const title = (
    <>
      <span class="code">{titleOf(item)}</span> <FateBadge fate={item.fate} />
    </>
  );
  return (
    <>
      <PageHead title={title} about={visible(item.description?.summary ?? null)}>
        {item.content && (
          <a class="button" href={apiHref("GET /items/:id/content", { id: item.id })} download>
            {words.item.download}
          </a>
        )}
        {isWaiting ? <RerouteOrDiscard ids={[item.id]} /> : item.content && <Resend ids={[item.id]} />}
        <Correct item={item} />
      </PageHead>
      <div class={isDecoded ? "with-decoded" : "columns"}>
        <div class="stack">
          <Panel title={words.item.journey}>
            <Journey item={item} />
          </Panel>
          <Content content={item.content} isWithheld={item.isWithheld} problems={problemsOf(item, decoded.data)} />
        </div>
        {isDecoded && <DecodedPanel id={item.id} decoded={decoded} />}
        <div class="stack">
          <Panel title={words.item.inWords}>
            <Facts facts={factsOf(item)} />
          </Panel>
          <Panel title={words.item.rules}>
            {item.rules.length > 0 ? <RuleList rules={item.rules} /> : <Empty text={words.item.noRules} />}
          </Panel>
        </div>
      </div>
    </>
  );
}

export function ItemPage({ id }: { id: number }): VNode {
  const item = useResource("GET /items/:id", { id, language: language.value }, { everyMs: OFTEN_MS });
  const decoded = useOnce("GET /items/:id/decoded", { id });
  return <Loaded from={item}>{(data) => <Detail item={data} decoded={decoded} />}</Loaded>;
}
