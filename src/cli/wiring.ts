// Builds the parts of a switch and gives each the others that it uses. A part uses only parts that are built before it.

import pLimit, { type LimitFunction } from "p-limit";
import { BackgroundTasks } from "../cluster/background-tasks.js";
import { Cluster } from "../cluster/cluster.js";
import { Jobs } from "../cluster/jobs.js";
import { LinkStates } from "../cluster/link-states.js";
import type { Settings } from "../config/load.js";
import type { ConsoleParts } from "../console/parts.js";
import { Decoders } from "../content/decoders.js";
import { AddressedArrivals } from "../requests/addressed-arrivals.js";
import { OwnRequests } from "../requests/own-requests.js";
import { GapRepair } from "../requests/repair/gap-repair.js";
import { NumberTracker } from "../requests/repair/number-tracker.js";
import { Responder } from "../requests/responder.js";
import type { Store } from "../store/store.js";
import { Alarms } from "../supervision/alarms/alarms.js";
import { FreezeWatch } from "../supervision/alarms/freeze-watch.js";
import { Webhook } from "../supervision/alarms/webhook.js";
import { ExpectedTraffic } from "../supervision/expected/expected-traffic.js";
import { Detours } from "../supervision/fallback/detours.js";
import { Fallbacks } from "../supervision/fallback/fallbacks.js";
import { History } from "../supervision/history.js";
import { Monitor } from "../supervision/monitor.js";
import { Reloader } from "../supervision/reloader.js";
import type { Clock } from "../support/clock.js";
import { ClockSteps } from "../support/clock-steps.js";
import type { Log } from "../support/log.js";
import { Committer } from "../switch/committer.js";
import { DiskWatch } from "../switch/disk-watch.js";
import { Examiner } from "../switch/examiner.js";
import { Holds } from "../switch/holds.js";
import { Intake } from "../switch/intake/intake.js";
import { LinkWakeups } from "../switch/link-wakeups.js";
import { Links } from "../switch/links.js";
import { LiveSettings } from "../switch/live-settings.js";
import { Meter } from "../switch/meter.js";
import { Retention, StaleSweep } from "../switch/retention.js";
import type { LinkKind } from "../transports/link-kind.js";

/** What a switch takes from outside, and what a test can replace. */
export interface Surroundings {
  readonly store: Store;
  readonly clock: Clock;
  readonly log: Log;
  readonly kinds: readonly LinkKind[];
  /** Reads the configuration again. Rejects with a ConfigError if it is wrong. */
  loadSettings(stopping: AbortSignal): Promise<Settings>;
}

/** The parts that the console, and the start and stop of the switch, need to reach. */
export interface Parts extends ConsoleParts {
  readonly startedAt: number;
  readonly inTurn: LimitFunction;
  readonly cluster: Cluster | null;
  readonly jobs: Jobs;
  readonly linkStates: LinkStates;
  readonly disk: DiskWatch;
  readonly retention: Retention;
  readonly responder: Responder;
  readonly addressed: AddressedArrivals;
  readonly tasks: BackgroundTasks;
}

