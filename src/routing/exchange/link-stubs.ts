// Settings to paste into switch.yaml for the links that an imported table names and the configuration lacks.

interface LinkUses {
  readonly rules: readonly { readonly from?: readonly string[]; readonly to: readonly string[] }[];
  readonly centres?: ReadonlyMap<string, string>;
}

/** YAML would read any other word as a number, a truth value or nothing. */
const PLAIN_WORD = /^(?!(?:true|false|null)$)[a-z][\w.-]*$/i;
const forYaml = (word: string): string => (PLAIN_WORD.test(word) ? word : JSON.stringify(word));

/**
 * The lines that go under `links:`, or "" if no link is missing. A foreign table gives no addresses, so each stub uses
 * folders, which pass `check` as they are.
 */
export function linkStubs({ rules, centres }: LinkUses, missing: readonly string[]): string {
  const lowerCase = (names: readonly string[]): Set<string> => new Set(names.map((name) => name.toLowerCase()));
  const sources = lowerCase(rules.flatMap(({ from = [] }) => from));
  const targets = lowerCase(rules.flatMap(({ to }) => to));
  return [...new Map(missing.map((name) => [name.toLowerCase(), name]))]
    .flatMap(([key, name]) => [
      `  ${forYaml(name)}:\n`,
      centres?.has(key) ? `    centre: ${forYaml(centres.get(key) ?? "")}\n` : "",
      sources.has(key) ? `    in: { type: directory, path: spool/links/${name}/in }\n` : "",
      targets.has(key) ? `    out: { type: directory, path: spool/links/${name}/out }\n` : "",
    ])
    .join("");
}
