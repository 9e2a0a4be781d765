import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { session } from "../state/api.js";
import { language, theme } from "../state/preferences.js";
import { OFTEN_MS, useResource } from "../state/resource.js";
import { useWatched } from "../state/watched.js";
import { LostContact } from "./banners.js";
import { Console } from "./console.js";
import { SignIn } from "./sign-in.js";

function FirstContact(): VNode | null {
  const poll = useResource("GET /session", {}, { everyMs: OFTEN_MS });
  const { data } = poll;
  useEffect(() => {
    if (data) session.set(data);
  }, [data]);
  return <LostContact poll={poll} />;
}

export function App(): VNode {
  // Watching these here draws the whole page again when one of them changes.
  useWatched(language);
  useWatched(theme);
  const current = useWatched(session);
  if (current === undefined) return <FirstContact />;
  return current ? <Console session={current} /> : <SignIn />;
}