export function wireParts(initial: Settings, surroundings: Surroundings, stopping: AbortSignal): Parts {
  const { store, clock, log, kinds, loadSettings } = surroundings;
  const { membership } = store;
  const startedAt = clock.now();
  const inTurn = pLimit(1);
  const settings = new LiveSettings(initial, startedAt);
  const steps = new ClockSteps(clock);
  const alarms = new Alarms(store, clock, log);
  const meter = new Meter(clock);
  const decoders = new Decoders();
  const jobs = new Jobs(membership !== null);
  const cluster = membership && new Cluster(membership, jobs, clock, log);

  // The way of a message.
  const linkWakeups = new LinkWakeups(membership);
  const committer = new Committer(store, linkWakeups);
  const holds = new Holds(store, linkWakeups);
  const disk = new DiskWatch({ store, settings });
  const numbers = new NumberTracker({ store, clock, settings });
  const intake = new Intake({
    store,
    clock,
    log,
    stopping,
    settings,
    alarms,
    meter,
    decoders,
    committer,
    disk,
    numbers,
  });
  const links = new Links({
    store,
    clock,
    log,
    stopping,
    settings,
    alarms,
    meter,
    holds,
    kinds,
    decoders,
    linkWakeups,
    intake,
  });
  const examiner = new Examiner({ store, clock, stopping, settings, alarms, jobs, meter, decoders, committer });
  const retention = new Retention({ store, clock, steps, log, stopping, settings, alarms, jobs, meter, disk });
  const linkStates = new LinkStates({ clock, startedAt, settings, meter, holds, links, cluster });

  // Requests.
  const responder = new Responder({ store, clock, log, stopping, settings, alarms, jobs, committer, examiner });
  const ownRequests = new OwnRequests({ store, clock, settings, alarms, committer, numbers });
  const addressed = new AddressedArrivals({ log, settings, alarms, numbers, responder, ownRequests });
  const gapRepair = new GapRepair({ store, clock, log, settings, alarms, committer, numbers, linkStates });

  // Supervision.
  const fallbacks = new Fallbacks({ store, clock, log, settings, jobs, holds, committer, linkStates });
  const detours = new Detours({ store, clock, settings, jobs, meter, linkWakeups, fallbacks });
  const history = new History({ store, clock, meter });
  const expected = new ExpectedTraffic({ store, clock, settings, jobs, examiner });
  const webhook = new Webhook({ store, clock, log, stopping, settings, alarms });
  const freezeWatch = new FreezeWatch({ store, log, stopping, settings });
  const reloader = new Reloader({ store, clock, log, stopping, settings, jobs, links, expected, inTurn, loadSettings });
  const monitor = new Monitor({
    store,
    clock,
    startedAt,
    settings,
    alarms,
    jobs,
    holds,
    committer,
    disk,
    retention,
    numbers,
    links,
    cluster,
    linkStates,
    ownRequests,
    expected,
    fallbacks,
  });

  committer.followers.add((items, accepted) => addressed.stored(items, accepted));
  committer.followers.add((items, accepted) => meter.stored(items, accepted));
  committer.followers.add((items) => examiner.noteArrivals(items.length));
  committer.followers.add((items, accepted) => detours.stored(items, accepted));
  alarms.listeners.add(() => membership?.signal("look"));

  const tasks = new BackgroundTasks({ membership, jobs, clock, log, stopping }, [
    { name: "watching for alarms", task: monitor, runsOn: "every node" },
    { name: "calling the webhook", task: webhook, runsOn: "every node" },
    { name: "watching for a frozen disk", task: freezeWatch, runsOn: "every node" },
    { name: "watching for expected traffic", task: expected, runsOn: "every node" },
    { name: "sampling for the charts", task: history, runsOn: "every node" },
    { name: "starting and ending fallbacks", task: fallbacks, runsOn: "every node" },
    { name: "passing traffic to fallbacks", task: detours, runsOn: "every node" },
    { name: "housekeeping", task: retention, runsOn: "leader" },
    {
      name: "expiring what is too old",
      task: new StaleSweep({ store, stopping, settings, jobs, meter }),
      runsOn: "leader",
    },
    { name: "examining content", task: examiner, runsOn: "leader" },
    { name: "repairing gaps", task: gapRepair, runsOn: "leader" },
    { name: "answering requests", task: responder, runsOn: "leader" },
    { name: "ageing our requests", task: ownRequests, runsOn: "leader" },
  ]);

  return {
    ...{ store, clock, log, stopping, startedAt, inTurn, settings, decoders, cluster, jobs, tasks },
    ...{ linkWakeups, committer, holds, disk, intake, links, examiner, retention, meter, linkStates },
    ...{ numbers, responder, ownRequests, addressed, alarms, history, expected, fallbacks, reloader, monitor },
  };
}
