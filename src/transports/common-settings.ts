// Settings and checks that several kinds of link share. Times are milliseconds and sizes octets once read.

import { accessSync, constants } from "node:fs";
import { SECOND_MS } from "../support/clock.js";
import { explain } from "../support/errors.js";
import { type Address, choice, formatAddress, interval, isLoopback, type Subnet } from "../support/setting-values.js";
import type { InTraits, Report } from "./link-kind.js";

/** Every `in` has these keys, whether or not its kind lists them. The switch acts on them, not the transport. */
export const checkingContent = {
  validate: choice("flag", "reject", "off").default("flag"),
  convert: choice("amdar-bufr").optional(),
};

/** How often the primary address is tried while an alternate is in use. */
export const retryPrimary = interval.default(10 * SECOND_MS);

interface Listening {
  readonly listen?: Address;
  readonly allow?: readonly Subnet[];
}

/** A peer may connect to any node of a cluster, so every node listens. */
export function listenerTraits({ listen }: Listening): Partial<Pick<InTraits, "runsOn" | "listensOn">> {
  return listen ? { runsOn: "every node", listensOn: [{ key: "listen", address: listen }] } : {};
}

export function checkAllowList({ listen, allow }: Listening, report: Report): void {
  if (listen && !allow && !isLoopback(listen.host))
    report("listen", `anyone could connect to ${formatAddress(listen)}; add "allow: [the peer's address or CIDR]"`);
}

export function checkReadable(key: string, path: string | undefined, report: Report): void {
  try {
    if (path) accessSync(path, constants.R_OK);
  } catch (thrown) {
    report(key, `cannot read ${path}: ${explain(thrown)}`);
  }
}
