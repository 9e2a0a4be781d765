// Finds QX/T 129 names, from their content, for files whose names follow no convention.
// This is done as a file is sent, so that only the link that wants such names waits for the decoders.

import type { ExamineParts } from "../../content/examine.js";
import { MAX_DECODED_OCTETS, startOf, wholeContentOf } from "../../content/examine.js";
import type { Content } from "../../formats/format.js";
import { contentSize, type Item } from "../../store/item.js";
import type { Log } from "../../support/log.js";
import type { CentreSettings } from "../link-kind.js";

export interface RenamingParts extends ExamineParts {
  readonly log: Log;
  readonly settings: CentreSettings;
}

/** A file that is not in the result keeps its own name. */
export async function conformingNames(parts: RenamingParts, items: readonly Item[]): Promise<Map<Item, string>> {
  const settings = parts.settings;
  const files = items.filter(
    ({ kind, name }) => kind === "file" && name !== null && !settings.router.fieldsOf(name)?.pflag,
  );
  const contents: Content[] = [];
  for (const file of files) {
    const start = await startOf(parts, file);
    const [known] = Buffer.isBuffer(file.content)
      ? []
      : await parts.decoders.run(settings.aids, "recognise", [[start]]);
    const isWanted =
      !known || ("value" in known && known.value !== null && contentSize(file.content) <= MAX_DECODED_OCTETS);
    contents.push(isWanted ? await wholeContentOf(parts, file) : start);
  }
  const outcomes = await parts.decoders.run(
    settings.aids,
    "name",
    contents.map((content): [Content, string] => [content, settings.config.centre]),
  );
  const names = new Map<Item, string>();
  for (const [index, outcome] of outcomes.entries()) {
    const file = files[index] as Item;
    if ("failure" in outcome) parts.log.warn(`item ${file.id} keeps its own name: ${outcome.failure}`);
    else if (outcome.value !== null) names.set(file, outcome.value);
  }
  return names;
}
