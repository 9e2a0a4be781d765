// A watched folder must hold only traffic: nothing of the switch's own, of another watcher's, or that we deliver.
// The rules are applied twice: to the paths as they are written, which takes no I/O, and to where they really lead.

import { dirname, sep } from "node:path";
import { explain } from "../support/errors.js";
import type { Finding } from "./findings.js";
import { findPlaces, type Place } from "./folder-places.js";
import type { LinkConfig } from "./link-schema.js";
import type { Config } from "./schema.js";

export function checkFoldersAsWritten(config: Config, file: string): Finding[] {
  return checkFolders(config, file, placeAsWritten, "");
}

/** Sees through symbolic links and bind mounts. A folder that does not answer gets a warning. */
export async function checkFoldersOnDisk(config: Config, file: string): Promise<Finding[]> {
  const watchers = config.links.flatMap((link) => link.in?.traits.folder?.path ?? []);
  if (watchers.length === 0) return [];
  const own = [file, ...config.routes].flatMap((path) => [path, dirname(path)]);
  const paths = [...new Set([...own, config.data, ...watchers, ...config.links.flatMap(deliveryFolders)])];
  const warning = (message: string): Finding => ({ severity: "warning", path: ["links"], message });
  let places: Map<string, Place>;
  try {
    places = await findPlaces(paths);
  } catch (thrown) {
    return [warning(`cannot check whether links lead to the same folder: ${explain(thrown)}`)];
  }
  const silent = paths.filter((path) => !places.has(path));
  const placeOf = (path: string): Place => places.get(path) ?? placeAsWritten(path);
  return [
    ...silent.map((path) => warning(`${path} does not answer, so it was not compared with the other folders`)),
    ...checkFolders(config, file, placeOf, " (a symbolic link or a mount leads to the same place)"),
  ];
}

function placeAsWritten(path: string): Place {
  const names = path.split(sep).filter(Boolean);
  return ["", ...names.map((_, index) => names.slice(0, index + 1).join(sep))];
}

/** The link's folder, and the sub-folder that its template always starts with. */
function deliveryFolders({ out }: LinkConfig): string[] {
  const folder = out?.traits.folder;
  return folder ? [folder.path, folder.fixedSubfolder ?? []].flat() : [];
}

function checkFolders(config: Config, file: string, placeOf: (path: string) => Place, how: string): Finding[] {
  const isInside = (place: Place, parent: Place): boolean => place.includes(parent.at(-1) as string);
  const watchers = config.links.flatMap(({ name, in: side }) => {
    const folder = side?.traits.folder;
    if (!folder) return [];
    const place = placeOf(folder.path);
    const takesFrom = (other: Place): boolean =>
      folder.takesSubfolders ? isInside(other, place) : other.at(-1) === place.at(-1);
    return [{ name, place, takesFrom }];
  });
  const writers = config.links.map((link) => ({ name: link.name, places: deliveryFolders(link).map(placeOf) }));
  const data = placeOf(config.data);
  // A file of ours may itself be a link into another folder.
  const own = [file, ...config.routes].flatMap((path) => [placeOf(dirname(path)), placeOf(path).slice(0, -1)]);

  return watchers.flatMap(({ name, place, takesFrom }, index) => {
    const rival = watchers.slice(0, index).find((other) => other.takesFrom(place) || takesFrom(other.place));
    const writer = writers.find(({ places }) => places.some(takesFrom));
    const problems = [
      ([...own, data].some(takesFrom) || isInside(place, data)) &&
        `the switch would take and remove its own files${how}; watch a folder that holds only traffic`,
      rival && `link "${rival.name}" watches that folder too${how}`,
      writer && `link "${writer.name}" delivers there${how}, so its files would be taken straight back in`,
    ];
    return problems.flatMap((message): Finding[] =>
      message ? [{ severity: "error", path: ["links", name, "in", "path"], message }] : [],
    );
  });
}
