// Divides T1T2A1A2ii into its designators and looks each one up. Takes upper case.

import { MARINE_AREAS, MARINE_STATIONS } from "./areas.js";
import { NUMBER_RANGES } from "./numbers.js";
import { SCHEMES } from "./schemes.js";
import { SUBTYPES } from "./subtypes.js";
import type { DesignatorTable, Label } from "./table.js";

interface Designator {
  readonly field: "T1" | "T2" | "A1A2" | "A1" | "A2" | "ii";
  readonly code: string;
  readonly label: Label | undefined;
  /** A table applies and lacks the code. Where none applies, a code has no label but is not at fault. */
  readonly unlisted: boolean;
}

const MARINE = /^(?:[SU].[WV]|SOF)/;

export function readDesignators(ttaaii: string): Designator[] {
  const lookUp = (
    field: Designator["field"],
    start: number,
    end: number,
    table: DesignatorTable | undefined,
  ): Designator => {
    const code = ttaaii.slice(start, end);
    const label = table?.get(code);
    return { field, code, label, unlisted: table !== undefined && label === undefined };
  };

  const t1 = ttaaii.charAt(0);
  const t1t2 = ttaaii.slice(0, 2);
  const scheme = SCHEMES.get(t1);
  const designators: Designator[] = [
    { field: "T1", code: t1, label: scheme?.label, unlisted: !scheme },
    lookUp("T2", 1, 2, scheme?.t2),
  ];

  if (MARINE.test(ttaaii) && MARINE_AREAS.has(ttaaii.charAt(3))) {
    designators.push(lookUp("A1", 2, 3, MARINE_STATIONS), lookUp("A2", 3, 4, MARINE_AREAS));
  } else if (scheme?.a2) {
    designators.push(lookUp("A1", 2, 3, scheme.a1 ?? SUBTYPES.get(t1t2)), lookUp("A2", 3, 4, scheme.a2));
  } else {
    designators.push(lookUp("A1A2", 2, 4, scheme?.a1a2));
  }

  const numbers = scheme?.ii ?? NUMBER_RANGES.get(t1t2) ?? NUMBER_RANGES.get(ttaaii.slice(0, 3));
  // Any ii is allowed: most only tell bulletins apart.
  if (ttaaii.length > 4) designators.push({ ...lookUp("ii", 4, 6, numbers), unlisted: false });
  return designators;
}
