// Walks the descriptors of one subset, or of all compressed subsets at once, and hands each field to a coder.

import { BitMaps } from "./bit-maps.js";
import { Changes, MAX_EXACT_BITS, recoded } from "./changes.js";
import type { Coder } from "./coder.js";
import { Budget, BufrFault, UnknownDescriptor } from "./fault.js";
import type { Plan, ReplicationStep, Step } from "./plan.js";
import { type BufrElement, codeOf, type Descriptor, type ElementKind, spell, xOf, yOf } from "./tables.js";

export const SIGNIFICANCE = 31021;
const DATA_PRESENT = 31031;
const MAX_SUBSET_VALUES = 5_000_000;
const REPETITION_FACTORS = [31011, 31012];

/** Throws a `Fault` where it cannot go on. Each value costs the budget `subsets` steps. */
export function walk(plan: Plan, coder: Coder, budget = new Budget(0), subsets = 1): void {
  new Walk(plan, coder, budget, subsets).run(plan.steps);
}

/** A field that an operator stands for. */
function fieldOf(descriptor: Descriptor, kind: ElementKind, width: number, scale = 0, reference = 0): BufrElement {
  return { descriptor, code: codeOf(descriptor), name: "", unit: "", kind, scale, reference, width };
}

class Walk {
  readonly #coder: Coder;
  readonly #budget: Budget;
  readonly #subsets: number;
  readonly #notesElements: boolean;
  readonly #changes = new Changes();
  readonly #bitMaps = new BitMaps();
  /** Values so far. */
  #count = 0;
  /** While 2 03 YYY is defining references. */
  #newReference: BufrElement | null = null;
  /** Elements still under 2 21 YYY. */
  #absent = 0;
  #isQuality = false;

  constructor(plan: Plan, coder: Coder, budget: Budget, subsets: number) {
    this.#coder = coder;
    this.#budget = budget;
    this.#subsets = subsets;
    this.#notesElements = plan.hasBitMaps;
  }

  run(steps: readonly Step[]): void {
    for (const step of steps) {
      if (step.type === "element") {
        this.#element(step.element, true);
        continue;
      }
      this.#budget.spend(1);
      if (step.type === "sequence") this.run(step.steps);
      else if (step.type === "operator") this.#operate(step.descriptor);
      else if (step.type === "replication") this.#replicate(step);
      else if (step.type === "fault") throw step.fault();
      else this.#element(step.element, false);
    }
  }

  #element(listed: BufrElement, isChangeable: boolean): void {
    const { descriptor } = listed;
    const x = xOf(descriptor);
    const isAbsent = this.#absent > 0 && this.#absent-- > 0 && x > 9;
    if (x === 31) this.#qualifier(listed);
    else if (this.#newReference) this.#changes.changeReference(descriptor, this.#control(this.#newReference));
    else {
      const element = isChangeable ? this.#changes.apply(listed) : listed;
      const refersTo = x === 33 && this.#isQuality ? (this.#bitMaps.next()?.index ?? -1) : -1;
      this.#note(element);
      if (isAbsent) this.#value(recoded(element, 0, 0, 0), 0, refersTo);
      else this.#value(element, this.#changes.associatedWidth, refersTo);
    }
  }

  /** No operator applies to class 31. */
  #qualifier(element: BufrElement): void {
    this.#note(element);
    if (element.descriptor === DATA_PRESENT) this.#bitMaps.addBit(this.#control(element));
    else if (element.descriptor === SIGNIFICANCE) this.#control(element);
    else this.#value(element, 0, -1);
  }

  #replicate({ times, factor, steps }: ReplicationStep): void {
    if (factor) this.#note(factor);
    const wanted = factor ? this.#control(factor) : times;
    const passes = factor && REPETITION_FACTORS.includes(factor.descriptor) ? Math.min(wanted, 1) : wanted;
    const before = this.#count;
    this.#coder.open?.();
    for (let pass = 0; pass < passes; pass++) {
      this.#coder.pass?.();
      this.run(steps);
    }
    this.#budget.spend(wanted - passes);
    this.#advance((wanted - passes) * (this.#count - before));
    this.#coder.close?.(wanted - passes);
  }

  #operate(operator: Descriptor): void {
    const y = yOf(operator);
    const x = xOf(operator);
    if (x === 1) this.#changes.changeWidth(y);
    else if (x === 2) this.#changes.changeScale(y);
    else if (x === 3) this.#defineReferences(operator);
    else if (x === 4) this.#changes.associate(y);
    else if (x === 5) this.#value(fieldOf(operator, "text", y * 8), 0, -1);
    else if (x === 7) this.#changes.addDigits(y);
    else if (x === 8) this.#changes.changeTextWidth(y);
    else if (x === 21) this.#absent = y;
    else this.#operateOnBitMaps(operator);
  }

  #defineReferences(operator: Descriptor): void {
    const y = yOf(operator);
    if (y > MAX_EXACT_BITS && y < 255) throw new BufrFault(`${spell(operator)} passes ${MAX_EXACT_BITS} bits`);
    if (y === 0) this.#changes.restoreReferences();
    this.#newReference = y === 0 || y === 255 ? null : fieldOf(operator, "signed", y);
  }

  #operateOnBitMaps(operator: Descriptor): void {
    switch (operator) {
      case 222_000:
      case 223_000:
      case 224_000:
      case 225_000:
      case 232_000:
        this.#isQuality = operator === 222_000;
        this.#bitMaps.begin();
        break;
      case 223_255:
      case 224_255:
      case 225_255:
      case 232_255:
        this.#marker(operator);
        break;
      case 235_000:
        this.#bitMaps.cancel();
        break;
      case 236_000:
        this.#bitMaps.keep();
        break;
      case 237_000:
        this.#bitMaps.reuse();
        break;
      case 237_255:
        this.#bitMaps.forget();
        break;
      default:
        // Events and categorical forecasts, 2 41 to 2 43, take no bits.
        if (xOf(operator) < 41 || xOf(operator) > 43) throw new UnknownDescriptor(operator);
    }
  }

  #marker(operator: Descriptor): void {
    const target = this.#bitMaps.next();
    if (!target) throw new BufrFault(`no bit-map gives ${spell(operator)} an element to stand for`);
    const { kind, width, scale, reference } = target.element;
    const isDifference = operator === 225_255 && kind !== "text";
    const field = isDifference
      ? fieldOf(operator, kind, width + 1, scale, -(2 ** width))
      : fieldOf(operator, kind, width, scale, reference);
    this.#value(field, 0, target.index);
  }

  #note(element: BufrElement): void {
    if (this.#notesElements) this.#bitMaps.note(element, this.#count);
  }

  #value(element: BufrElement, associatedWidth: number, refersTo: number): void {
    this.#advance(1);
    this.#coder.value(element, associatedWidth, refersTo);
  }

  #control(element: BufrElement): number {
    this.#advance(1);
    return this.#coder.control(element);
  }

  #advance(values: number): void {
    this.#budget.spend(values * this.#subsets);
    this.#count += values;
    if (this.#count > MAX_SUBSET_VALUES)
      throw new BufrFault(`a subset passes the limit of ${MAX_SUBSET_VALUES} values`);
  }
}
