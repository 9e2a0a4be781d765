// Builds tables and subjects for the routing tests. Our centre is BABJ.

import { expect } from "vitest";
import { readHeading } from "../../src/message/heading.js";
import { loadTables } from "../../src/routing/load.js";

export const link = (name, out = "files", centre = null, receives = true) => ({
  name,
  out: out && { type: out, carriesFiles: out !== "socket" },
  centre,
  receives,
});

const LINKS = [
  link("tokyo", "socket", "RJTD"),
  link("tokyo-ftp", "files", "RJTD"),
  link("offenbach", "files", "EDZW"),
  link("seoul", "socket", "RKSL"),
  link("Archive", "files", null, false),
  link("stations", null),
];

/** `files` is the text of /t/main.routes, or texts by path under /t. */
export function load(files, links = LINKS) {
  const texts = typeof files === "string" ? { "main.routes": files } : files;
  const read = (path) => {
    const text = texts[path.slice("/t/".length)];
    if (text === undefined) throw new Error("no such file");
    return text;
  };
  return loadTables(["/t/main.routes"], { centre: "BABJ", links, read });
}

export function tableOf(files, links = LINKS) {
  const { table, diagnostics } = load(files, links);
  expect(diagnostics).toEqual([]);
  return table;
}

export function bulletin(start, from = null, more = {}) {
  const [ttaaii, cccc, bbb = ""] = start.split(" ");
  const { heading } = readHeading(`${ttaaii} ${cccc} 010000 ${bbb}`);
  return { from, kind: "text", heading, name: null, fields: null, ...more };
}

export const file = (name, fields = null, from = null) => ({ from, kind: "file", heading: null, name, fields });
