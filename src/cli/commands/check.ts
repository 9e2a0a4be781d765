import { ConfigError, formatDiagnostic, loadSettings, withFoldersChecked } from "../../config/load.js";
import type { Impact } from "../../console/api/shapes.js";
import { count } from "../../support/words.js";
import { callSwitch } from "../client.js";
import { answer, type CommonOptions, printError, table } from "../output.js";

export async function main(options: CommonOptions & { impact?: boolean }): Promise<boolean> {
  try {
    const { file, config, table: routes, warnings } = await withFoldersChecked(loadSettings(options.config));
    for (const warning of warnings) printError(formatDiagnostic(warning));
    const [links, rules] = [config.links.length, routes.rules.length];
    const caveat = warnings.length > 0 ? `, with ${count(warnings.length, "warning")}` : "";
    const impact = options.impact ? await callSwitch(options, "POST /impact") : undefined;
    answer(options, { ok: true, links, rules, diagnostics: warnings, impact }, () => [
      `${file} is sound: ${count(links, "link")} and ${count(rules, "rule")}${caveat}`,
      ...(impact ? describeImpact(impact) : []),
    ]);
    return true;
  } catch (thrown) {
    if (thrown instanceof ConfigError) answer(options, { ok: false, diagnostics: thrown.diagnostics }, () => []);
    throw thrown;
  }
}

function describeImpact({ examined, links }: Impact): string[] {
  const rows = Object.entries(links).flatMap(([link, change]) =>
    (["gains", "loses"] as const).flatMap((way) =>
      change[way].map((affected) => [link, way, affected.subject, affected.count]),
    ),
  );
  const basis = `Of the ${count(examined, "item")} stored, a reload would`;
  return rows.length === 0
    ? [`${basis} route none differently`]
    : [`${basis} change these:`, ...table([["LINK", "CHANGE", "HEADING OR NAME", "ITEMS"], ...rows], "  ")];
}
