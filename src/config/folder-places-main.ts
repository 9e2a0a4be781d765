// The program that `findPlaces` runs. It is sent paths, answers once with their places, and is then killed.

import { readlink, realpath, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Place } from "./folder-places.js";

const PATIENCE_MS = 2000;
/** As many as Linux follows before it calls them a loop. */
const MAX_LINKS = 40;

/** Like `realpath`, but also for what does not exist yet, and for a link to that. */
async function resolveLinks(path: string, links = { left: MAX_LINKS }): Promise<string> {
  const real = await realpath(path).catch(() => null);
  if (real !== null || dirname(path) === path) return real ?? path;
  const parent = await resolveLinks(dirname(path), links);
  const own = join(parent, basename(path));
  const target = await readlink(own).catch(() => null);
  if (target === null || links.left-- <= 0) return own;
  // Not `join`, which would cancel a ".." against the name before it even where that is a link.
  return resolveLinks(isAbsolute(target) ? target : `${parent}${sep}${target}`, links);
}

/** What exists is marked by its device and number, which also sees through bind mounts and letter case. */
async function placeOf(real: string): Promise<Place> {
  const above = dirname(real) === real ? [] : await placeOf(dirname(real));
  const stats = await stat(real, { bigint: true }).catch(() => null);
  // Some network file systems give every file the number zero.
  return [...above, stats?.ino ? `${stats.dev} ${stats.ino}` : `${above.at(-1)}/${basename(real)}`];
}

process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
process.on("message", async (paths: string[]) => {
  const places: [string, Place][] = [];
  const searches = paths.map(async (path) => places.push([path, await placeOf(await resolveLinks(path))]));
  await Promise.race([Promise.all(searches), sleep(PATIENCE_MS)]);
  process.send?.(places);
});
