// What transports and the switch ask of each other. A transport moves bytes, and leaves routing and storing to the switch.

import type { Frame, FrameDamage } from "../message/frames.js";
import type { Attributes } from "../store/attributes.js";
import type { Clock } from "../support/clock.js";
import type { Command } from "./instrument/commands.js";
import type { Answer } from "./instrument/replies.js";

/** How one direction of a link is doing, in words for a supervisor. */
export interface Health {
  up(peer: string): void;
  /** Nothing is wrong, and nobody is connected. */
  waiting(): void;
  down(problem: string): void;
  /** Something went wrong, and the link goes on. */
  incident(problem: string): void;
  /** An incident that may have cost traffic, so that a supervisor must see it. */
  alarm(kind: "connections" | "replies-unread", problem: string): void;
  /** A problem that lasts while the link goes on, such as a file that cannot be read. Null when it is over,
   * and undefined while it is too early to tell. */
  stuck(problem: string | null | undefined): void;
  /** Replaces the list of faults that the peer, such as an instrument, reports of itself. */
  faulty(faults: readonly DeviceFault[]): void;
}

export interface DeviceFault {
  /** The same for as long as the fault lasts. */
  readonly subject: string;
  readonly message: string;
}

export interface TransportContext {
  readonly clock: Clock;
  readonly health: Health;
  readonly memory: Memory;
}

/** What a link must remember across restarts. */
export interface Memory {
  recall(): Promise<Map<string, string>>;
  /** Null forgets the key. */
  note(key: string, value: string | null): Promise<void>;
}

export interface IncomingFile {
  readonly name: string;
  readonly size?: number;
  /** Every item that is made from the file keeps these, and the carriers that send it can read them. */
  readonly attributes?: Attributes;
  /** A stream is read once, and throws at its end if the file changed meanwhile. */
  readonly content: Buffer | AsyncIterable<Buffer>;
}

/** Files up to this size are handled in memory; larger ones are streamed. */
export const SMALL_FILE_OCTETS = 256 * 1024;

/** The connection that frames came on. Gap repair needs it, because only one connection keeps its frames in order. */
export interface Origin {
  /** Never used for another connection, on any node. */
  readonly id: string;
  readonly host: string;
  readonly isMidFrame: boolean;
  /** The link's other connections that may still bring frames. */
  readonly others: readonly Pick<Origin, "id" | "host">[];
}

/** The switch, as an inbound transport sees it. Each promise resolves only once what it was given is on disk. */
export interface Receiver {
  /** Says for each frame whether it was readable. It waits while the store cannot write, so make one call at a time. */
  frames(frames: readonly Frame[], origin?: Origin): Promise<boolean[]>;
  /** A frame is slowly coming in on this connection, while others may overtake it. */
  receiving(origin: Origin): void;
  /** The connection has ended, by a close or by a break, and all its frames are stored. */
  ended(id: string, isBroken: boolean): void;
  damaged(damage: FrameDamage): Promise<void>;
  /** Quarantines what came where nothing should have. It never rejects. */
  unexpected(frames: readonly Frame[], damage: FrameDamage | null, reason: string): Promise<void>;
  /** Rejects if any of the files was not taken. Offering a file again does no harm. */
  files(files: readonly IncomingFile[]): Promise<void>;
  /** For files that the peer cannot send again. Like `frames`, it waits while the store cannot write. */
  keep(files: readonly (IncomingFile & { readonly content: Buffer })[]): Promise<void>;
}

export interface Inbound {
  /** Resolves after the first attempt to open, even if that failed. After a failure it keeps trying by itself. */
  start(): Promise<void>;
  /** Cuts short the wait after a failure. */
  retry?(): void;
  /** Sends an instrument a command. Null if it is not connected. */
  ask?(command: Command): Promise<Answer> | null;
  stop(): Promise<void>;
}

export interface Connection {
  readonly peer: string;
  /** Aborted, with the cause, when the connection breaks. */
  readonly broken: AbortSignal;
  /** Ends it at once, and fails whatever is under way. */
  destroy(): void;
}

export interface StreamConnection extends Connection {
  /** The peer has closed the connection in good order, and has not reset it. */
  readonly isClosedByPeer: boolean;
  listen(listener: StreamListener): void;
  /** Resolves when the system has taken the bytes, which proves nothing about the peer. */
  write(data: Buffer): Promise<void>;
  /** The listener is told of the progress soon, or as soon as possible. */
  requestProgress(isUrgent: boolean): void;
  /** Resolves to true if the peer closed its side after ours, and so has read everything. */
  close(): Promise<boolean>;
  destroy(reason?: Error): void;
}

export interface StreamListener {
  progress(progress: Progress): void;
  /** The peer's replies in order, true for AK and false for NA. */
  replies(replies: readonly boolean[]): void;
  /** Anything else that the peer has sent. No more is read until this resolves. */
  unexpected(frames: readonly Frame[], damage: FrameDamage | null): Promise<void>;
}

export interface Progress {
  /** The peer's TCP has acknowledged at least this many octets on the connection. */
  readonly acknowledged: number;
  /** It has acknowledged something since the last report. */
  readonly hasMoved: boolean;
  /** The peer's buffer is full. */
  readonly isWindowClosed: boolean;
  /** False on a system that does not tell. `acknowledged` is then only what the system has taken. */
  readonly isKnown: boolean;
  /** The connection also brings frames, and any reply is waiting behind one that is slow to arrive or to be read. */
  readonly areRepliesHeldUp?: boolean;
}

/** A folder, here or on a server. Names are relative to it, with `/` between sub-folders. */
export interface FolderConnection extends Connection {
  /** How many files may be transferred at once. */
  readonly width: number;
  /** Replaces any file of that name, creates missing sub-folders, and syncs the file if it can. With `isNew`, a folder
   * that could not look for the name refuses to replace a file, if its protocol has a way. */
  write(name: string, content: Iterable<Buffer> | AsyncIterable<Buffer>, options?: { isNew: boolean }): Promise<void>;
  read(name: string): AsyncIterable<Buffer>;
  /** Null if nothing has that name, or if the server will not tell. */
  size(name: string): Promise<number | null>;
  /** True if this refusal of a write or a rename may be due to a file that the server would not tell of. */
  mayBeTaken?(refusal: unknown): boolean;
  rename(from: string, to: string): Promise<void>;
  /** A rename that replaces any file under `to` in one step, for a protocol whose plain rename does not. */
  renameOver?(from: string, to: string): Promise<void>;
  remove(name: string): Promise<void>;
  /** Makes the renames so far durable, if it can. */
  flush(): Promise<void>;
  close(): Promise<void>;
}

export interface ServerEntry {
  readonly name: string;
  /** A symbolic link is neither a file nor a folder. */
  readonly isFile: boolean;
  readonly isFolder: boolean;
  readonly size: number;
  /** Zero if the server does not say it exactly. */
  readonly modifiedMs: number;
  /** The time of change, however the server gives it. */
  readonly stamp: string;
}

export interface ServerListing {
  readonly entries: readonly ServerEntry[];
  /** The lines that could not be understood. Each may stand for a file. */
  readonly unreadable: readonly string[];
}

export interface ServerFolder extends FolderConnection {
  /** "" is the folder itself. */
  list(subfolder: string): Promise<ServerListing>;
  /** The exact time of change, where listings do not give it. Null if the server does not say. */
  modifiedMs?(name: string): Promise<number | null>;
}

/** One of the places that a link leads to. The signal abandons the attempt. */
export type Endpoint<C extends Connection> = (signal: AbortSignal) => Promise<C>;
