// The parts of a running switch that the console reads and acts on.

import type { InboxParts } from "../requests/inbox.js";
import type { OwnRequests } from "../requests/own-requests.js";
import type { Store } from "../store/store.js";
import type { Alarms } from "../supervision/alarms/alarms.js";
import type { ExpectedTraffic } from "../supervision/expected/expected-traffic.js";
import type { Fallbacks } from "../supervision/fallback/fallbacks.js";
import type { History } from "../supervision/history.js";
import type { ItemActionsParts } from "../supervision/item-actions.js";
import type { Monitor } from "../supervision/monitor.js";
import type { Reloader } from "../supervision/reloader.js";
import type { Holds } from "../switch/holds.js";
import type { Intake } from "../switch/intake/intake.js";
import type { Links } from "../switch/links.js";

export interface ConsoleParts extends InboxParts, ItemActionsParts {
  readonly store: Store;
  readonly alarms: Alarms;
  readonly expected: ExpectedTraffic;
  readonly fallbacks: Fallbacks;
  readonly history: History;
  readonly holds: Holds;
  readonly intake: Intake;
  readonly links: Links;
  readonly monitor: Monitor;
  readonly ownRequests: OwnRequests;
  readonly reloader: Reloader;
}
