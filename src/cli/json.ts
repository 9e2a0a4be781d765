// JSON for output that can be longer than a string may be.

/** Values are written piece by piece down to this depth, which reaches the subsets of a BUFR message. */
const SPLIT_DEPTH = 7;
const CHUNK_LENGTH = 1 << 20;

export function* jsonChunks(value: unknown, isIndented: boolean): Generator<string> {
  let text = "";
  for (const piece of pieces(value, 0, isIndented ? "  " : "")) {
    text += piece;
    if (text.length < CHUNK_LENGTH) continue;
    yield withoutControls(text);
    text = "";
  }
  yield `${withoutControls(text)}\n`;
}

/** How many numbers, texts, truth values and nulls `value` holds. */
export function countValues(value: unknown): number {
  if (typeof value !== "object" || value === null) return value === undefined ? 0 : 1;
  let total = 0;
  for (const inner of Array.isArray(value) ? value : Object.values(value)) total += countValues(inner);
  return total;
}

/** JSON.stringify leaves DEL and the C1 controls, which some terminals obey. */
function withoutControls(text: string): string {
  return text.replace(/[\u007f-\u009f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

function* pieces(value: unknown, depth: number, indent: string): Generator<string> {
  const newLine = indent && `\n${indent.repeat(depth)}`;
  if (depth === SPLIT_DEPTH || typeof value !== "object" || value === null || "toJSON" in value) {
    const whole = JSON.stringify(value, null, indent) ?? "null";
    return yield indent ? whole.replaceAll("\n", newLine) : whole;
  }
  const isList = Array.isArray(value);
  const entries = Object.entries(value).filter(([, inner]) => isList || inner !== undefined);
  yield isList ? "[" : "{";
  for (const [index, [key, inner]] of entries.entries()) {
    yield `${index > 0 ? "," : ""}${newLine}${indent}${isList ? "" : `${JSON.stringify(key)}:${indent && " "}`}`;
    yield* pieces(inner, depth + 1, indent);
  }
  yield `${entries.length > 0 ? newLine : ""}${isList ? "]" : "}"}`;
}
