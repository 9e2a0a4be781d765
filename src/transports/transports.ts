// Picks the transport for a link. The switch takes this as a value, so that a simulation can put others in its place.

import type { FileInConfig, FileOutConfig, InConfig, Out } from "../config/link-schema.js";
import type { Clock } from "../support/clock.js";
import { localEndpoints } from "./directory/local-folder.js";
import { LocalSource } from "./directory/local-source.js";
import { Collector } from "./files/collector.js";
import { ServerSource } from "./files/server-source.js";
import { ftpEndpoints } from "./ftp/ftp-folder.js";
import { InstrumentLink } from "./instrument/instrument-link.js";
import { sftpEndpoints } from "./sftp/sftp-folder.js";
import { SocketListener } from "./socket/listener.js";
import { socketEndpoints } from "./socket/outgoing-connection.js";
import { checkCanListen } from "./socket/port.js";
import type {
  Endpoint,
  FolderConnection,
  Inbound,
  Receiver,
  ServerFolder,
  StreamConnection,
  TransportContext,
} from "./transport.js";

export interface Transports {
  inbound(config: InConfig, maxBulletinOctets: number, receiver: Receiver, context: TransportContext): Inbound;
  /** The primary first, then the alternates. */
  streams(config: Out<"socket">, maxBulletinOctets: number, clock: Clock): Endpoint<StreamConnection>[];
  folders(config: FileOutConfig, clock: Clock): Endpoint<FolderConnection>[];
  checkCanListen: typeof checkCanListen;
}

export const realTransports: Transports = {
  inbound(config, maxBulletinOctets, receiver, context) {
    switch (config.type) {
      case "socket":
        return new SocketListener(config, maxBulletinOctets, receiver, context);
      case "instrument":
        return new InstrumentLink(config, receiver, context);
      case "directory":
        return new Collector(new LocalSource(config, context.clock), config, receiver, context);
      default:
        return new Collector(
          new ServerSource(serverEndpoints(config, context.clock), config, context),
          config,
          receiver,
          context,
        );
    }
  },
  streams: socketEndpoints,
  folders: (config, clock) =>
    config.type === "directory" ? localEndpoints(config, clock) : serverEndpoints(config, clock),
  checkCanListen,
};

function serverEndpoints(
  config: Exclude<FileInConfig | FileOutConfig, { type: "directory" }>,
  clock: Clock,
): Endpoint<ServerFolder>[] {
  return config.type === "sftp" ? sftpEndpoints(config, clock) : ftpEndpoints(config, clock);
}
