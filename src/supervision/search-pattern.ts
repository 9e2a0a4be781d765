// What a supervisor types into a search box, as globs over heading lines and file names.

import type { ItemQuery } from "../store/store.js";

/** "SMCI01", "SM* BABJ", "SMCI01 12Z", "SMCI01 BABJ 2112 CCA", or any part of a file name. */
export function readSearchPattern(typed: string): Pick<ItemQuery, "heading" | "name"> {
  const pattern = typed.trim().toUpperCase();
  if (pattern === "" || pattern === "*") return {};
  const name = pattern.includes("*") ? pattern : `*${pattern}*`;
  const [ttaaii, ...rest] = pattern.split(/\s+/);
  if (!/^[A-Z\d*?[\]!-]+$/.test(ttaaii ?? "")) return { name };
  const isTime = (word: string): boolean => /^(?:\d\d?Z|\d[\d*?]*)$/.test(word);
  const cccc = rest[0] === undefined || isTime(rest[0]) ? "" : rest.shift();
  const time = rest.shift()?.replace(/^(\d\d?)Z$/, (_, hour: string) => `??${hour.padStart(2, "0")}`);
  const groups = time === undefined ? [ttaaii, cccc] : [ttaaii, cccc || "????", time, ...rest];
  const heading = groups
    .filter(Boolean)
    .map((group) => `${group}*`)
    .join(" ")
    .replace(/\*+/g, "*");
  return time === undefined ? { heading, name } : { heading };
}
