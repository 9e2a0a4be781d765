// The running parts of one link. Each direction stands alone, so that a reload can replace one and leave the other.

import { isDeepStrictEqual } from "node:util";
import type { LinkConfig } from "../config/link-schema.js";
import type { ProcessorContext } from "../processors/processor.js";
import type { Lane } from "../store/delivery.js";
import type { Collection, LargeContentStore, QueueStore, RecordStore } from "../store/store.js";
import type { Carrier } from "../transports/carrier.js";
import { kindOf, type LinkKind, type SendContext } from "../transports/link-kind.js";
import type { Connection, Inbound, Memory } from "../transports/transport.js";
import type { DispatcherParts } from "./dispatcher.js";
import { Dispatcher } from "./dispatcher.js";
import { SideHealth } from "./health.js";
import type { Intake } from "./intake/intake.js";
import type { LiveSettings } from "./live-settings.js";

export interface LinkParts extends DispatcherParts, Pick<SendContext, "stopping" | "alarms" | "decoders"> {
  readonly store: QueueStore & RecordStore & LargeContentStore;
  readonly kinds: readonly LinkKind[];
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
  const { clock, log, store } = parts;
  const definition = kindOf(parts.kinds, config.type)?.in;
  if (!definition) throw new Error(`link "${name}" cannot receive by ${config.type}`);
  const health = new SideHealth(clock, log.child({ link: name, side: "in" }), (kind, problem) =>
    parts.alarms.raise({ kind, link: name, message: `${name}: ${problem}` }),
  );
  const remembered: Collection<string> = { name: `link ${name}` };
  const memory: Memory = {
    recall: () => store.records(remembered),
    note: (key, value) => store.update(remembered, key, () => value).then(() => {}),
  };
  const receiver = parts.intake.receiverFor(name);
  const inbound = definition.receive(config, { link: { name, maxSize }, receiver, clock, health, memory });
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
  const { name, out: config, maxSize } = link;
  if (!config) return null;
  const definition = kindOf(parts.kinds, config.type)?.out;
  if (!definition) throw new Error(`link "${name}" cannot send by ${config.type}`);
  const { clock, log, stopping, store, alarms, decoders, settings } = parts;
  const context: ProcessorContext = {
    ...{ clock, log, stopping, store, alarms, decoders, settings },
    link: { name, maxSize },
    receiver: parts.intake.receiverFor(name),
    products: parts.intake.productReceiverFor(name),
    isHeld: () => parts.holds.of(name) !== null,
  };
  const carrier = definition.send(config, context);
  const laneNames: Lane[] = carrier.hasLargeLanes ? ["small", "large", "largeUrgent"] : ["all"];
  const lanes = laneNames.map((lane) => startLane(link, lane, carrier, parts));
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

function startLane<C extends Connection>(
  { name, sequence }: LinkConfig,
  lane: Lane,
  carrier: Carrier<C>,
  parts: LinkParts,
): { health: SideHealth; dispatcher: Pick<Dispatcher<C>, "wake" | "retry" | "stop"> } {
  const isMain = lane === "all" || lane === "small";
  const log = parts.log.child({ link: name, side: isMain ? "out" : "out (large files)" });
  // The other lanes come and go with every large file, which is no news.
  const health = new SideHealth(parts.clock, isMain ? log : { ...log, info: log.debug });
  const numbering = { digits: sequence.digits, wrapTo: sequence.wrap === "001" ? 1 : 0 } as const;
  const catchesUpNewestFirst = (): boolean => parts.settings.link(name)?.catchUp === "newestFirst";
  return {
    health,
    dispatcher: new Dispatcher({ link: name, lane, numbering, health, catchesUpNewestFirst }, carrier, parts),
  };
}
