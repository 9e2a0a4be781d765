// Has items converted to BUFR by the decoders. The `convert` processor and `convert:` on a link's `in` share this.

import type { Content } from "../formats/format.js";
import { type Bulletin, makeBulletin } from "../message/bulletin.js";
import type { Problem } from "../message/problem.js";
import type { Outcome } from "./decoder-calls.js";
import type { ExamineParts } from "./examine.js";

export interface Converted {
  readonly bulletins: readonly Bulletin[];
  /** Those of reading the content, then those of converting it. Each bulletin carries them too. */
  readonly problems: readonly Problem[];
}

/** An outcome for each content, whose value is null if it holds nothing that we can convert. `centre` heads the bulletins. */
export async function convertToBufr(
  { decoders, settings }: Pick<ExamineParts, "decoders" | "settings">,
  contents: readonly Content[],
  centre: string,
): Promise<Outcome<Converted | null>[]> {
  const calls = contents.map((content): [Content, string] => [content, centre]);
  return (await decoders.run(settings.aids, "convert", calls)).map((outcome) => {
    if ("failure" in outcome) return outcome;
    if (outcome.value === null) return { value: null };
    const { problems } = outcome.value;
    const bulletins = outcome.value.bulletins.map(({ heading, text }) =>
      makeBulletin({ heading, number: null, problems }, text, "bufr"),
    );
    return { value: { bulletins, problems } };
  });
}
