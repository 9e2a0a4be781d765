// The .Z format of Unix compress: LZW with codes of 9 to 16 bits. It has no checksum and no end mark.

import { ByteSink, NOTHING_YET } from "./byte-sink.js";

const HEADER_BITS = 24;
const FIRST_WIDTH = 9;
const CLEAR = 256;
const CODES_IN_TURN = 32 * 1024;

/** Throws if the data is not a valid code stream. */
export function* uncompress(data: Buffer): Generator<Buffer> {
  const maxWidth = (data[2] ?? 0) & 0x1f;
  const canClear = ((data[2] ?? 0) & 0x80) !== 0;
  if (maxWidth < FIRST_WIDTH || maxWidth > 16) throw new Error(`codes of ${maxWidth} bits are impossible`);
  const prefixes = new Uint16Array(1 << maxWidth);
  const suffixes = new Uint8Array(1 << maxWidth);
  const stack = new Uint8Array(1 << maxWidth);
  const sink = new ByteSink();

  let [position, groupStart, width] = [HEADER_BITS, HEADER_BITS, FIRST_WIDTH];
  let [next, previous, first] = [CLEAR + Number(canClear), -1, 0];
  // Codes are written eight at a time, and a change of width abandons the rest of the eight.
  const changeWidth = (to: number): void => {
    position = groupStart + Math.ceil((position - groupStart) / (8 * width)) * 8 * width;
    [groupStart, width] = [position, to];
  };

  for (let codes = 1; ; codes++) {
    // Codes that only clear the table give no output.
    if (codes % CODES_IN_TURN === 0) yield NOTHING_YET;
    if (next >= 1 << width && width < maxWidth) changeWidth(width + 1);
    if (position + width > data.length * 8) break;
    const at = Math.floor(position / 8);
    const code = (data.readUIntLE(at, Math.min(3, data.length - at)) >> (position % 8)) & ((1 << width) - 1);
    position += width;
    if (code === CLEAR && canClear) {
      changeWidth(FIRST_WIDTH);
      [next, previous] = [CLEAR + 1, -1];
      continue;
    }
    if (code > next || (code === next && previous < 0)) throw new Error(`a code at octet ${at} is not defined`);

    let depth = 0;
    if (code === next) stack[depth++] = first;
    let link = code === next ? previous : code;
    for (; link > 255; link = prefixes[link] as number) stack[depth++] = suffixes[link] as number;
    first = link;
    sink.put(first);
    while (depth > 0) sink.put(stack[--depth] as number);
    if (previous >= 0 && next < prefixes.length) {
      prefixes[next] = previous;
      suffixes[next++] = first;
    }
    previous = code;
    if (sink.hasFullChunk) yield* sink.take();
  }
  yield* sink.take();
}
