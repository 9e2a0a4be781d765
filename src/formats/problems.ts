import { error, type Problem, warning } from "../message/problem.js";

/** Lines are those of a bulletin's text, after its heading. All count from 1. */
export type ContentPlace =
  { readonly line: number; readonly group?: number; readonly column?: number } | { readonly octet: number };

const MAX_PROBLEMS = 100;

/** Gathers what is wrong with one content, up to a limit. */
export class Problems {
  readonly #found: Problem[] = [];
  readonly #omitted = { error: 0, warning: 0 };

  /** Data is lost or unsound. A link may refuse the content for it. */
  error(message: string, place?: ContentPlace): void {
    this.#add(error, message, place);
  }

  /** A departure that we read through, or something that we do not know. */
  warning(message: string, place?: ContentPlace): void {
    this.#add(warning, message, place);
  }

  list(): Problem[] {
    const { error: errors, warning: warnings } = this.#omitted;
    const more = (errors > 0 ? error : warning)(`and ${errors + warnings} more, of which ${errors} are errors`);
    return errors + warnings > 0 ? [...this.#found, more] : [...this.#found];
  }

  #add(make: typeof error, message: string, place?: ContentPlace): void {
    if (this.#found.length < MAX_PROBLEMS) this.#found.push(make(message.slice(0, 300), place && describePlace(place)));
    else this.#omitted[make === error ? "error" : "warning"]++;
  }
}

function describePlace(place: ContentPlace): string {
  if ("octet" in place) return `octet ${place.octet}`;
  const { line, group, column } = place;
  return `line ${line}${group ? `, group ${group}` : ""}${column ? `, column ${column}` : ""}`;
}
