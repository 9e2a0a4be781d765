import type { VNode } from "preact";
import type { Route } from "../../../api/shapes.js";
import { Badge } from "../../parts/badge.js";
import { Choice, Field, Form, named, SubmitButton } from "../../parts/form.js";
import { dateAndClock, duration, visible } from "../../parts/format.js";
import { type Fact, Facts, Loaded, Panel } from "../../parts/layout.js";
import { go, hrefHere, type Place } from "../../state/place.js";
import { language } from "../../state/preferences.js";
import { useResource } from "../../state/resource.js";
import { linkNames, useStatus } from "../../state/status.js";
import { words } from "../../words/dictionary.js";
import { ContentFields } from "../items/content-fields.js";
import { placeOf, RuleList } from "./rule-list.js";

const TONES = { forward: "good", nowhere: "idle", unrouted: "warn", local: "good" } as const;

function factsOf(route: Route): Fact[] {
  const { outcome, links, priority, description, reason, withheld, rules, processors } = route;
  const expiries = route.expiries.map(({ link, lifeSeconds, expiresAt, isExpired }) => (
    <div key={link}>
      {words.routing[isExpired ? "tooOldFor" : "expiresOn"](link, duration(lifeSeconds), dateAndClock(expiresAt))}
    </div>
  ));
  const matched = rules.map(({ file, line, text }) => ({ place: placeOf(file, line), text }));
  return [
    [
      words.field.fate,
      <Badge key="outcome" tone={TONES[outcome]}>
        {words.outcome[outcome]}
      </Badge>,
    ],
    [words.field.to, links.length > 0 && <b>{links.join(", ")}</b>],
    [words.field.priority, links.length > 0 && priority],
    [words.routing.expiry, expiries.length > 0 && expiries],
    [words.link.processor, processors.length > 0 && words.routing.productsFrom(processors.join(", "))],
    [words.routing.withheld, withheld.map(({ link, why }) => `${link} (${why})`).join("; ")],
    [words.field.reason, visible(reason)],
    [words.item.inWords, visible(description)],
    [words.routing.rule, matched.length > 0 && <RuleList rules={matched} />],
  ];
}

function Answer({ query: { subject, from, format, station } }: { query: Place["query"] }): VNode {
  const route = useResource("GET /route", { subject: subject ?? "", from, format, station, language: language.value });
  return (
    <Loaded from={route}>
      {(data) => (
        <>
          <Facts facts={factsOf(data)} />
          {data.dependsOnContent && <footer class="muted">{words.routing.dependsOnContent}</footer>}
        </>
      )}
    </Loaded>
  );
}

export function Tester({ query }: { query: Place["query"] }): VNode {
  const { subject, from } = query;
  const status = useStatus();
  const sources = named(linkNames(status).filter((name) => status.links[name]?.in || status.links[name]?.isProcessor));
  return (
    <Panel title={words.routing.tester}>
      <Form look="fields" onSubmit={(values) => go(hrefHere(values))}>
        <Field label={words.field.subject} isWide>
          <input name="subject" class="code" required placeholder="SMCI01 BABJ 211200" defaultValue={subject} />
        </Field>
        <Choice label={words.field.from} name="from" options={[["", words.item.here], ...sources]} initial={from} />
        <ContentFields formatName="format" query={query} />
        <SubmitButton label={words.routing.test} />
      </Form>
      {subject ? <Answer query={query} /> : <footer class="muted">{words.routing.testHint}</footer>}
    </Panel>
  );
}
