// Finds the type and compression at the end of a name. Any earlier dots belong to the stem.

import { COMPRESSIONS, QXT_TYPES, UNOPENED_ARCHIVES, WMO_TYPES } from "./vocabulary.js";

interface Extensions {
  readonly stem: string;
  readonly type: string | null;
  readonly compression: string | null;
}

// What follows the last dot of "MODEL2.2_RAIN" is more of the name, not a type.
const EXTENSION = /^[A-Za-z\d][^_-]*$/;

export function splitExtensions(text: string): Extensions {
  const last = lastExtension(text);
  if (last === null) return { stem: text, type: null, compression: null };
  const rest = text.slice(0, -last.length - 1);
  const previous = lastExtension(rest);
  // A doubled type (.bin.bin) stands where the compression would, and so stays out of the fields before it.
  if (last !== previous && !isCompression(last, previous)) return { stem: rest, type: last, compression: null };
  return { stem: previous === null ? rest : rest.slice(0, -previous.length - 1), type: previous, compression: last };
}

/** One that no standard lists counts only after a listed type, as in .TXT.7z. Otherwise it is the type itself. */
function isCompression(last: string, previous: string | null): boolean {
  const [extension, type] = [last.toUpperCase(), previous?.toUpperCase() ?? ""];
  return (
    COMPRESSIONS.has(extension) || (UNOPENED_ARCHIVES.has(extension) && (QXT_TYPES.has(type) || WMO_TYPES.has(type)))
  );
}

function lastExtension(text: string): string | null {
  const dot = text.lastIndexOf(".");
  if (dot < 0) return null;
  const extension = text.slice(dot + 1);
  return EXTENSION.test(extension) ? extension : null;
}
