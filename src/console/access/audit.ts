// The trail of who did what, and when. It is written to the log too, in case the store cannot write.

import { mayBePersonal } from "../../formats/china/public/personal.js";
import type { Journal, Store } from "../../store/store.js";
import { DAY_MS } from "../../support/clock.js";
import type { Log } from "../../support/log.js";

export interface AuditParts {
  readonly store: Store;
  readonly log: Log;
}

export interface Deed {
  readonly user: string;
  readonly address: string;
  readonly action: string;
  readonly detail: string;
  readonly outcome: string;
}

export const AUDIT: Journal<Deed> = { name: "audit", keepMs: 400 * DAY_MS };

const MAX_DETAIL_LENGTH = 2000;

export async function audit({ store, log }: AuditParts, deed: Omit<Deed, "detail">, input: unknown): Promise<void> {
  const detail = JSON.stringify(input ?? {}, (key, value) => (isSecret(key, value) ? "(hidden)" : value));
  const entry = {
    ...deed,
    detail: detail === "{}" ? "" : detail.slice(0, MAX_DETAIL_LENGTH),
    outcome: deed.outcome.slice(0, MAX_DETAIL_LENGTH),
  };
  log.info(`${deed.user}: ${deed.action}: ${entry.outcome}`, { address: deed.address });
  await store.append(AUDIT, entry).catch(() => {});
}

/** Viewers read the trail too. */
function isSecret(key: string, value: unknown): boolean {
  if (key === "password") return true;
  // A correction starts with a heading.
  return (
    key === "text" &&
    typeof value === "string" &&
    [value, value.replace(/^.*\n/, "")].some((text) => mayBePersonal(null, Buffer.from(text)))
  );
}
