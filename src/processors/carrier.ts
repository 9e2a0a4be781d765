// Lets the dispatcher feed a processor as it feeds any other link. To "connect" is to start the processor from its saved
// state. A failure ends that connection, and with it whatever the processor had changed in memory and not yet stored.

import type { z } from "zod";
import type { Outcome, Sending } from "../store/delivery.js";
import { SECOND_MS } from "../support/clock.js";
import type { Carrier, CarrierSession, DeliveryReporter, Dialling } from "../transports/carrier.js";
import { defineKind, type LinkKind, type OutDefinition, type SettingsOf } from "../transports/link-kind.js";
import type { Connection } from "../transports/transport.js";
import {
  type InputOutcome,
  type Processor,
  type ProcessorContext,
  type ProcessorParts,
  sourceOf,
} from "./processor.js";

type State = ReadonlyMap<string, unknown>;

export interface ProcessorDefinition<Keys extends z.ZodRawShape>
  extends Pick<OutDefinition<Keys>, "settings" | "check"> {
  /** The value of `type` in switch.yaml that chooses it. */
  readonly type: string;
  start(settings: SettingsOf<Keys>, parts: ProcessorParts, state: State): Processor;
}

/** Makes a kind of link, for `registry.ts`, out of a processor. */
export function defineProcessor<Keys extends z.ZodRawShape>(definition: ProcessorDefinition<Keys>): LinkKind {
  const { type, start, ...keys } = definition;
  const send = (settings: SettingsOf<Keys>, context: ProcessorContext): Carrier<RunningProcessor> =>
    new ProcessorCarrier((state) => start(settings, context, state), context);
  return defineKind({ types: [type], out: { ...keys, carriesFiles: true, isProcessor: true, send } });
}

interface RunningProcessor extends Connection {
  readonly processor: Processor;
}

/** A timer goes by the time of day, which can be set while we wait. */
const MAX_TIMER_WAIT_MS = 10 * SECOND_MS;

class ProcessorCarrier implements Carrier<RunningProcessor> {
  readonly dialling: Dialling<RunningProcessor>;
  /** A processor has one state, so it takes its inputs in one lane. */
  readonly hasLargeLanes = false;
  readonly maxItems = 512;
  /** An input is settled in the commit that stores its products, so a crash leaves nothing in doubt. */
  readonly replayAfterCrash = null;
  readonly #context: ProcessorContext;

  constructor(start: (state: State) => Processor, context: ProcessorContext) {
    this.#context = context;
    const connect = async (): Promise<RunningProcessor> => {
      // Failing here leaves the inputs unclaimed while the disk is full, so that the retries write nothing.
      context.products.requireRoom();
      const processor = start(await context.products.loadState());
      const ended = new AbortController();
      return { processor, peer: "this switch", broken: ended.signal, destroy: () => ended.abort() };
    };
    this.dialling = { endpoints: [connect], maxRetryMs: 5 * SECOND_MS, retryPrimaryMs: Infinity };
  }

  readonly needsNumber = (): boolean => false;
  readonly refusal = (): null => null;

  begin({ processor }: RunningProcessor, reporter: DeliveryReporter): CarrierSession {
    const { clock, products } = this.#context;
    const { timer } = processor;
    let lastQueuedAt = -Infinity;
    return {
      nextClaim: () => ({}),
      send: async (sendings) => {
        await this.#process(processor, sendings, reporter);
        lastQueuedAt = Math.min(...sendings.map(({ queuedAt }) => queuedAt));
      },
      runDueWork: async (isQueueEmpty, isHeld) => {
        if (!timer || isHeld) return Infinity;
        const dueAt = timer.dueAt() ?? Infinity;
        if (dueAt <= clock.now() && (isQueueEmpty || lastQueuedAt > dueAt)) {
          await products.commit(await timer.run(), []);
          reporter.proven();
        }
        const nextAt = timer.dueAt();
        return nextAt === null ? Infinity : Math.max(0, Math.min(MAX_TIMER_WAIT_MS, nextAt - clock.now()));
      },
      close: async () => {},
      end: () => null,
    };
  }

  /** An input that descends from this processor's own products is set aside unseen, which ends any loop. */
  async #process(processor: Processor, sendings: readonly Sending[], reporter: DeliveryReporter): Promise<void> {
    const { products, alarms } = this.#context;
    const link = this.#context.link.name;
    const all = sendings.map((sending) => ({ sending, item: sending.item, source: sourceOf(sending.item) }));
    const returned = all.filter(({ source }) => source.madeBy.includes(link));
    const inputs = all.filter(({ source }) => !source.madeBy.includes(link));
    const step = inputs.length > 0 ? await processor.process(inputs) : { products: [], outcomes: [] };
    if (step.outcomes.length !== inputs.length)
      throw new Error("the processor did not give one outcome for each input");
    const results = [
      ...inputs.map(({ sending }, index) => ({ sending, ...(step.outcomes[index] as InputOutcome) })),
      ...returned.map(({ sending, source }) => {
        const note = `it has come back to a processor that made it (${[...source.madeBy, link].join(" -> ")})`;
        return { sending, state: "setAside", note } as const;
      }),
    ];
    await products.commit(
      step,
      results.map(({ sending, state, note }): Outcome => ({ serials: [sending.serial], state, note })),
    );
    for (const { sending, state, note } of results) reporter.stored({ sendings: [sending], state, note });
    reporter.proven();
    for (const { item, source } of returned) {
      const message = `item ${item.id} has come back to ${link} by way of ${source.madeBy.join(", ")}, and is set aside`;
      alarms.raise({ kind: "routing-loop", link, subject: "returned products", message });
    }
  }
}
