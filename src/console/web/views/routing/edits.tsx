// Trying out, and then applying, what has been edited on disk.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Impact, Reloaded } from "../../../api/shapes.js";
import { Action } from "../../parts/actions.js";
import { visible } from "../../parts/format.js";
import { Failure, Panel } from "../../parts/layout.js";
import { type Column, Table } from "../../parts/table.js";
import { messageOf, send } from "../../state/api.js";
import { figure } from "../../words/both.js";
import { words } from "../../words/dictionary.js";

type Change = Impact["links"][string];

interface Outcome {
  readonly impact?: Impact;
  readonly reloaded?: Reloaded;
  readonly failure?: string;
}

function ImpactTable({ examined, links }: Impact): VNode {
  const changed = Object.entries(links).filter(([, { gains, loses }]) => gains.length + loses.length > 0);
  const column = (side: keyof Change, sign: string): Column<[string, Change]> => ({
    title: words.routing[side],
    look: "code",
    cell: ([, change]) =>
      change[side].map(({ subject, count }) => `${sign} ${visible(subject)} ×${figure(count)}`).join("\n"),
  });
  return (
    <>
      <p class="padded">{words.routing.examined(examined, changed.length)}</p>
      <Table
        rows={changed}
        columns={[{ title: words.field.link, cell: ([name]) => name }, column("gains", "+"), column("loses", "−")]}
        empty={null}
      />
    </>
  );
}

export function Edits(): VNode {
  const [{ impact, reloaded, failure }, setOutcome] = useState<Outcome>({});
  const show = (outcome: Promise<Outcome>): Promise<void> =>
    outcome.then(setOutcome, (error: unknown) => setOutcome({ failure: messageOf(error) }));
  const tools = (
    <div class="row">
      <Action label={words.routing.impact} run={() => show(send("POST /impact").then((impact) => ({ impact })))} />
      <Action label={words.routing.reload} run={() => show(send("POST /reload").then((reloaded) => ({ reloaded })))} />
    </div>
  );
  return (
    <Panel title={words.routing.edits} tools={tools}>
      <div aria-live="polite" class="outcome">
        {!impact && !reloaded && !failure && <p class="padded muted">{words.routing.editsHint}</p>}
        <Failure text={failure} />
        {impact && <ImpactTable {...impact} />}
        {reloaded && <p class="padded">{words.routing.reloaded(reloaded.rules, reloaded.changedLinks.length)}</p>}
        {!!reloaded?.warnings.length && <pre class="content">{reloaded.warnings.join("\n")}</pre>}
      </div>
    </Panel>
  );
}
