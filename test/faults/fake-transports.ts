// Peers in memory that fail as real ones do. Each keeps in `got` what it has really received.

import { splitRecords } from "../support/traffic.js";

/**
 * A TCP connection in three stages: our system's buffer, which has no limit; a line of `octetsPerSecond`; and the
 * peer's buffer, from which it reads. A break destroys both buffers.
 */
export class FakeSocketPeer {
  got = [];
  /** Every frame that was written, read or not. */
  written = [];
  /** The texts that have reached the peer's buffer at some time. */
  arrived = new Set();
  /** The most that has lain in our own system's buffer. */
  peakUnsentOctets = 0;
  isUp = true;
  isHung = false;
  #open = null;

  constructor({ acknowledges = false, octetsPerSecond = Infinity, bufferOctets = 4000 } = {}) {
    Object.assign(this, { acknowledges, octetsPerSecond, bufferOctets });
  }

  endpoint = async () => {
    if (!this.isUp) throw new Error("connection refused");
    this.cut();
    const breaker = new AbortController();
    const open = { breaker, unsent: [], unread: [], writtenOctets: 0, sentOctets: 0, readOctets: 0, reported: 0 };
    this.#open = open;
    const { signal } = breaker;
    return {
      peer: "fake",
      broken: signal,
      isClosedByPeer: false,
      destroy: (reason) => this.#open === open && this.cut(reason),
      listen: (listener) => (open.listener = listener),
      requestProgress: () => queueMicrotask(() => signal.aborted || this.#report(open)),
      close: async () => {
        if (signal.aborted || this.isHung) return false;
        while (open.unsent.length + open.unread.length > 0) this.pass(Infinity, Infinity);
        return true;
      },
      write: async (data) => {
        signal.throwIfAborted();
        for (let at = 0, end; at < data.length; at = end) {
          end = at + 10 + Number(data.toString("latin1", at, at + 8));
          const [message] = splitRecords(data.toString("latin1", at, end)).messages;
          this.written.push(message);
          open.unsent.push({ message, end: (open.writtenOctets += end - at) });
        }
        if (this.octetsPerSecond === Infinity) this.#carry(open, Infinity);
        this.peakUnsentOctets = Math.max(this.peakUnsentOctets, open.writtenOctets - open.sentOctets);
      },
    };
  };

  /** The line carries what it can in this time, and the peer reads up to `count` frames. */
  pass(ms, count, isAckLost = false) {
    const open = this.#open;
    if (!open) return;
    this.#carry(open, Math.floor((Math.max(ms, 1) * this.octetsPerSecond) / 1000));
    const frames = open.unread.splice(0, this.isHung ? 0 : count);
    open.readOctets = frames.at(-1)?.end ?? open.readOctets;
    this.got.push(...frames.map(({ message }) => message));
    if (isAckLost) this.cut();
    else if (this.acknowledges && frames.length > 0) open.listener?.replies(frames.map(() => true));
  }

  cut(reason = new Error("cut")) {
    this.#open?.breaker.abort(reason);
    this.#open = null;
  }

  #carry(open, octets) {
    open.sentOctets = Math.min(open.writtenOctets, open.sentOctets + octets, open.readOctets + this.bufferOctets);
    while (open.unsent[0]?.end <= open.sentOctets) {
      this.arrived.add(open.unsent[0].message.text);
      open.unread.push(open.unsent.shift());
    }
  }

  #report(open) {
    const { sentOctets, writtenOctets, readOctets, reported } = open;
    open.reported = sentOctets;
    const isWindowClosed = sentOctets < writtenOctets && sentOctets === readOctets + this.bufferOctets;
    open.listener.progress({
      acknowledged: sentOctets,
      hasMoved: sentOctets > reported,
      isWindowClosed,
      isKnown: true,
    });
  }
}

/** Any call can fail, before or after it has had its effect. The receiver takes each file as soon as it is renamed. */
export class FakeFolderPeer {
  got = [];
  written = this.got;
  isUp = true;
  failureShare = 0;
  #files = new Map();

  constructor(random, name) {
    this.random = random;
    this.name = name;
  }

  endpoint = async () => {
    if (!this.isUp) throw new Error("no such host");
    const breaker = new AbortController();
    const step =
      (effect) =>
      async (...args) => {
        const mayFail = () => {
          if (!this.isUp || this.random.chance(this.failureShare)) breaker.abort(new Error("cut"));
          breaker.signal.throwIfAborted();
        };
        mayFail();
        const result = await effect(...args);
        mayFail();
        return result;
      };
    this.cut = () => breaker.abort(new Error("cut"));
    return {
      peer: this.name,
      width: 4,
      broken: breaker.signal,
      destroy: this.cut,
      close: async () => {},
      flush: step(() => {}),
      size: step(() => null),
      remove: step((name) => this.#files.delete(name)),
      write: step((name, content) => this.#files.set(name, Buffer.concat([...content]).toString("latin1"))),
      rename: step((from) => {
        const content = this.#files.get(from);
        const records = content.startsWith("\x01") ? `${String(content.length).padStart(8, "0")}00${content}` : content;
        this.got.push(...splitRecords(records).messages);
        this.#files.delete(from);
      }),
    };
  };

  pass() {}
  cut() {}
}
