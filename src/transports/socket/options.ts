import { SECOND_MS } from "../../support/clock.js";

/** When a link stops, a connection is read for this long at most. */
export const STOP_MS = 4 * SECOND_MS;

/** Half-open, so that each side decides when to close: closing after the peer tells it that nothing was lost. */
export const SOCKET_OPTIONS = { allowHalfOpen: true, noDelay: true } as const;

/** The replies of the AK/NA variant, one for each frame. */
export const ACCEPTED = "00000000AK";
export const REFUSED = "00000000NA";
