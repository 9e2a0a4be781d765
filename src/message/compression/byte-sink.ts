const CHUNK_OCTETS = 64 * 1024;

/** What a decoder yields when it has worked long without output, so that its caller can pause. */
export const NOTHING_YET = Buffer.alloc(0);

/** The compressed data ends too soon. What was decoded before is sound. */
export class CutShortError extends Error {
  constructor() {
    super("it is cut short");
  }
}

/** Gathers the output of a decoder that produces single bytes. */
export class ByteSink {
  #full: Buffer[] = [];
  readonly #chunk = Buffer.allocUnsafe(CHUNK_OCTETS);
  #length = 0;

  get hasFullChunk(): boolean {
    return this.#full.length > 0;
  }

  readonly put = (byte: number): void => {
    this.#chunk[this.#length++] = byte;
    if (this.#length === CHUNK_OCTETS) this.#close();
  };

  take(): Buffer[] {
    if (this.#length > 0) this.#close();
    return this.#full.splice(0);
  }

  #close(): void {
    // A copy is no larger than its content, which matters when there are many small blocks.
    this.#full.push(Buffer.from(this.#chunk.subarray(0, this.#length)));
    this.#length = 0;
  }
}
