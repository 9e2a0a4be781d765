// Settings to paste into switch.yaml for the links that an imported table names and the configuration lacks.

interface LinkUses {
  readonly rules: readonly { readonly from?: readonly string[]; readonly to: readonly string[] }[];
  readonly centres?: ReadonlyMap<string, string>;
}

/** YAML would read any other name as a number, a truth value or nothing. */
const PLAIN_KEY = /^(?!(?:true|false|null)$)[a-z][\w.-]*$/i;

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
      `  ${PLAIN_KEY.test(name) ? name : JSON.stringify(name)}:\n`,
      centres?.has(key) ? `    centre: ${centres.get(key)}\n` : "",
      sources.has(key) ? `    in: { type: directory, path: spool/links/${name}/in }\n` : "",
      targets.has(key) ? `    out: { type: directory, path: spool/links/${name}/out }\n` : "",
    ])
    .join("");
}
