// Collects what is wrong with a table, so that one run shows all of it.

import { printable } from "../message/printable.js";
import { count } from "../support/words.js";
import { MAX_DIAGNOSTICS } from "./limits.js";
import type { Diagnostic } from "./rule.js";

export interface TablePlace {
  readonly file: string;
  readonly line: number;
}

export function placeText({ file, line }: TablePlace): string {
  return `${printable(file)}:${line}`;
}

export class DiagnosticList {
  readonly #found: Diagnostic[] = [];
  readonly #counts = { error: 0, warning: 0 };
  /** For each fault that is listed once: its entry, and how many more times it was met. */
  readonly #repeated = new Map<string, { readonly first: Diagnostic | undefined; more: number }>();
  #unlistedErrors = 0;
  #abandoned = false;

  get errorCount(): number {
    return this.#counts.error + this.#unlistedErrors;
  }

  /** A limit was passed: reading on would cost time and tell nothing true. */
  get abandoned(): boolean {
    return this.#abandoned || this.#counts.error > MAX_DIAGNOSTICS;
  }

  error(place: TablePlace, message: string): void {
    this.#add("error", place, message);
  }

  /** For a fault that one change mends everywhere. It is listed at its first place, and the others are counted. */
  errorOnce(key: string, place: TablePlace, message: () => string): void {
    const known = this.#repeated.get(key);
    if (known) {
      known.more++;
      this.#unlistedErrors++;
      return;
    }
    const index = this.#found.length;
    this.error(place, message());
    this.#repeated.set(key, { first: this.#found[index], more: 0 });
  }

  warn(place: TablePlace, message: string): void {
    this.#add("warning", place, message);
  }

  abandon(place: TablePlace, message: string): void {
    this.error(place, message);
    this.#abandoned = true;
  }

  /** File by file, then by line. */
  sorted(): Diagnostic[] {
    const files = [...new Set(this.#found.map(({ file }) => file))];
    const moreOf = new Map([...this.#repeated.values()].map(({ first, more }) => [first, more]));
    const counted = this.#found.map((one) => {
      const more = moreOf.get(one);
      return more ? { ...one, message: `${one.message} (and in ${count(more, "more place")})` } : one;
    });
    return counted.toSorted((a, b) => files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line);
  }

  #add(severity: Diagnostic["severity"], { file, line }: TablePlace, message: string): void {
    const count = ++this.#counts[severity];
    if (count <= MAX_DIAGNOSTICS) this.#found.push({ severity, file, line, message });
    if (count === MAX_DIAGNOSTICS + 1) {
      const last = `there are more than ${MAX_DIAGNOSTICS} ${severity}s; mend these to see the rest`;
      this.#found.push({ severity, file, line, message: last });
    }
  }
}
