// Reads the fields of one status or stroke frame.

import type { Problems } from "../../problems.js";
import { isoOf, round } from "../../units.js";
import { beijingMs } from "../common/beijing-time.js";
import type { FieldValues } from "../common/fields.js";
import { floatAt, isPlausibleYear, type LightningFrame, wholeAt } from "./cut.js";
import {
  FRACTION_AT,
  FRACTION_LENGTH,
  MISSING,
  NUMBER_AT,
  SELF_TEST_AT,
  SELF_TESTS,
  STROKE_TYPE_AT,
  STROKE_TYPES,
  WAVEFORM_TIMES,
} from "./frame-layouts.js";

/** How an "array of bytes" holds its number: as ASCII figures, as a figure to each octet, or in binary. */
export type DigitForm = "ascii" | "digits" | "binary";

const SOLIDUS = 0x2f;
const isSolidi = (octets: Buffer): boolean => octets.every((byte) => byte === SOLIDUS);

export function digitFormOf(octets: Buffer): DigitForm | null {
  if (isSolidi(octets) || octets.every((byte) => byte === 0)) return null;
  if (octets.every((byte) => byte >= 0x30 && byte <= 0x39)) return "ascii";
  return octets.every((byte) => byte <= 9) ? "digits" : "binary";
}

/** The frame's one array of bytes: the self-test of a status, or a stroke's fraction of a second. */
export function digitsIn(bytes: Buffer, { at, layout }: LightningFrame): Buffer {
  const [from, length] = layout.kind === "status" ? [SELF_TEST_AT, 2] : [FRACTION_AT, FRACTION_LENGTH];
  return bytes.subarray(at + from, at + from + length);
}

export class LightningFrameReader {
  readonly #record: FieldValues = {};

  constructor(
    private readonly bytes: Buffer,
    private readonly frame: LightningFrame,
    /** That of most frames of its kind. */
    private readonly usualForm: DigitForm | null,
    private readonly problems: Problems,
  ) {}

  read(): FieldValues {
    const { layout, at, order } = this.frame;
    const record = this.#record;
    record.time = this.#time();
    if (layout.kind === "status") record.selfTest = this.#selfTest();
    else this.#strokeStart();
    for (const [name, offset, decimals, most = 1e15] of layout.floats) {
      const value = floatAt(this.bytes, at + offset, order);
      if (value === MISSING || isSolidi(this.#octets(offset, 4))) record[name] = null;
      else record[name] = Math.abs(value) <= most ? round(value, decimals) : this.#unread("error", name, offset, 4);
    }
    if (layout.kind === "stroke") {
      for (const [name, offset] of WAVEFORM_TIMES) {
        const tenths = this.#whole(offset);
        record[name] = tenths === null ? null : tenths / 10;
      }
    }
    const reserved = this.#octets(layout.reservedAt, layout.length - 2 - layout.reservedAt);
    const isUnused = reserved.every((byte) => byte === 0 || byte === SOLIDUS || byte === 0x20);
    record.reservedHex = isUnused ? null : reserved.toString("hex");
    return record;
  }

  #time(): string | null {
    const { layout, at, order } = this.frame;
    const year = wholeAt(this.bytes, at + layout.timeAt, 2, order);
    const fields = [...this.#octets(layout.timeAt + 2, 5)];
    const [month = 0, day = 0, hour, minute, second] = fields;
    const timeMs = isPlausibleYear(year) ? beijingMs(year, month, day, hour, minute, second) : null;
    if (timeMs !== null) return isoOf(timeMs);
    // 999999 does not fit these fields: a sensor can write only its low octets, or solidi.
    const isMissing = year === (MISSING & 0xffff) || fields.every((one) => one === (MISSING & 0xff) || one === SOLIDUS);
    return isMissing ? null : this.#unread("error", "time", layout.timeAt, 7);
  }

  #selfTest(): string | null {
    const code = this.#digits();
    return code === null ? null : (SELF_TESTS[code] ?? this.#unread("warning", "selfTest", SELF_TEST_AT, 2));
  }

  #strokeStart(): void {
    const record = this.#record;
    const [type, fraction] = [this.#whole(STROKE_TYPE_AT), this.#digits()];
    const isFraction = fraction !== null && fraction < 10 ** FRACTION_LENGTH;
    if (isFraction && typeof record.time === "string")
      record.time = `${record.time.slice(0, -1)}.${String(fraction).padStart(FRACTION_LENGTH, "0")}Z`;
    if (fraction !== null && !isFraction) this.#unread("error", "fractionOfSecond", FRACTION_AT, FRACTION_LENGTH);
    record.number = this.bytes[this.frame.at + NUMBER_AT];
    record.strokeType =
      type === null ? null : (STROKE_TYPES[type] ?? this.#unread("warning", "strokeType", STROKE_TYPE_AT, 4));
  }

  #digits(): number | null {
    const octets = digitsIn(this.bytes, this.frame);
    if (isSolidi(octets)) return null;
    const form = digitFormOf(octets);
    const inOrder = this.frame.order === "big" ? [...octets] : [...octets].reverse();
    const binary = inOrder.reduce((total, byte) => total * 256 + byte, 0);
    // A binary number's octets may all happen to be under 10.
    const isBinary =
      form === "binary" || (this.usualForm === "binary" && octets.length > 2 && binary < 10 ** octets.length);
    if (!isBinary) return octets.reduce((total, byte) => total * 10 + (byte & 0x0f), 0);
    return binary === (MISSING & 0xffff) && octets.length === 2 ? null : binary;
  }

  #whole(offset: number): number | null {
    const value = wholeAt(this.bytes, this.frame.at + offset, 4, this.frame.order);
    return value === MISSING || isSolidi(this.#octets(offset, 4)) ? null : value;
  }

  #octets(offset: number, length: number): Buffer {
    return this.bytes.subarray(this.frame.at + offset, this.frame.at + offset + length);
  }

  #unread(severity: "error" | "warning", name: string, offset: number, length: number): null {
    const hex = this.#octets(offset, length).toString("hex");
    this.#record.unread = { ...this.#record.unread, [name]: hex };
    this.problems[severity](`the octets ${hex} cannot be ${name}`, { octet: this.frame.at + offset + 1 });
    return null;
  }
}
