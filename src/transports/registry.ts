// The kinds of link that lead to a peer. Error messages list the types in this order.

import { directory } from "./directory/kind.js";
import { ftp } from "./ftp/kind.js";
import { instrument } from "./instrument/kind.js";
import type { LinkKind } from "./link-kind.js";
import { sftp } from "./sftp/kind.js";
import { socket } from "./socket/kind.js";

export const TRANSPORT_KINDS: readonly LinkKind[] = [socket, instrument, directory, sftp, ftp];
