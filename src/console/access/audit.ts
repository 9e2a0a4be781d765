// The trail of who did what, and when. It is written to the log too, in case the store cannot write.

import { mayBePersonal } from "../../formats/china/public/personal.js";
import type { ValueLog, ValueLogStore } from "../../store/store.js";
import { DAY_MS } from "../../support/clock.js";
import type { Log } from "../../support/log.js";

export interface AuditParts {
  readonly store: ValueLogStore;
  readonly log: Log;
}

export interface AuditEntry {
  readonly user: string;
  readonly address: string;
  readonly action: string;
  readonly detail: string;
  readonly outcome: string;
}

export const AUDIT: ValueLog<AuditEntry> = { name: "audit", keepMs: 400 * DAY_MS };

const MAX_DETAIL_LENGTH = 2000;

export async function audit(
  { store, log }: AuditParts,
  event: Omit<AuditEntry, "detail">,
  input: unknown,
): Promise<void> {
  const detail = JSON.stringify(input ?? {}, (key, value) => (isSecret(key, value) ? "(hidden)" : value));
  const entry = {
    ...event,
    detail: detail === "{}" ? "" : detail.slice(0, MAX_DETAIL_LENGTH),
    outcome: event.outcome.slice(0, MAX_DETAIL_LENGTH),
  };
  log.info(`${event.user}: ${event.action}: ${entry.outcome}`, { address: event.address });
  await store.append(AUDIT, entry).catch(() => {});
}

/** Viewers can read the audit trail, so passwords and personal data are kept out of it. */
function isSecret(key: string, value: unknown): boolean {
  if (key === "password") return true;
  // The text of a correction starts with a heading line, so it is also tested without its first line.
  return (
    key === "text" &&
    typeof value === "string" &&
    [value, value.replace(/^.*\n/, "")].some((text) => mayBePersonal(null, Buffer.from(text)))
  );
}
