import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Request } from "../../../api/shapes.js";
import { Choice, Field, Form, named, SubmitButton, type Values } from "../../parts/form.js";
import { splitLines } from "../../parts/format.js";
import { send } from "../../state/api.js";
import { announce } from "../../state/notices.js";
import { linkNames, useStatus } from "../../state/status.js";
import { words } from "../../words/dictionary.js";
import { CentreField } from "./inbox.js";

type By = Request["by"];

const EXAMPLES: Record<By, string> = {
  heading: "SMJP01 RJTD 211200\nUSJP01 RJTD 21////",
  number: "212-217",
  query: "LIST SM//// RJTD",
};

async function request({ by, to = "", what = "" }: Values): Promise<void> {
  const wanted = what.trim();
  const headings = splitLines(wanted).filter((line) => line.trim());
  const ofCentre = { to: to.toUpperCase(), ...(by === "query" ? { query: wanted } : { headings }) };
  await send("POST /requests", by === "number" ? { to, numbers: wanted } : ofCentre);
  announce(words.request.sent);
}

export function RequestForm(): VNode {
  const [by, setBy] = useState<By>("heading");
  const links = named(linkNames(useStatus(), "in"));
  return (
    <Form look="stack padded" onSubmit={request}>
      <Choice
        label={words.field.kind}
        name="by"
        options={Object.entries(words.requestBy)}
        onChoose={(value) => setBy(value as By)}
      />
      {by === "number" ? <Choice label={words.field.link} name="to" options={links} isRequired /> : <CentreField />}
      <Field label={words.request.what[by]}>
        <textarea key={by} name="what" rows={by === "heading" ? 4 : 1} required placeholder={EXAMPLES[by]} />
      </Field>
      <div class="row end">
        <SubmitButton label={words.common.send} />
      </div>
    </Form>
  );
}
