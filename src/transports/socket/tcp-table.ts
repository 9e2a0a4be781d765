// Reads, from Linux's table of TCP sockets, how much of what we have written the peer has not acknowledged yet.
// Node has no call for it. On other systems, or if the table cannot be read, every socket is reported as missing.
//
// The kernel walks its whole hash table for each reading, which takes milliseconds however few sockets there are.
// So one reading serves every socket, and readings are kept to a small share of the time.

import { closeSync, openSync, readSync } from "node:fs";
import type { Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";

export interface SendQueue {
  /** Written, and not yet acknowledged. */
  readonly octets: number;
  /** The peer's buffer is full, so it is its reading that holds us up, and not the line. */
  readonly isWindowClosed: boolean;
}

export interface TableReader {
  readonly socket: Socket;
  /** Called just before a reading. The function that it returns gets the result: null if the socket is not listed. */
  prepare(): (queue: SendQueue | null) => void;
}

const RELAXED_DELAY_MS = 50;
/** Readings that nobody waits for come this far apart on average, and may run ahead of that by `CREDIT_MS`. */
const RELAXED_INTERVAL_MS = 250;
/** Readings that somebody waits for may take this share of the time, and may run ahead of it by `CREDIT_MS`. */
const TIME_SHARE = 0.1;
const CREDIT_MS = 1000;
/** A long table is read in several turns of the event loop. */
const TURN_MS = 10;

/** The ports and addresses, any state but TIME_WAIT, tx_queue, and the timer that is running. */
const ROW = /: (\w+):(\w{4}) (\w+):(\w{4}) (?!06)\w\w (\w{8}):\w{8} (\w\w):/g;
const ZERO_WINDOW_TIMER = "04";

const page = Buffer.allocUnsafe(64 * 1024);
const waiting = new Set<TableReader>();
let timer: NodeJS.Timeout | undefined;
let dueAt = Infinity;
let relaxedUntil = -Infinity;
let paidUntil = -Infinity;

/** The reader is served once, by the next reading. `isUrgent` brings that forward, for a sender that has to wait for it. */
export function requestReading(reader: TableReader, isUrgent: boolean): void {
  waiting.add(reader);
  const now = performance.now();
  const wantedAt = isUrgent ? now : Math.max(now + RELAXED_DELAY_MS, relaxedUntil - CREDIT_MS);
  const at = Math.max(wantedAt, paidUntil - CREDIT_MS);
  if (at >= dueAt) return;
  dueAt = at;
  clearTimeout(timer);
  timer = setTimeout(serveReaders, at - now);
}

async function serveReaders(): Promise<void> {
  const readers = [...waiting].filter(({ socket }) => !socket.destroyed);
  waiting.clear();
  dueAt = Infinity;
  const now = performance.now();
  relaxedUntil = Math.min(Math.max(relaxedUntil, now), now + CREDIT_MS) + RELAXED_INTERVAL_MS;
  const orders = readers.map((reader) => ({ ...placeOf(reader.socket), report: reader.prepare() }));
  for (const file of new Set(orders.map((order) => order.file))) {
    const ofFile = orders.filter((order) => order.file === file);
    const found = await readTable(file, new Set(ofFile.map(({ key }) => key))).catch(() => null);
    for (const { key, report } of ofFile) report(found?.get(key) ?? null);
  }
}

async function readTable(file: string, keys: ReadonlySet<string>): Promise<Map<string, SendQueue>> {
  const found = new Map<string, SendQueue>();
  const descriptor = openSync(file, "r");
  try {
    // A read gives whole rows. Even the one that only finds the end walks the table, so stop as soon as possible.
    for (let turnMs = 0; found.size < keys.size; ) {
      const startedAt = performance.now();
      const text = page.toString("latin1", 0, readSync(descriptor, page));
      for (const [key, queue] of parseRows(text)) if (keys.has(key)) found.set(key, queue);
      const tookMs = performance.now() - startedAt;
      // On a busy machine a reading may seem to take very long, which must not make the links wait for seconds.
      const latest = startedAt + CREDIT_MS + RELAXED_INTERVAL_MS;
      paidUntil = Math.min(latest, Math.max(paidUntil, startedAt) + tookMs / TIME_SHARE);
      turnMs += tookMs;
      if (text === "") break;
      if (turnMs < TURN_MS || found.size === keys.size) continue;
      await nextTurn();
      turnMs = 0;
    }
    return found;
  } finally {
    closeSync(descriptor);
  }
}

/** Each row under its key: the local port, and the peer's address and port. */
export function* parseRows(text: string): Generator<[key: string, queue: SendQueue]> {
  for (const [, , localPort = "", remote = "", remotePort = "", queued = "", runningTimer] of text.matchAll(ROW)) {
    const octets = Number.parseInt(queued, 16);
    const key = `${Number.parseInt(localPort, 16)} ${addressOf(remote)} ${Number.parseInt(remotePort, 16)}`;
    yield [key, { octets, isWindowClosed: octets > 0 && runningTimer === ZERO_WINDOW_TIMER }];
  }
}

function placeOf({ localPort, remoteAddress = "", remotePort, remoteFamily }: Socket): { file: string; key: string } {
  const isSix = remoteFamily === "IPv6";
  const address = isSix
    ? sixteenOctets(remoteAddress)
    : Buffer.from(remoteAddress.split(".").map(Number)).toString("hex");
  return { file: `/proc/self/net/${isSix ? "tcp6" : "tcp"}`, key: `${localPort} ${address} ${remotePort}` };
}

/** The table prints each four octets of an address as a number in this machine's own byte order. */
function addressOf(printed: string): string {
  const words = Uint32Array.from(printed.match(/.{8}/g) ?? [], (word) => Number.parseInt(word, 16));
  return Buffer.from(words.buffer).toString("hex");
}

function sixteenOctets(address: string): string {
  // The URL parser turns a dotted ending into groups.
  const { hostname } = new URL(`http://[${address.replace(/%.*/, "")}]`);
  const [head = "", tail = ""] = hostname.slice(1, -1).split("::");
  const digits = (groups: string): string => groups.replace(/(\w+):?/g, (_, group: string) => group.padStart(4, "0"));
  return digits(head).padEnd(32 - digits(tail).length, "0") + digits(tail);
}
