// The kinds of link whose far end is the switch itself.

import type { LinkKind } from "../transports/link-kind.js";
import { convert } from "./convert/kind.js";

export const PROCESSOR_KINDS: readonly LinkKind[] = [convert];
