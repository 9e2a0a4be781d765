// The TCP sockets of WMO-No. 386, Attachment II-15, which carry numbered bulletins in frames.

import { checkAllowList, listenerTraits } from "../common-settings.js";
import { defineKind } from "../link-kind.js";
import { SocketListener } from "./listener.js";
import { socketEndpoints } from "./outgoing-connection.js";
import { inKeys, outKeys } from "./settings.js";
import { SocketCarrier } from "./socket-carrier.js";

export const socket = defineKind({
  types: ["socket"],
  in: {
    settings: () => inKeys,
    check: checkAllowList,
    traits: (settings) => ({ ...listenerTraits(settings), isNumbered: true }),
    receive: (settings, context) => new SocketListener(settings, context.link.maxSize, context.receiver, context),
  },
  out: {
    settings: () => outKeys,
    carriesFiles: false,
    traits: () => ({ obeysMaxSize: true }),
    send: (settings, context) =>
      new SocketCarrier(settings, socketEndpoints(settings, context.link.maxSize, context.clock), context),
  },
});
