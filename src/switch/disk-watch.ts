// Watches the room that is left for the store. Input stops before the disk is full, so that delivery, which has to
// write too, can go on; it starts again by itself.

import type { StoreHealth } from "../store/store.js";
import type { Trouble } from "../support/alarm.js";
import { errorCode } from "../support/errors.js";
import { formatSize } from "../support/files.js";
import type { LiveSettings } from "./live-settings.js";

export interface DiskWatchParts {
  readonly store: StoreHealth;
  readonly settings: LiveSettings;
}

interface Room {
  readonly freeOctets: number;
  readonly totalOctets: number;
}

const lowAt = ({ totalOctets }: Room): number => Math.min(2e9, totalOctets / 10);
const stopAt = ({ totalOctets }: Room): number => Math.min(100e6, totalOctets / 20);
/** Twice as much, so that it does not stop and start with every commit. */
const resumeAt = (room: Room): number => 2 * stopAt(room);

export class DiskWatch {
  /** While this is true, no input is taken. */
  isFull = false;
  readonly #parts: DiskWatchParts;
  #room: Room | null = null;

  constructor(parts: DiskWatchParts) {
    this.#parts = parts;
  }

  /** Throws if input of this size should not be taken now. */
  requireRoom(octets = 0): void {
    const room = this.#room;
    if (this.isFull) throw new Error("the store's disk is nearly full");
    if (room && octets > room.freeOctets - stopAt(room))
      throw new Error(`the store's disk has no room for ${formatSize(octets)}`);
  }

  /** Traffic can fill the disk between two looks. Until it is checkpointed, it lies in both log and database. */
  noteTaken(octets: number): void {
    if (!this.#room) return;
    this.#room = { ...this.#room, freeOctets: Math.max(0, this.#room.freeOctets - 2 * octets) };
    this.isFull ||= this.#room.freeOctets < stopAt(this.#room);
  }

  /** Another program can fill the disk between two looks, which we learn only from a failed write. */
  noteFailure(thrown: unknown): void {
    if (errorCode(thrown) === "SQLITE_FULL") this.isFull = true;
  }

  async look(): Promise<void> {
    const room = await this.#parts.store.room();
    this.#room = room;
    this.isFull = room !== null && room.freeOctets < (this.isFull ? resumeAt(room) : stopAt(room));
  }

  conditions(): Trouble[] {
    const { data, alarms } = this.#parts.settings.config;
    const room = this.#room;
    if (!room) return [];
    const message = `only ${formatSize(room.freeOctets)} is left on the disk of ${data}`;
    if (this.isFull)
      return [{ kind: "disk-full", link: null, message: `${message}: input has stopped, and delivery goes on` }];
    return room.freeOctets < (alarms.diskFree ?? lowAt(room)) ? [{ kind: "disk-low", link: null, message }] : [];
  }
}
