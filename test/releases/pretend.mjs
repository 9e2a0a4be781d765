// Loaded into the switch before it starts. It sets the clock back, so that a recorded store never ages out, and keeps
// the name of the recording machine out of the store.

import { syncBuiltinESMExports } from "node:module";
import os from "node:os";

const realNow = Date.now;
const behindMs = Number(process.env.CLOCK_BEHIND_MS);
Date.now = () => realNow() - behindMs;
os.hostname = () => "switch.example";
syncBuiltinESMExports();
