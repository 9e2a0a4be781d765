import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Session, Status } from "../../api/shapes.js";
import icon from "../icon.svg";
import { Button } from "../parts/actions.js";
import { Badge } from "../parts/badge.js";
import { Form } from "../parts/form.js";
import { clock } from "../parts/format.js";
import { apiHref, canAct, refresh, send, session as signedIn } from "../state/api.js";
import type { SwitchHealth } from "../state/health.js";
import { go, href, place } from "../state/place.js";
import { theme, toggleLanguage, toggleTheme } from "../state/preferences.js";
import { figure } from "../words/both.js";
import { words } from "../words/dictionary.js";

type Page = keyof typeof words.page;
const PARENT_PAGES: Record<string, Page> = { links: "overview", "sign-in": "overview", items: "search" };

export function Preferences(): VNode {
  return (
    <>
      <Button label={words.shell.otherLanguage} look="quiet" run={toggleLanguage} />
      <Button
        label={theme.value === "dark" ? words.shell.toLight : words.shell.toDark}
        look="quiet"
        run={toggleTheme}
      />
    </>
  );
}

function QuickSearch(): VNode {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    function focusOnSlash(event: KeyboardEvent): void {
      const isTyping = event.target instanceof Element && event.target.matches("input:not([type=checkbox]), textarea");
      if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      input.current?.focus();
      input.current?.select();
    }
    addEventListener("keydown", focusOnSlash);
    return () => removeEventListener("keydown", focusOnSlash);
  }, []);
  return (
    <Form
      look="quick-search"
      onSubmit={({ pattern }) => {
        go(href("search", { pattern: pattern?.trim() }));
        refresh();
      }}
    >
      <input
        ref={input}
        type="search"
        name="pattern"
        aria-label={words.shell.find}
        placeholder={words.shell.findHint}
      />
      <kbd>/</kbd>
    </Form>
  );
}

function Navigation({ status }: { status: Status | undefined }): VNode {
  const counts: Partial<Record<Page, number>> = {
    alarms: status?.alarms.length,
    quarantine: status?.quarantined,
    unrouted: status?.unrouted,
    inbox: status?.unread,
    requests: status?.openRequests.length,
  };
  const current = PARENT_PAGES[place.value.page] ?? place.value.page;
  const pages = (Object.keys(words.page) as Page[]).filter((page) => page !== "users" || canAct());
  return (
    <nav aria-label={words.shell.pages}>
      {pages.map((page) => (
        <a key={page} href={href(page)} aria-current={page === current ? "page" : undefined}>
          {words.page[page]} {!!counts[page] && <span class="count">{figure(counts[page])}</span>}
        </a>
      ))}
      <a class="apart" href={href("wall")}>
        {words.shell.wall}
      </a>
      <a href={apiHref("GET /openapi.json")}>API</a>
    </nav>
  );
}

async function signOut(): Promise<void> {
  await send("DELETE /session");
  signedIn.set(null);
}

interface HeaderProps {
  readonly session: Session;
  readonly status: Status | undefined;
  readonly state: SwitchHealth["tone"] | "lost" | "away" | undefined;
}

export function Header({ session, status, state }: HeaderProps): VNode {
  return (
    <header class="masthead">
      <div class="row">
        <a class="brand" href={href("")}>
          <img src={icon} alt="" />
          <strong>{session.centre}</strong>{" "}
          <span class="muted">{status?.cluster ? words.cluster.named(status.cluster.node) : "gts-switch"}</span>
        </a>
        <a class="state" href={href("")} aria-live="polite">
          {state && <Badge tone={state === "lost" || state === "away" ? "bad" : state}>{words.verdict[state]}</Badge>}
        </a>
        <QuickSearch />
        {status && <span class="clock">{clock(status.time)} UTC</span>}
        <Preferences />
        <span class="muted">
          {session.user} · {words.role[session.role]}
        </span>
        <Button label={words.shell.signOut} look="quiet" run={signOut} />
      </div>
      <Navigation status={status} />
    </header>
  );
}
