import { relative } from "node:path";
import { loadSettings } from "../../config/load.js";
import { testRoute } from "../../supervision/route-test.js";
import { formatSpan, SECOND_MS } from "../../support/clock.js";
import { answer, type CommonOptions, shortTime, table } from "../output.js";

export async function main(
  options: CommonOptions & { from?: string; kind?: string; format?: string; station?: string },
  words: string[],
): Promise<boolean> {
  const subject = words.join(" ");
  const route = testRoute(loadSettings(options.config), { ...options, subject }, Date.now());
  const { links, priority, outcome, reason, rules, withheld } = route;
  const stopped = outcome === "unrouted" ? "Unrouted" : "Stored and not forwarded";
  answer(options, route, () => [
    `${subject}: ${route.description ?? "a file"}`,
    outcome === "forward" ? `Goes to ${links.join(", ")} at priority ${priority}` : `${stopped}: ${reason}`,
    ...(outcome === "forward" ? withheld.map(({ link, why }) => `Not to ${link}: ${why}`) : []),
    ...route.expiries.map(({ link, lifeSeconds, expiresAt, isExpired }) => {
      const life = `its life of ${formatSpan(lifeSeconds * SECOND_MS)}`;
      const end = `${shortTime(expiresAt)} UTC`;
      return isExpired
        ? `Too old for ${link}, so not sent: ${life} ended at ${end}`
        : `Expires on ${link} when ${life} ends, at ${end}`;
    }),
    ...route.processors.map((link) => `${link} is a processor; to see where its products go, add --from ${link}`),
    ...(route.dependsOnContent && !options.format && !options.station
      ? ["Its content may change that; try --format or --station"]
      : []),
    ...table(
      rules.map(({ file, line, text }) => [`${relative(".", file)}:${line}`, text.replace(/\s+/g, " ")]),
      "  ",
    ),
  ]);
  return outcome === "local" || links.length > 0;
}
