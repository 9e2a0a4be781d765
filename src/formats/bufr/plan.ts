// Looks a list of descriptors up in the tables, once for all the subsets and messages that share it.

import { BufrFault, UnknownDescriptor } from "./fault.js";
import { type BufrElement, type Descriptor, elementOf, FACTORS, fOf, spell, type Tables, xOf, yOf } from "./tables.js";

export interface ReplicationStep {
  readonly type: "replication";
  readonly times: number;
  /** Gives the times, if they are delayed. */
  readonly factor: BufrElement | null;
  readonly steps: readonly Step[];
}

export type Step =
  /** A `sized` element has its width from 2 06 YYY, and no other operator changes it. */
  | { readonly type: "element" | "sized"; readonly element: BufrElement }
  | { readonly type: "operator"; readonly descriptor: Descriptor }
  | { readonly type: "sequence"; readonly steps: readonly Step[] }
  | ReplicationStep
  /** It matters only if the walk gets there. */
  | { readonly type: "fault"; readonly fault: () => BufrFault };

export interface Plan {
  readonly steps: readonly Step[];
  /** By six-digit descriptor. */
  readonly elements: Readonly<Record<string, { readonly name: string; readonly unit: string }>>;
  /** Elements of which we know only the width, from 2 06 YYY. */
  readonly unknown: ReadonlySet<Descriptor>;
  readonly hasBitMaps: boolean;
}

const MAX_SEQUENCE_DEPTH = 32;
const MAX_KEPT_PLANS = 256;
const MAX_KEPT_DESCRIPTORS = 1000;
const PLANS = new WeakMap<Tables, Map<string, Plan>>();

export function planOf(descriptors: readonly Descriptor[], tables: Tables): Plan {
  if (descriptors.length > MAX_KEPT_DESCRIPTORS) return new Planner(tables).plan(descriptors);
  const plans = PLANS.get(tables) ?? new Map<string, Plan>();
  const key = descriptors.join();
  const plan = plans.get(key) ?? new Planner(tables).plan(descriptors);
  if (plans.size >= MAX_KEPT_PLANS) plans.clear();
  PLANS.set(tables, plans.set(key, plan));
  return plan;
}

const broken = (message: string): Step => ({ type: "fault", fault: () => new BufrFault(message) });
const unknown = (descriptor: Descriptor): Step => ({ type: "fault", fault: () => new UnknownDescriptor(descriptor) });

class Planner {
  readonly #tables: Tables;
  /** Each is planned once, however often it occurs. */
  readonly #planned = new Map<Descriptor, Step>();
  readonly #elements: Record<string, { name: string; unit: string }> = {};
  readonly #unknown = new Set<Descriptor>();
  #hasBitMaps = false;
  #depth = 0;

  constructor(tables: Tables) {
    this.#tables = tables;
  }

  plan(descriptors: readonly Descriptor[]): Plan {
    const steps = this.#steps(descriptors);
    return { steps, elements: this.#elements, unknown: this.#unknown, hasBitMaps: this.#hasBitMaps };
  }

  #steps(descriptors: readonly Descriptor[]): Step[] {
    const steps: Step[] = [];
    for (let at = 0; at < descriptors.length; ) {
      const descriptor = descriptors[at++] ?? 0;
      if (fOf(descriptor) === 1) {
        const factor = yOf(descriptor) === 0 ? descriptors[at++] : undefined;
        steps.push(this.#replication(descriptor, factor, descriptors.slice(at, at + xOf(descriptor))));
        at += xOf(descriptor);
      } else if (descriptor > 206_000 && descriptor < 207_000) steps.push(this.#sized(descriptor, descriptors[at++]));
      else {
        const step = this.#planned.get(descriptor) ?? this.#single(descriptor);
        this.#planned.set(descriptor, step);
        steps.push(step);
      }
    }
    return steps;
  }

  #single(descriptor: Descriptor): Step {
    if (fOf(descriptor) === 3) return this.#sequence(descriptor);
    if (fOf(descriptor) === 2) {
      this.#hasBitMaps ||= xOf(descriptor) >= 22;
      return { type: "operator", descriptor };
    }
    const element = this.#tables.element(descriptor);
    return element ? { type: "element", element: this.#listed(element) } : unknown(descriptor);
  }

  #sequence(descriptor: Descriptor): Step {
    const members = this.#tables.sequence(descriptor);
    if (!members) return unknown(descriptor);
    const endless = broken(`sequence ${spell(descriptor)} holds itself, or lies more than ${MAX_SEQUENCE_DEPTH} deep`);
    if (this.#depth >= MAX_SEQUENCE_DEPTH) return endless;
    this.#planned.set(descriptor, endless);
    this.#depth++;
    const steps = this.#steps(members);
    this.#depth--;
    return { type: "sequence", steps };
  }

  #replication(descriptor: Descriptor, factorDescriptor: Descriptor | undefined, body: readonly Descriptor[]): Step {
    if (body.length === 0 || body.length < xOf(descriptor)) {
      return broken(`replication ${spell(descriptor)} has ${body.length} descriptors to replicate`);
    }
    const factor = factorDescriptor && FACTORS.has(factorDescriptor) && this.#tables.element(factorDescriptor);
    const times = yOf(descriptor);
    if (times === 0 && !factor) return broken(`delayed replication ${spell(descriptor)} is not followed by a factor`);
    return { type: "replication", times, factor: factor ? this.#listed(factor) : null, steps: this.#steps(body) };
  }

  #sized(operator: Descriptor, descriptor: Descriptor | undefined): Step {
    if (descriptor === undefined || fOf(descriptor) !== 0) return broken(`no element follows ${spell(operator)}`);
    const known = this.#tables.element(descriptor);
    if (known?.width === yOf(operator)) return { type: "sized", element: this.#listed(known) };
    this.#unknown.add(descriptor);
    const element = elementOf([descriptor, "UNKNOWN LOCAL ELEMENT", "Numeric", 0, 0, yOf(operator)]);
    return { type: "sized", element: this.#listed(element) };
  }

  #listed(element: BufrElement): BufrElement {
    this.#elements[element.code] ??= { name: element.name, unit: element.unit };
    return element;
  }
}
