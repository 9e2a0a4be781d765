// Everything that a signed-in user sees, around the one poll of the switch's status.

import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Session } from "../../api/shapes.js";
import { DialogHost } from "../parts/actions.js";
import { switchHealth } from "../state/health.js";
import { place } from "../state/place.js";
import { OFTEN_MS, useResource } from "../state/resource.js";
import { StatusContext } from "../state/status.js";
import { useWatched } from "../state/watched.js";
import { words } from "../words/dictionary.js";
import { DatabaseUnavailable, LostContact, Notices } from "./banners.js";
import { Header } from "./header.js";
import { viewAt } from "./pages.js";

export function Console({ session }: { session: Session }): VNode {
  const here = useWatched(place);
  const poll = useResource("GET /status", {}, { everyMs: OFTEN_MS });
  const { data: status, error } = poll;
  const main = useRef<HTMLElement>(null);
  const viewKey = `${here.page}/${here.subject}`;
  const isLost = error !== undefined;
  const isWall = here.page === "wall";
  const problem = isLost ? null : status?.cluster?.problem;
  const state = poll.isDatabaseUnavailable || problem ? "away" : isLost ? "lost" : status && switchHealth(status).tone;
  const title = [state && words.verdict[state], session.centre, "gts-switch"].filter(Boolean).join(" · ");

  useEffect(() => {
    document.title = title;
  }, [title]);
  useEffect(() => {
    scrollTo(0, 0);
    // The link that was followed may be gone, and the keyboard's focus with it.
    if (document.activeElement === document.body) main.current?.focus({ preventScroll: true });
  }, [viewKey, here.query.cursor]);

  return (
    <StatusContext.Provider value={status ?? null}>
      <div class={`console${isWall ? " wall" : ""}${isLost ? " stale" : ""}`}>
        <button type="button" class="skip" onClick={() => main.current?.focus()}>
          {words.shell.skip}
        </button>
        <LostContact poll={poll} since={status?.time} />
        {problem && <DatabaseUnavailable reason={problem} />}
        {session.isDemo && <p class="demo">{words.shell.demo}</p>}
        {!isWall && <Header session={session} status={status} state={state} />}
        <main ref={main} key={viewKey} tabIndex={-1}>
          {status && viewAt(here)}
        </main>
        <Notices />
        <DialogHost />
      </div>
    </StatusContext.Provider>
  );
}
