// The limits on routing tables. They keep a wrong file, given as a table, from holding up a reload.

/** In all files together. Each pattern of a `centre` or `station` line counts as a rule. */
export const MAX_RULES = 200_000;
export const MAX_TOTAL_CHARACTERS = 32_000_000;
export const MAX_FILES = 1_000;
export const MAX_GROUPS = 1_000;
export const MAX_INCLUDE_DEPTH = 16;
export const MAX_LINE_LENGTH = 10_000;
export const MAX_PATTERN_LENGTH = 256;
/** Next hops with wildcards or conditions are checked against each other in pairs, so they are few and short. */
export const MAX_INEXACT_HOPS = 1_000;
export const MAX_HOP_PATTERN_LENGTH = 32;
/** Of each severity. */
export const MAX_DIAGNOSTICS = 1_000;
/** The longest `expires=`. */
export const MAX_LIFE_DAYS = 366;
