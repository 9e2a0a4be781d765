// The running parts of one link. Each direction stands alone, so that a reload can replace one and leave the other.

import { isDeepStrictEqual } from "node:util";
import type { LinkConfig, OutConfig } from "../config/link-schema.js";
import type { Lane } from "../store/delivery.js";
import type { Collection } from "../store/store.js";
import type { Connection, Inbound, Memory } from "../transports/transport.js";
import type { Carrier } from "./dispatch/carrier.js";
import type { DispatcherParts } from "./dispatch/dispatcher.js";
import { Dispatcher } from "./dispatch/dispatcher.js";
import type { FileCarrierParts } from "./dispatch/file-carrier.js";
import { FileCarrier } from "./dispatch/file-carrier.js";
import type { SocketCarrierParts } from "./dispatch/socket-carrier.js";
import { SocketCarrier } from "./dispatch/socket-carrier.js";
import { SideHealth } from "./health.js";
import type { Intake } from "./intake/intake.js";
import type { LiveSettings } from "./live-settings.js";

export interface LinkParts extends DispatcherParts, FileCarrierParts, SocketCarrierParts {
  readonly settings: LiveSettings;
  readonly intake: Intake;
}

export interface Side {
  /** The main lane's, then those of any lanes for large files. */
  readonly healths: readonly [SideHealth, ...SideHealth[]];
  /** False if the link's new settings need a new side. */
  suits(link: LinkConfig): boolean;
  /** Tries again at once, if it is waiting to. */
  retry(): void;
  readonly ask?: Inbound["ask"];
  stop(): Promise<void>;
}

export interface OutSide extends Side {
  wake(hasLarge: boolean): void;
}

export async function startIn(link: LinkConfig, parts: LinkParts): Promise<Side | null> {
  const { name, in: config, maxSize } = link;
  if (!config) return null;
  const { clock, log, store, transports } = parts;
  const health = new SideHealth(clock, log.child({ link: name, side: "in" }), (kind, problem) =>
    parts.alarms.raise({ kind, link: name, message: `${name}: ${problem}` }),
  );
  const remembered: Collection<string> = { name: `link ${name}` };
  const memory: Memory = {
    recall: () => store.records(remembered),
    note: (key, value) => store.update(remembered, key, () => value).then(() => {}),
  };
  const inbound: Inbound = transports.inbound(config, maxSize, parts.intake.receiverFor(name), {
    clock,
    health,
    memory,
  });
  await inbound.start();
  return {
    healths: [health],
    suits: (next) => isDeepStrictEqual([next.in, next.maxSize], [config, maxSize]),
    retry: () => inbound.retry?.(),
    ask: (command) => inbound.ask?.(command) ?? null,
    stop: () => inbound.stop(),
  };
}

export function startOut(link: LinkConfig, parts: LinkParts): OutSide | null {
  const config = link.out;
  if (!config) return null;
  const lanes =
    config.type === "socket"
      ? [
          startLane(
            link,
            config,
            "all",
            new SocketCarrier(link, config, parts.intake.receiverFor(link.name), parts),
            parts,
          ),
        ]
      : startFileLanes(link, config, new FileCarrier(link.name, config, parts), parts);
  const essence = ({ out, maxSize, sequence }: LinkConfig) => [out, maxSize, sequence.digits, sequence.wrap];
  return {
    healths: lanes.map(({ health }) => health) as [SideHealth, ...SideHealth[]],
    suits: (next) => isDeepStrictEqual(essence(next), essence(link)),
    wake(hasLarge) {
      for (const lane of hasLarge ? lanes : lanes.slice(0, 1)) lane.dispatcher.wake();
    },
    retry() {
      for (const { dispatcher } of lanes) dispatcher.retry();
    },
    async stop() {
      await Promise.all(lanes.map(({ dispatcher }) => dispatcher.stop()));
    },
  };
}

function startFileLanes(link: LinkConfig, config: OutConfig, carrier: FileCarrier, parts: LinkParts) {
  return (["small", "large", "largeUrgent"] as const).map((lane) => startLane(link, config, lane, carrier, parts));
}

function startLane<C extends Connection>(
  { name, sequence }: LinkConfig,
  config: OutConfig,
  lane: Lane,
  carrier: Carrier<C>,
  parts: LinkParts,
): { health: SideHealth; dispatcher: Pick<Dispatcher<C>, "wake" | "retry" | "stop"> } {
  const isMain = lane === "all" || lane === "small";
  const log = parts.log.child({ link: name, side: isMain ? "out" : "out (large files)" });
  // The other lanes come and go with every large file, which is no news.
  const health = new SideHealth(parts.clock, isMain ? log : { ...log, info: log.debug });
  const numbering = { digits: sequence.digits, wrapTo: sequence.wrap === "001" ? 1 : 0 } as const;
  const retryPrimaryMs = "retryPrimary" in config ? config.retryPrimary : Infinity;
  return {
    health,
    dispatcher: new Dispatcher({ link: name, lane, numbering, retryPrimaryMs, health }, carrier, parts),
  };
}
