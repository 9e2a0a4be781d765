// One connection's access to a local folder. Its calls are made on the disk threads, in order, and those that are waiting
// are sent to a thread in one message, which is called a lot.
//
// A call on a dead network mount cannot be cancelled; it can only be abandoned. Until an abandoned call has returned,
// no other is started on that folder. So a hung folder takes no more threads however often it is retried, and a call
// that wakes late cannot undo the work of a retry.

import { formatSpan } from "../../support/clock.js";
import type { DiskCalls, DiskOrder, DiskResult } from "./disk-calls.js";
import { DiskThreads } from "./disk-threads.js";

interface Pending {
  readonly order: DiskOrder;
  resolve(value: never): void;
  reject(reason: unknown): void;
}

const MAX_ORDERS = 2000;
const CHUNK_OCTETS = 1024 * 1024;
/** Syncs that overlap share the disk's flushes, so a lot with many is spread over several threads. */
const MAX_SYNC_THREADS = 4;
const MIN_SYNCS_A_THREAD = 16;

const threads = new DiskThreads();

/** For each folder with abandoned calls under way: how many connections left some, and who waits for them. */
const blocked = new Map<string, { count: number; readonly waiting: Set<() => void> }>();

export class Disk {
  readonly #folder: string;
  readonly #pending: Pending[] = [];
  readonly #openFiles = new Set<number>();
  #timeoutMs: number;
  #deadline: NodeJS.Timeout | undefined;
  #lot: readonly Pending[] = [];
  #lotDone: Promise<unknown> | null = null;
  #isBusy = false;
  #abandoned: { readonly reason: unknown } | null = null;

  /** It is abandoned when calls have waited for `timeoutMs` and none was answered. */
  constructor(folder: string, timeoutMs = Number.POSITIVE_INFINITY) {
    this.#folder = folder;
    this.#timeoutMs = timeoutMs;
  }

  get isAbandoned(): boolean {
    return this.#abandoned !== null;
  }

  call<Name extends keyof DiskCalls>(
    name: Name,
    ...values: Parameters<DiskCalls[Name]>
  ): Promise<ReturnType<DiskCalls[Name]>> {
    return new Promise((resolve, reject) => {
      if (this.#abandoned) return reject(this.#abandoned.reason);
      this.#pending.push({ order: [name, ...values], resolve, reject });
      if (this.#isBusy) return;
      this.#isBusy = true;
      this.limitWait(this.#timeoutMs);
      setImmediate(this.#sendNext);
    });
  }

  async *chunksOf(file: number): AsyncGenerator<Buffer> {
    for (let position = 0; ; ) {
      const chunk = await this.call("readPart", file, position, CHUNK_OCTETS);
      if (chunk.length === 0) return;
      position += chunk.length;
      yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    }
  }

  limitWait(timeoutMs: number): void {
    this.#timeoutMs = timeoutMs;
    clearTimeout(this.#deadline);
    if (!this.#isBusy || this.#abandoned || !Number.isFinite(timeoutMs)) return;
    this.#deadline = setTimeout(() => this.abandon(new Error(`no answer within ${formatSpan(timeoutMs)}`)), timeoutMs);
  }

  /** Fails every call, now and from now on. Files that are open are closed once the folder answers. */
  abandon(reason: unknown): void {
    if (this.#abandoned) return;
    this.#abandoned = { reason };
    clearTimeout(this.#deadline);
    blocked.get(this.#folder)?.waiting.delete(this.#sendNext);
    for (const { reject } of [...this.#lot, ...this.#pending.splice(0)]) reject(reason);
    if (this.#lotDone || this.#openFiles.size > 0) void this.#blockFolderUntilDone();
  }

  async #blockFolderUntilDone(): Promise<void> {
    const block = blocked.get(this.#folder) ?? { count: 0, waiting: new Set<() => void>() };
    blocked.set(this.#folder, block);
    block.count++;
    await this.#lotDone;
    const closes = [...this.#openFiles].map((file): DiskOrder => ["close", file]);
    if (closes.length > 0) await threads.run(closes, () => {}).catch(() => {});
    if (--block.count > 0) return;
    blocked.delete(this.#folder);
    for (const resume of block.waiting) resume();
  }

  readonly #sendNext = (): void => {
    if (this.#abandoned) return;
    const block = blocked.get(this.#folder);
    if (block) {
      block.waiting.add(this.#sendNext);
      return;
    }
    this.#lot = this.#pending.splice(0, MAX_ORDERS);
    this.#lotDone = Promise.all(spread(this.#lot).map((part) => this.#send(part))).then(() => {
      [this.#lot, this.#lotDone] = [[], null];
      this.#isBusy = this.#pending.length > 0;
      if (this.#isBusy) setImmediate(this.#sendNext);
      else clearTimeout(this.#deadline);
    });
  };

  async #send(part: readonly Pending[]): Promise<void> {
    const orders = part.map(({ order }) => order);
    for (const [name, file] of orders)
      if (name === "close" || name === "syncAndClose") this.#openFiles.delete(file as number);
    let answered = 0;
    const answer = (results: readonly DiskResult[]): void => {
      if (!this.#abandoned) this.#deadline?.refresh();
      for (const result of results) {
        const { order, resolve, reject } = part[answered++] as Pending;
        if ("value" in result) {
          if (order[0] === "open" || order[0] === "create") this.#openFiles.add(result.value as number);
          resolve(result.value as never);
        } else reject(Object.assign(new Error(result.message), { code: result.code }));
      }
    };
    await threads.run(orders, answer).catch((thrown: unknown) => {
      for (const { reject } of part.slice(answered)) reject(thrown);
    });
  }
}

/** The parts of a lot that may run side by side. Only syncs leave the order, as nothing else depends on their place. */
function spread(lot: readonly Pending[]): (readonly Pending[])[] {
  const isSync = ({ order }: Pending): boolean => order[0] === "syncAndClose";
  const syncs = lot.filter(isSync);
  const count = Math.min(MAX_SYNC_THREADS, Math.floor(syncs.length / MIN_SYNCS_A_THREAD));
  if (count < 2) return [lot];
  const parts = Array.from({ length: count }, (_, part) => syncs.filter((_, index) => index % count === part));
  parts[0]?.unshift(...lot.filter((pending) => !isSync(pending)));
  return parts;
}
