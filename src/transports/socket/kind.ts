// The TCP sockets of WMO-No. 386, Attachment II-15, which carry numbered bulletins in frames. The Manual has the sender
// connect, but centres also agree that the receiver does, or that one connection carries both directions.

import type { Socket } from "node:net";
import { type Address, formatAddress } from "../../support/setting-values.js";
import type { Carrier } from "../carrier.js";
import { checkAllowList, listenerTraits } from "../common-settings.js";
import { defineKind, type Report, type SendContext } from "../link-kind.js";
import type { StreamConnection } from "../transport.js";
import { SocketCaller } from "./caller.js";
import { SocketListener } from "./listener.js";
import { OutgoingConnection } from "./outgoing-connection.js";
import { SendingPort } from "./sending-port.js";
import { inKeys, type MeetingSettings, outKeys, type SocketInSettings, type SocketOutSettings } from "./settings.js";
import { SharedLink } from "./shared-link.js";
import { SocketCarrier } from "./socket-carrier.js";
import { socketEndpoints } from "./tcp.js";

export const socket = defineKind({
  types: ["socket"],
  in: {
    settings: () => inKeys,
    check: checkSide,
    traits: (settings) => ({ ...listenerTraits(settings), meetsPeerAt: placeOf(settings), isNumbered: true }),
    receive(settings, context) {
      const { listen } = settings;
      if (!listen) return new SocketCaller(settings, context);
      return new SocketListener({ ...settings, listen }, context.link.maxSize, context.receiver, context);
    },
  },
  out: {
    settings: () => outKeys,
    check: checkSide,
    carriesFiles: false,
    // Only one node of a cluster can number a link's traffic, so only that node listens.
    traits: (settings) => ({
      ...listenerTraits(settings),
      runsOn: "one node",
      meetsPeerAt: placeOf(settings),
      obeysMaxSize: true,
    }),
    send,
  },
  both: {
    check: checkBoth,
    share(inbound, out, receiving, sending) {
      const link = new SharedLink(inbound, out, receiving);
      return { inbound: link, carrier: new SocketCarrier(out, link.endpoints, sending) };
    },
  },
});

function send(settings: SocketOutSettings, context: SendContext): Carrier<StreamConnection> {
  const { clock, link } = context;
  const wrap = (socket: Socket, peer: Address): StreamConnection =>
    new OutgoingConnection(socket, formatAddress(peer), link.maxSize, clock);
  if (!settings.listen) return new SocketCarrier(settings, socketEndpoints(settings, clock, wrap), context);
  const port = new SendingPort(settings.listen, settings.allow, clock, wrap);
  const portKeeping: Pick<Carrier<StreamConnection>, "openPort" | "closePort"> = {
    // The dispatcher reports the link's state, so the port tells only of incidents.
    openPort: (health) => port.open({ incident: (problem) => health.incident(problem) }),
    closePort: () => port.close(),
  };
  return Object.assign(new SocketCarrier(settings, [port.endpoint], context), portKeeping);
}

const spelt = (address: Address): string => formatAddress(address).toLowerCase();

function placeOf({ listen, connect }: MeetingSettings): string | null {
  if (listen) return `listen ${spelt(listen)}`;
  return connect ? `connect ${connect.map(spelt).join(" ")}` : null;
}

function checkSide(settings: MeetingSettings, report: Report): void {
  const { listen, connect, allow } = settings;
  checkAllowList(settings, report);
  if (!listen === !connect) report("", 'give either "connect" or "listen"');
  else if (connect && allow) report("allow", 'it has no effect without "listen"');
}

function checkBoth(inbound: SocketInSettings, out: SocketOutSettings, report: Report): void {
  if (placeOf(inbound) === null || placeOf(inbound) !== placeOf(out)) {
    const common = inbound.connect?.map(spelt).find((address) => out.connect?.map(spelt).includes(address));
    if (common)
      report(
        "in.connect",
        `"out" connects to ${common} too; to share one connection, give both the same list in the same order`,
      );
    return;
  }
  const [inAllows, outAllows] = [inbound, out].map(({ allow }) =>
    allow
      ?.map(({ address, prefix }) => `${address}/${prefix}`)
      .sort()
      .join(),
  );
  if (inAllows && outAllows && inAllows !== outAllows)
    report("out.allow", '"in" and "out" share one connection, so give both the same "allow"');
  if (
    out.connect &&
    inbound.retryPrimary !== out.retryPrimary &&
    inbound.retryPrimary !== inKeys.retryPrimary.parse(undefined)
  )
    report("in.retryPrimary", 'it has no effect on a shared connection; set it on "out"', "warning");
  if (out.ack && !inbound.ack)
    report(
      "out.ack",
      'the peer\'s replies arrive among its frames, so sending waits while we cannot store those; agree on "ack: true" for "in" too',
      "warning",
    );
}
