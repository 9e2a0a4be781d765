import { callSwitch } from "../client.js";
import { answer, type CommonOptions, table } from "../output.js";

const MARKS = { onTime: "ok", late: "L", missing: "X", due: "..", unknown: "?" } as const;

export async function main(options: CommonOptions & { learn?: boolean }): Promise<boolean> {
  if (options.learn) return learn(options);
  const expected = await callSwitch(options, "GET /expected");
  const rows = expected.rows.map(({ pattern, station, slots }) => [
    station === null ? pattern : `${station} in ${pattern}`,
    slots.map((slot) => (slot ? MARKS[slot.state] : "").padEnd(2)).join(" "),
  ]);
  answer(options, expected, () =>
    rows.length === 0
      ? ['No traffic is expected; "gts-switch expect --learn" proposes some']
      : [
          ...table([["UTC", expected.hours.map((hour) => hour.slice(11, 13)).join(" ")], ...rows]),
          "",
          "ok on time, L late, X missing, .. due, ? before the watch began",
        ],
  );
  return true;
}

async function learn(options: CommonOptions): Promise<boolean> {
  const proposal = await callSwitch(options, "GET /expected/proposal");
  const lines = proposal.expect.map(({ heading, file, hours, grace }) => {
    const when = hours.length === 24 ? "" : ` hours: [${hours.join(", ")}],`;
    return `  - { ${heading ? "heading" : "file"}: ${JSON.stringify(heading ?? file)},${when} grace: ${grace} }`;
  });
  answer(options, proposal, () =>
    lines.length > 0
      ? ["# For switch.yaml; keep what matters.", "expect:", ...lines]
      : ["# Nothing stored has come twice at regular hours yet."],
  );
  return lines.length > 0;
}
