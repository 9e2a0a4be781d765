// A link's keys and their defaults. Times are milliseconds and sizes octets once read.

import { z } from "zod";
import { MAX_BINARY_OCTETS } from "../message/bulletin.js";
import { DEFAULT_MAX_UNPACKED_OCTETS } from "../message/unpack.js";
import { HOUR_MS, MINUTE_MS, SECOND_MS } from "../support/clock.js";
import * as value from "../support/setting-values.js";
import { choice, flag, oneOrMore, section } from "../support/setting-values.js";

/** Reads a path that is relative to switch.yaml, and makes it absolute. */
export type PathSchema = z.ZodType<string, unknown>;

const timeout = (defaultMs: number) => value.interval.default(defaultMs);
const retryPrimary = value.interval.default(10 * SECOND_MS);

const checkingContent = {
  validate: choice("flag", "reject", "off").default("flag"),
  convert: choice("amdar-bufr").optional(),
};

const socketIn = section({
  type: z.literal("socket"),
  listen: value.address,
  allow: oneOrMore(value.subnet).optional(),
  maxConnections: value.wholeNumber(1, 256).default(32),
  ack: flag.default(false),
  timeout: timeout(MINUTE_MS),
  ...checkingContent,
});

const instrumentIn = section({
  type: z.literal("instrument"),
  listen: value.address.optional(),
  allow: oneOrMore(value.subnet).optional(),
  connect: value.address.optional(),
  mode: choice("poll", "push").default("poll"),
  frames: oneOrMore(value.frameId).default(["001"]),
  history: value.history.default(72 * HOUR_MS),
  setClock: value.interval.optional(),
  timeout: timeout(3 * SECOND_MS),
  ...checkingContent,
});

const socketOut = section({
  type: z.literal("socket"),
  connect: oneOrMore(value.address),
  ack: flag.default(false),
  replay: flag.default(true),
  retryPrimary,
  timeout: value.interval.optional(),
  bandwidth: value.bandwidth.optional(),
});

const takingFiles = {
  settle: value.duration.default(2 * SECOND_MS),
  unpack: choice("auto", "always").default("auto"),
  names: choice("lenient", "strict").default("lenient"),
  subfolders: flag.default(false),
  maxFileSize: value.size.default(8 * 2 ** 30),
  maxUnpackedSize: value.size.default(DEFAULT_MAX_UNPACKED_OCTETS),
  ...checkingContent,
};

const pulling = { ...takingFiles, scan: value.interval.default(10 * SECOND_MS), keep: flag.default(false) };

const makingFiles = {
  pack: choice("single", "batch").default("single"),
  batch: section({
    messages: value.wholeNumber(1, 100_000).default(100),
    size: value.batchLimit.default(10_000_000),
    wait: value.duration.default(MINUTE_MS),
    format: choice("00", "01").default("00"),
    closingRecord: flag.default(false),
  }).prefault({}),
  names: choice("wmo", "qxt129").default("wmo"),
  template: value.text("a path such as {yyyy}/{MM}/{name}").optional(),
  compress: choice("none", "gzip").default("none"),
  bandwidth: value.bandwidth.optional(),
};

const server = {
  host: oneOrMore(value.host),
  user: value.text("a user name"),
  path: value.text("a folder on the server"),
  timeout: timeout(30 * SECOND_MS),
  retryPrimary,
};

const ftpServer = (path: PathSchema) => ({
  type: z.literal(["ftp", "ftps"]),
  ...server,
  port: value.port.optional(),
  password: value.secret,
  ca: path.optional(),
  implicit: flag.default(false),
});

const sftpServer = (path: PathSchema) => ({
  type: z.literal("sftp"),
  ...server,
  port: value.port.default(22),
  password: value.secret.optional(),
  privateKey: path.optional(),
  passphrase: value.secret.optional(),
  hostKey: oneOrMore(value.hostKey),
});

export function linkSchema(path: PathSchema) {
  const directoryIn = section({
    type: z.literal("directory"),
    path,
    scan: value.interval.default(5 * SECOND_MS),
    poll: flag.default(false),
    ...takingFiles,
  });
  const directoryOut = section({ type: z.literal("directory"), path, timeout: timeout(MINUTE_MS), ...makingFiles });
  const serverIns = [
    section({ ...sftpServer(path), ...pulling }),
    section({ ...ftpServer(path), ...pulling }),
  ] as const;
  const serverOuts = [
    section({ ...sftpServer(path), ...makingFiles }),
    section({ ...ftpServer(path), ...makingFiles }),
  ] as const;

  return section({
    centre: value.cccc.optional(),
    nodes: oneOrMore(value.nodeName).optional(),
    sequence: section({
      digits: choice(3, 5).default(3),
      wrap: choice("000", "001").optional(),
      repair: flag.optional(),
    }).prefault({}),
    requests: section({
      via: value.text("a link's name").optional(),
      heading: choice("BM", "BI").default("BM"),
      rate: value.wholeNumber(1, 1_000_000).default(100),
      backlog: value.wholeNumber(1, 4000).default(1000),
    }).prefault({}),
    alarms: section({
      linkDown: value.interval.optional(),
      queueAge: value.interval.optional(),
      warningAge: value.interval.optional(),
      queueLength: value.wholeNumber(1, 1e9).optional(),
      silence: value.interval.optional(),
    }).prefault({}),
    maxSize: value.bulletinLimit.default(MAX_BINARY_OCTETS),
    in: z.discriminatedUnion("type", [socketIn, instrumentIn, directoryIn, ...serverIns]).optional(),
    out: z.discriminatedUnion("type", [socketOut, directoryOut, ...serverOuts]).optional(),
  });
}

export type LinkConfig = z.output<ReturnType<typeof linkSchema>> & { readonly name: string };
export type InConfig = NonNullable<LinkConfig["in"]>;
export type OutConfig = NonNullable<LinkConfig["out"]>;
export type In<Type extends InConfig["type"]> = Extract<InConfig, { type: Type }>;
export type Out<Type extends OutConfig["type"]> = Extract<OutConfig, { type: Type }>;
export type FileInConfig = Exclude<InConfig, { type: "socket" | "instrument" }>;
export type FileOutConfig = Exclude<OutConfig, { type: "socket" }>;

/** Where the link waits for its peer to connect, if it does. */
export const listenAddress = (link: LinkConfig): value.Address | undefined =>
  link.in && "listen" in link.in ? link.in.listen : undefined;
