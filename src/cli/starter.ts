// What a newcomer gets: a configuration that runs as it is, and a first thing to try.

import { join, relative } from "node:path";
import type { Settings } from "../config/load.js";
import { dayTime } from "../message/time.js";

export const starterConfig = (
  centre: string,
): string => `# Check with "gts-switch check"; apply to a running switch with "gts-switch reload".
# Paths are relative to this file.
centre: ${centre}
data: data
routes: [main.routes]
console: { listen: 127.0.0.1:8386 }
requests: { answer: routed } # a neighbour can ask only for what the tables send it
welcome: true # prints a line to try at every start; remove it when you have

links:
  inbox:
    in: { type: directory, path: spool/in, settle: 1s }
  archive:
    out: { type: directory, path: spool/out }

  # A neighbouring centre on WMO sockets:
  # tokyo:
  #   centre: RJTD
  #   sequence: { digits: 5 }
  #   in: { type: socket, listen: 0.0.0.0:10001, allow: [192.0.2.10] }
  #   out: { type: socket, connect: 192.0.2.10:10001 }

  # A neighbouring centre that takes files by SFTP:
  # offenbach:
  #   centre: EDZW
  #   out:
  #     type: sftp
  #     host: 192.0.2.20
  #     user: gts
  #     privateKey: keys/id_ed25519
  #     hostKey: SHA256:... # as "ssh-keygen -l" prints it
  #     path: /incoming
`;

export const STARTER_ROUTES = `# An item goes to every link that a matching rule names. Order does not matter.
# Try one with: gts-switch route "SMCI01 BABJ"

#       TTAAii CCCC
heading *      *    -> archive
file    *           -> archive

# heading W*     *    -> tokyo offenbach   # all warnings
# heading S[MI]* *    -> tokyo             # synoptic reports
# deny heading ????[4-9]? * -> tokyo       # but no national bulletins
`;

const forShell = (word: string): string => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

export function welcome({ file, config }: Settings, consoleUrl: string, nowMs: number): string[] {
  const [inbox] = config.links.flatMap((link) => link.in?.traits.folder?.path ?? []);
  const [outbox] = config.links.flatMap((link) => link.out?.traits.folder?.path ?? []);
  if (!inbox) return [];
  const hour = dayTime(nowMs).slice(0, 4);
  const bulletin = `SMCI01 ${config.centre} ${hour}00\\nAAXX ${hour}1\\n54511 NIL=\\n`;
  const program = process.env.npm_package_name === "gts-switch" ? "npx gts-switch" : "gts-switch";
  const option = relative(".", file) === "switch.yaml" ? "" : ` -c ${forShell(relative(".", file))}`;
  return [
    "",
    `The switch is running. Drop a file in ${inbox}, or try this in another terminal:`,
    "",
    `  printf '${bulletin}' > ${forShell(join(inbox, "hello.txt"))}`,
    "",
    ...(outbox ? [`It comes out in ${outbox}.`] : []),
    `The console is at ${consoleUrl}`,
    `"${program} status${option}" shows the links. Ctrl-C stops the switch.`,
    "",
  ];
}
