// The bzip2 format: blocks of Huffman codes over move-to-front indices over a Burrows-Wheeler transform over runs.
// The decoders on npm do a whole block in one call. One block can hold 45 MB, so this one stops between slices.

import { SLICE_OCTETS } from "../pace.js";
import { ByteSink, CutShortError, NOTHING_YET } from "./byte-sink.js";

const BLOCK_MARK = 0x314159265359;
const END_MARK = 0x177245385090;
const MAX_CODE_BITS = 20;
const SYMBOLS_IN_GROUP = 50;
const RUN_B = 1;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = crc < 0 ? (crc << 1) ^ 0x04c11db7 : crc << 1;
  return crc;
});

class Bits {
  at = 0;
  readonly #data: Buffer;
  #held = 0;
  #count = 0;

  constructor(data: Buffer) {
    this.#data = data;
  }

  /** At most 24 at a time. */
  read(count: number): number {
    for (; this.#count < count; this.#count += 8) {
      if (this.at >= this.#data.length) throw new CutShortError();
      this.#held = (this.#held << 8) | (this.#data[this.at++] as number);
    }
    this.#count -= count;
    return (this.#held >>> this.#count) & ((1 << count) - 1);
  }

  readCrc(): number {
    return (this.read(16) << 16) | this.read(16);
  }

  skipToOctet(): void {
    this.#count = 0;
  }

  check(isSound: boolean, what: string): void {
    if (!isSound) throw new Error(`${what} is wrong, before octet ${this.at}`);
  }
}

/** A canonical Huffman code: how many codes there are of each length, and the symbols in the order of their codes. */
interface Code {
  readonly counts: Uint16Array;
  readonly symbols: Uint16Array;
}

/** Yields the content of every stream in the data, and `NOTHING_YET` during long work. Throws if it is damaged. */
export function* bunzip2(data: Buffer): Generator<Buffer> {
  const bits = new Bits(data);
  const sink = new ByteSink();
  let room = new Int32Array(0);
  do {
    bits.read(24);
    const size = 100_000 * (bits.read(8) - 0x30);
    if (room.length < size) room = new Int32Array(size);
    for (let streamCrc = 0; ; ) {
      const mark = bits.read(24) * 2 ** 24 + bits.read(24);
      const crc = bits.readCrc();
      if (mark === END_MARK) {
        bits.check(crc === streamCrc, "the checksum");
        break;
      }
      bits.check(mark === BLOCK_MARK && bits.read(1) === 0, "a block's header");
      const origin = bits.read(24);
      const block = yield* readBlock(bits, room.subarray(0, size));
      bits.check(origin < block.length, "a block's header");
      bits.check(crc === (yield* writeBlock(block, origin, sink)), "a block's checksum");
      streamCrc = crc ^ ((streamCrc << 1) | (streamCrc >>> 31));
      yield* sink.take();
    }
    bits.skipToOctet();
    yield NOTHING_YET;
  } while (/^BZh[1-9]/.test(data.toString("latin1", bits.at, bits.at + 4)));
}

/** Returns the part of `room` that it has filled with the block's bytes, which are still in transformed order. */
function* readBlock(bits: Bits, room: Int32Array): Generator<Buffer, Int32Array> {
  const recent = readBytesInUse(bits);
  const codeCount = bits.read(3);
  bits.check(recent.length > 0 && codeCount >= 2 && codeCount <= 6, "a block's header");
  const selectors = readSelectors(bits, codeCount);
  const codes: Code[] = [];
  while (codes.length < codeCount) codes.push(yield* readCode(bits, recent.length + 2));

  let [length, run, runWeight] = [0, 0, 1];
  for (const [group, selector] of selectors.entries()) {
    if (group % 512 === 511) yield NOTHING_YET;
    for (let left = SYMBOLS_IN_GROUP; left > 0; left--) {
      const symbol = readSymbol(bits, codes[selector] as Code);
      if (symbol <= RUN_B) {
        run += runWeight * (symbol + 1);
        runWeight *= 2;
        bits.check(length + run <= room.length, "a block's length");
        continue;
      }
      if (run > 0) room.fill(recent[0] as number, length, length + run);
      length += run;
      run = 0;
      runWeight = 1;
      if (symbol > recent.length) return room.subarray(0, length);
      bits.check(length < room.length, "a block's length");
      room[length++] = moveToFront(recent, symbol - 1);
    }
  }
  throw new Error(`a block has no end, before octet ${bits.at}`);
}

function readBytesInUse(bits: Bits): Uint8Array {
  const bytes: number[] = [];
  const rows = bits.read(16);
  for (let row = 0; row < 16; row++) {
    const columns = rows & (0x8000 >> row) ? bits.read(16) : 0;
    for (let column = 0; column < 16; column++) if (columns & (0x8000 >> column)) bytes.push(16 * row + column);
  }
  return Uint8Array.from(bytes);
}

/** Which code each group of symbols is written in. */
function readSelectors(bits: Bits, codeCount: number): Uint8Array {
  const recent = Uint8Array.from({ length: codeCount }, (_, index) => index);
  return new Uint8Array(bits.read(15)).map(() => {
    let index = 0;
    while (bits.read(1)) bits.check(++index < codeCount, "a block's choice of code");
    return moveToFront(recent, index);
  });
}

function* readCode(bits: Bits, symbolCount: number): Generator<Buffer, Code> {
  const lengths = new Uint8Array(symbolCount);
  const counts = new Uint16Array(MAX_CODE_BITS + 1);
  // Each length is written as steps up and down from the one before, and nothing limits their number.
  for (let symbol = 0, length = bits.read(5), steps = 1; symbol < symbolCount; steps++) {
    bits.check(length >= 1 && length <= MAX_CODE_BITS, "the length of a code");
    if (steps % SLICE_OCTETS === 0) yield NOTHING_YET;
    if (bits.read(1)) length += bits.read(1) ? -1 : 1;
    else {
      lengths[symbol++] = length;
      counts[length] = (counts[length] as number) + 1;
    }
  }
  const symbols = Uint16Array.from(lengths.keys()).sort(
    (a, b) => (lengths[a] as number) - (lengths[b] as number) || a - b,
  );
  return { counts, symbols };
}

function readSymbol(bits: Bits, { counts, symbols }: Code): number {
  for (let length = 1, offset = 0, shorter = 0; length <= MAX_CODE_BITS; length++) {
    const count = counts[length] as number;
    offset = 2 * offset + bits.read(1);
    if (offset < count) return symbols[shorter + offset] as number;
    offset -= count;
    shorter += count;
  }
  throw new Error(`a code is not defined, before octet ${bits.at}`);
}

function moveToFront(list: Uint8Array, index: number): number {
  const value = list[index] as number;
  for (let at = index; at > 0; at--) list[at] = list[at - 1] as number;
  list[0] = value;
  return value;
}

/** Undoes the transform, and then the runs: four equal bytes are followed by a count of more. Returns the checksum. */
function* writeBlock(block: Int32Array, origin: number, sink: ByteSink): Generator<Buffer, number> {
  linkSuccessors(block);
  yield NOTHING_YET;
  let [crc, previous, equal] = [-1, -1, 0];
  for (let left = block.length, at = (block[origin] as number) >> 8; left > 0; left--) {
    const byte = (block[at] as number) & 0xff;
    at = (block[at] as number) >> 8;
    const isCount = equal === 4;
    equal = isCount ? 0 : byte === previous ? equal + 1 : 1;
    if (!isCount) previous = byte;
    for (let copies = isCount ? byte : 1; copies > 0; copies--) {
      crc = (crc << 8) ^ (CRC_TABLE[(crc >>> 24) ^ previous] as number);
      sink.put(previous);
    }
    if (sink.hasFullChunk) yield* sink.take();
  }
  return ~crc;
}

/** Puts above each byte the place of the one that follows it in the original order. */
function linkSuccessors(block: Int32Array): void {
  const places = new Int32Array(257);
  for (let at = 0; at < block.length; at++) (places[(block[at] as number) + 1] as number)++;
  for (let byte = 1; byte < 256; byte++) (places[byte] as number) += places[byte - 1] as number;
  for (let at = 0; at < block.length; at++)
    (block[(places[(block[at] as number) & 0xff] as number)++] as number) |= at << 8;
}
