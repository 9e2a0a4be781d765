import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import icon from "../icon.svg";
import { Field, Form, SubmitButton, type Values } from "../parts/form.js";
import { Failure } from "../parts/layout.js";
import { send, session } from "../state/api.js";
import { go, href, place } from "../state/place.js";
import { useWatched } from "../state/watched.js";
import { words } from "../words/dictionary.js";
import { Preferences } from "./header.js";

async function signIn({ user = "", password = "" }: Values): Promise<void> {
  session.set(await send("POST /session", { user, password }));
  if (place.value.page === "sign-in") go(href(""));
}

export function SignIn(): VNode {
  const { query } = useWatched(place);
  // The title would otherwise go on saying how the switch was when the session ended.
  useEffect(() => {
    document.title = "gts-switch";
  }, []);
  return (
    <main class="sign-in">
      <div class="panel stack">
        <h1 class="brand">
          <img src={icon} alt="" /> gts-switch
        </h1>
        <Failure text={"spent" in query ? words.signIn.spent : undefined} />
        <Form onSubmit={signIn}>
          <Field label={words.field.user}>
            <input name="user" autocomplete="username" required />
          </Field>
          <Field label={words.signIn.password}>
            <input name="password" type="password" autocomplete="current-password" required />
          </Field>
          <SubmitButton label={words.signIn.title} />
        </Form>
        <p class="muted">
          {words.signIn.help} <code>gts-switch user link</code>
        </p>
      </div>
      <div class="row">
        <Preferences />
      </div>
    </main>
  );
}
