// The old SSH algorithms that a link can opt in to, and the advice to give when a server offers nothing newer.

import { createRequire } from "node:module";
import type { Algorithms } from "ssh2";

/** `option` and `table` are ssh2's names. `lists` are the places in the server's offer (RFC 4253, 7.1). */
const KINDS = [
  { words: "key exchanges", option: "kex", table: "KEX", lists: [0] },
  { words: "host key types", option: "serverHostKey", table: "SERVER_HOST_KEY", lists: [1] },
  { words: "ciphers", option: "cipher", table: "CIPHER", lists: [2, 3] },
  { words: "MACs", option: "hmac", table: "MAC", lists: [4, 5] },
] as const;

type Kind = (typeof KINDS)[number];

const KEXINIT = 20;
/** These ciphers authenticate by themselves, so no MAC is agreed. */
const NEEDS_NO_MAC = /gcm|poly1305/;
/** Names that announce an extension, and are no algorithm. */
const MARKER = /^(?:ext-info-|kex-strict-)/;

/** What ssh2 can do depends on this machine's OpenSSL, and only this file of its own says so. */
function namesOf({ table }: Kind, which: "DEFAULT" | "SUPPORTED"): string[] {
  const tables = createRequire(import.meta.url)("ssh2/lib/protocol/constants.js") as Record<string, string[]>;
  return tables[`${which}_${table}`] ?? [];
}

export const isKnownAlgorithm = (name: string): boolean =>
  KINDS.some((kind) => namesOf(kind, "SUPPORTED").includes(name));

export const oldAlgorithmNames = (): string[] =>
  KINDS.flatMap((kind) => namesOf(kind, "SUPPORTED").filter((name) => !namesOf(kind, "DEFAULT").includes(name)));

/** The old ones come last, so a server that has a current one still uses it. */
function allowed(kind: Kind, old: readonly string[]): string[] {
  return [
    ...new Set([...namesOf(kind, "DEFAULT"), ...old.filter((name) => namesOf(kind, "SUPPORTED").includes(name))]),
  ];
}

export function algorithmsWith(old: readonly string[]): Algorithms {
  return Object.fromEntries(KINDS.map((kind) => [kind.option, allowed(kind, old)]));
}

/** The six lists of algorithms in the first octets from a server, which are not encrypted. Null if they are not all there. */
export function readOffer(start: Buffer): string[][] | null {
  const greeting = /^SSH-.*\r?\n/m.exec(start.toString("latin1"));
  if (!greeting) return null;
  // The packet's length and the padding's come before its type, and a cookie of 16 octets comes after.
  let at = greeting.index + greeting[0].length + 5;
  if (start[at] !== KEXINIT) return null;
  at += 17;
  const lists: string[][] = [];
  while (lists.length < 6) {
    const end = at + 4 <= start.length ? at + 4 + start.readUInt32BE(at) : Infinity;
    if (end > start.length) return null;
    lists.push(start.toString("latin1", at + 4, end).split(","));
    at = end;
  }
  return lists;
}

/** Names every kind that has no match, so that one change to the setting `key` is enough. Null if all match. */
export function explainMismatch(offer: readonly string[][], old: readonly string[], key: string): string | null {
  const problems = new Set<string>();
  const needed = [...old];
  let isPossible = true;
  for (const kind of KINDS) {
    for (const list of kind.lists) {
      const offered = (offer[list] ?? []).filter((name) => !MARKER.test(name));
      if (kind.option === "hmac") {
        const cipher = allowed(KINDS[2], needed).find((name) => offer[list - 2]?.includes(name));
        if (NEEDS_NO_MAC.test(cipher ?? "")) continue;
      }
      if (allowed(kind, old).some((name) => offered.includes(name))) continue;
      problems.add(`the ${kind.words} ${offered.join(", ").slice(0, 300)}`);
      const best = namesOf(kind, "SUPPORTED").find((name) => offered.includes(name));
      if (best) needed.push(best);
      else isPossible = false;
    }
  }
  if (problems.size === 0) return null;
  const advice = isPossible
    ? `To allow that, set "${key}: [${[...new Set(needed)].join(", ")}]"`
    : `"${key}" cannot allow that, so ask its administrator for another`;
  return `the server offers only ${[...problems].join("; ")}. ${advice}`;
}
