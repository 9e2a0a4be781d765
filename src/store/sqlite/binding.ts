// SQLite's native binding is built by an install script, for one major version of Node.js. npm 12 runs that script only
// where it has been allowed, and the install succeeds either way, so a missing binding first shows here.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import Database from "better-sqlite3";
import { explain } from "../../support/errors.js";

const PACKAGE = "better-sqlite3";

/** Throws, with the command that mends it, unless the binding loads. */
export function requireBinding(): void {
  try {
    new Database(":memory:").close();
  } catch (cause) {
    throw new Error(`SQLite's native binding ${faultOf(explain(cause))}. To build it, run:\n  ${remedy()}`, { cause });
  }
}

function faultOf(message: string): string {
  if (message.includes("Could not locate the bindings file"))
    return `is missing, as the install script of ${PACKAGE} has not run; npm 12 blocks it unless it is allowed`;
  if (/NODE_MODULE_VERSION|did not self-register/.test(message))
    return `was built for another version of Node.js than this one, ${process.version}`;
  return `does not load (${message.split("\n")[0]})`;
}

/** npm must run in the folder whose node_modules holds the package: ours, or that of a project that depends on us. */
function remedy(): string {
  const folder = resolve(createRequire(import.meta.url).resolve(`${PACKAGE}/package.json`), "../../..");
  return [
    `cd '${folder.replaceAll("'", "'\\''")}'`,
    ...(allowsScript(folder) ? [] : [`npm pkg set allowScripts.${PACKAGE}=true --json`]),
    `npm rebuild ${PACKAGE} --ignore-scripts=false`,
  ].join(" && ");
}

function allowsScript(folder: string): boolean {
  try {
    return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).allowScripts?.[PACKAGE] === true;
  } catch {
    return false;
  }
}
