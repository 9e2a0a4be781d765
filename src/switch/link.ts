// The running parts of one link. Each direction stands alone, so that a reload can replace one and leave the other,
// unless the two share a connection.

import { isDeepStrictEqual } from "node:util";
import type { LinkConfig } from "../config/link-schema.js";
import type { ProcessorContext } from "../processors/processor.js";
import type { Lane } from "../store/delivery.js";
import type { Collection, LargeContentStore, QueueStore, RecordStore } from "../store/store.js";
import type { Carrier } from "../transports/carrier.js";
import {
  kindOf,
  type LinkKind,
  type ReceiveContext,
  type SendContext,
  sharesConnection,
} from "../transports/link-kind.js";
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
  if (!link.in) return null;
  const definition = kindOf(parts.kinds, link.in.type)?.in;
  if (!definition) throw new Error(`link "${link.name}" cannot receive by ${link.in.type}`);
  const context = receiveContext(link, parts);
  return runIn(link, definition.receive(link.in, context), context.health);
}

export async function startOut(link: LinkConfig, parts: LinkParts): Promise<OutSide | null> {
  if (!link.out) return null;
  const definition = kindOf(parts.kinds, link.out.type)?.out;
  if (!definition) throw new Error(`link "${link.name}" cannot send by ${link.out.type}`);
  return runOut(link, definition.send(link.out, sendContext(link, parts)), parts);
}

/** For a link whose sides share a connection. A change to either side, or a stop of either, ends both. */
export async function startBoth(link: LinkConfig, parts: LinkParts): Promise<{ in: Side; out: OutSide }> {
  const definition = kindOf(parts.kinds, link.in?.type)?.both;
  if (!definition || !link.in || !link.out) throw new Error(`link "${link.name}" cannot share a connection`);
  const context = receiveContext(link, parts);
  const { inbound, carrier } = definition.share(link.in, link.out, context, sendContext(link, parts));
  const receiving = await runIn(link, inbound, context.health);
  const sending = await runOut(link, carrier, parts);
  let stopped: Promise<void> | undefined;
  const together = {
    suits: (next: LinkConfig) => receiving.suits(next) && sending.suits(next),
    // Sending ends first, because its last replies arrive through the side that receives.
    stop: () => (stopped ??= sending.stop().finally(() => receiving.stop())),
  };
  return { in: { ...receiving, ...together }, out: { ...sending, ...together } };
}

function receiveContext({ name, maxSize }: LinkConfig, parts: LinkParts): ReceiveContext & { health: SideHealth } {
  const { clock, log, store } = parts;
  const health = new SideHealth(clock, log.child({ link: name, side: "in" }), (kind, problem) =>
    parts.alarms.raise({ kind, link: name, message: `${name}: ${problem}` }),
  );
  const remembered: Collection<string> = { name: `link ${name}` };
  const memory: Memory = {
    recall: () => store.records(remembered),
    note: (key, value) => store.update(remembered, key, () => value).then(() => {}),
  };
  const receiver = parts.intake.receiverFor(name);
  return { link: { name, maxSize }, receiver, clock, health, memory };
}

function sendContext({ name, maxSize }: LinkConfig, parts: LinkParts): ProcessorContext {
  const { clock, log, stopping, store, alarms, decoders, settings } = parts;
  return {
    ...{ clock, log, stopping, store, alarms, decoders, settings },
    link: { name, maxSize },
    receiver: parts.intake.receiverFor(name),
    products: parts.intake.productReceiverFor(name),
    isHeld: () => parts.holds.of(name) !== null,
  };
}

async function runIn(link: LinkConfig, inbound: Inbound, health: SideHealth): Promise<Side> {
  await inbound.start();
  const essence = (one: LinkConfig) => [one.in, one.maxSize, sharesConnection(one)];
  return {
    healths: [health],
    suits: (next) => isDeepStrictEqual(essence(next), essence(link)),
    retry: () => inbound.retry?.(),
    ask: (command) => inbound.ask?.(command) ?? null,
    stop: () => inbound.stop(),
  };
}

async function runOut(link: LinkConfig, carrier: Carrier<Connection>, parts: LinkParts): Promise<OutSide> {
  const laneNames: Lane[] = carrier.hasLargeLanes ? ["small", "large", "largeUrgent"] : ["all"];
  const lanes = laneNames.map((lane) => startLane(link, lane, carrier, parts));
  const healths = lanes.map(({ health }) => health) as [SideHealth, ...SideHealth[]];
  await carrier.openPort?.(healths[0]);
  const essence = ({ out, maxSize, sequence }: LinkConfig) => [out, maxSize, sequence.digits, sequence.wrap];
  return {
    healths,
    suits: (next) =>
      isDeepStrictEqual(essence(next), essence(link)) && sharesConnection(next) === sharesConnection(link),
    wake(hasLarge) {
      for (const lane of hasLarge ? lanes : lanes.slice(0, 1)) lane.dispatcher.wake();
    },
    retry() {
      for (const { dispatcher } of lanes) dispatcher.retry();
    },
    async stop() {
      await Promise.all(lanes.map(({ dispatcher }) => dispatcher.stop()));
      carrier.closePort?.();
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
