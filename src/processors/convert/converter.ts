// Converts AMDAR downlinks to BUFR. It keeps no state: each input gives its own bulletins, or is set aside with the reason.

import { type Converted, convertToBufr } from "../../content/convert.js";
import type { Outcome } from "../../content/decoder-calls.js";
import { wholeContentOf } from "../../content/examine.js";
import type { Content } from "../../formats/format.js";
import { describeProblem } from "../../message/problem.js";
import { contentSize } from "../../store/item.js";
import { StoreAwayError } from "../../store/store.js";
import { explain } from "../../support/errors.js";
import { formatSize } from "../../support/files.js";
import { count } from "../../support/words.js";
import type { Input, InputOutcome, Processed, Processor, ProcessorParts, Product } from "../processor.js";

/** All the products of one input are stored in one commit, and other links wait for that. */
const MAX_INPUT_OCTETS = 1_000_000;
const NO_CONTENT: Content = { bytes: Buffer.alloc(0), heading: null, name: null, arrivalMs: 0 };

type Attempt = Outcome<Converted | null>;

export class Converter implements Processor {
  readonly #parts: ProcessorParts;

  constructor(parts: ProcessorParts) {
    this.#parts = parts;
  }

  async process(inputs: readonly Input[]): Promise<Processed> {
    const read = await Promise.all(inputs.map((input) => this.#read(input)));
    const contents = read.filter((content) => typeof content !== "string");
    const attempts = new Map((await this.#convert(contents)).map((attempt, index) => [contents[index], attempt]));
    const products: Product[] = [];
    const outcomes = inputs.map(({ source }, index): InputOutcome => {
      const content = read[index] as Content | string;
      const converted = typeof content === "string" ? content : resultOf(attempts.get(content) as Attempt);
      if (typeof converted === "string") return { state: "setAside", note: `not converted: ${converted}` };
      for (const bulletin of converted.bulletins) products.push({ bulletin, madeFrom: [source] });
      return { state: "delivered", note: noteOn(converted) };
    });
    return { outcomes, products };
  }

  /** Resolves to the content, or to the reason why it cannot be had. */
  async #read({ item }: Input): Promise<Content | string> {
    if (contentSize(item.content) > MAX_INPUT_OCTETS) return `it is larger than ${formatSize(MAX_INPUT_OCTETS)}`;
    try {
      return await wholeContentOf(this.#parts, item);
    } catch (thrown) {
      if (thrown instanceof StoreAwayError) throw thrown;
      return `it cannot be read: ${explain(thrown)}`;
    }
  }

  /**
   * Throws if the decoder cannot run. A failure is put down to an input only if it happens again after the decoder has
   * shown that it works. Otherwise one input that breaks the decoder would stop the link for ever.
   */
  async #convert(contents: readonly Content[]): Promise<Attempt[]> {
    const run = (some: readonly Content[]): Promise<Attempt[]> =>
      convertToBufr(this.#parts, some, this.#parts.settings.config.centre);
    const attempts = await run(contents);
    for (const [index, attempt] of attempts.entries()) {
      if ("value" in attempt || attempt.isOverLimit) continue;
      const [before, again, after] = (await run([NO_CONTENT, contents[index] as Content, NO_CONTENT])) as Attempt[];
      for (const probe of [before, after]) if (probe && "failure" in probe) throw new Error(probe.failure);
      attempts[index] = again as Attempt;
    }
    return attempts;
  }
}

/** The bulletins, or the reason why there are none. */
function resultOf(attempt: Attempt): Converted | string {
  if ("failure" in attempt) return attempt.failure;
  if (attempt.value === null) return "it is not an AMDAR downlink with reports";
  const { bulletins, problems } = attempt.value;
  if (bulletins.length > 0) return attempt.value;
  const problem = problems.find(({ severity }) => severity === "error") ?? problems[0];
  return problem ? describeProblem(problem) : "it holds no observation";
}

/** An error means that part of the input is in no product, which its journey must show. */
function noteOn({ bulletins, problems }: Converted): string {
  const made = `converted to ${count(bulletins.length, "BUFR bulletin")}`;
  const error = problems.find(({ severity }) => severity === "error");
  return error ? `${made}, despite an error: ${describeProblem(error)}` : made;
}
