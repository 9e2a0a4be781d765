import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { InputOf } from "../../../api/client.js";
import type { ActionResult } from "../../../api/shapes.js";
import { Action, ask } from "../../parts/actions.js";
import { Choice, named, type Values } from "../../parts/form.js";
import { canAct, send } from "../../state/api.js";
import { announceResult } from "../../state/notices.js";
import type { Selection } from "../../state/selection.js";
import { linkNames, useStatus } from "../../state/status.js";
import { words } from "../../words/dictionary.js";

export interface QueueFilter {
  readonly state: "queued" | "setAside";
  readonly priority: number | undefined;
  readonly olderThan: string | undefined;
  readonly pattern: string | undefined;
  readonly since: string | undefined;
  readonly until: string | undefined;
}

interface Props {
  readonly link: string;
  readonly filter: QueueFilter;
  readonly selection: Selection;
  readonly isEmpty: boolean;
}

interface DiversionProps {
  readonly link: string;
  readonly others: readonly string[];
  readonly chosen: Pick<InputOf<"POST /links/:link/divert">, "selection">;
  /** How many deliveries are selected. This count is shown until a destination has been chosen. */
  readonly waiting: number;
}

/** What would move depends on the destination, so each choice is tried in a dry run. */
function Diversion({ link, others, chosen, waiting }: DiversionProps): VNode {
  const [to, setTo] = useState("");
  const [again, setAgain] = useState(false);
  const [tried, setTried] = useState<ActionResult>();
  useEffect(() => {
    let isCurrent = true;
    if (to === "") setTried(undefined);
    else {
      // A failure is shown if it comes again when the diversion is confirmed.
      void send("POST /links/:link/divert", { link, ...chosen, to, again, dryRun: true })
        .catch(() => undefined)
        .then((done) => isCurrent && setTried(done));
    }
    return () => {
      isCurrent = false;
    };
  }, [link, chosen, to, again]);
  return (
    <>
      <p aria-live="polite">
        {words.queue.confirm.divert(tried?.count ?? waiting, link)}{" "}
        {tried && tried.skippedCount > 0 && <b>{words.queue.staying(tried.skippedCount)}</b>}
      </p>
      <Choice label={words.field.to} name="to" options={named(["", ...others])} isRequired onChoose={setTo} />
      <label class="row">
        <input type="checkbox" name="again" value="true" onChange={(event) => setAgain(event.currentTarget.checked)} />
        {words.queue.again}
      </label>
    </>
  );
}

/** The buttons act on the ticked rows or, if there are none, on all that the filter matches. */
export function QueueActions({ link, filter, selection, isEmpty }: Props): VNode | null {
  const others = linkNames(useStatus(), "out").filter((name) => name !== link);
  if (!canAct()) return null;
  const { ids } = selection;
  const chosen = { selection: ids.length > 0 ? { ids } : filter };

  function report(verb: keyof typeof words.queue.verb, done: ActionResult): void {
    announceResult(words.queue.did[verb], done);
    selection.clear();
  }
  const act = async (verb: "purge" | "requeue"): Promise<void> =>
    report(verb, await send(`POST /links/:link/${verb}`, { link, ...chosen }));
  const divertTo = async ({ to = "", again }: Values): Promise<void> =>
    report("divert", await send("POST /links/:link/divert", { link, ...chosen, to, again: again === "true" }));

  async function confirm(verb: "purge" | "divert"): Promise<void> {
    const { count } = await send("POST /links/:link/purge", { link, ...chosen, dryRun: true });
    const body = (
      <>
        {verb === "purge" ? (
          <p>{words.queue.confirm.purge(count, link)}</p>
        ) : (
          <Diversion link={link} others={others} chosen={chosen} waiting={count} />
        )}
        {ids.length === 0 && <p class="muted">{words.queue.laterToo}</p>}
      </>
    );
    ask({
      title: words.queue.verb[verb],
      isDangerous: verb === "purge",
      body,
      onSubmit: verb === "divert" ? divertTo : () => act(verb),
    });
  }

  const { purge, divert, requeue } = words.queue.verb;
  return (
    <div class="row">
      <span class="muted">{ids.length > 0 ? words.common.selected(ids.length) : words.queue.everyMatch}</span>
      {filter.state === "setAside" && <Action label={requeue} isDisabled={isEmpty} run={() => act("requeue")} />}
      <Action label={`${divert}…`} isDisabled={isEmpty || others.length === 0} run={() => confirm("divert")} />
      <Action label={`${purge}…`} look="danger" isDisabled={isEmpty} run={() => confirm("purge")} />
    </div>
  );
}
