// Users, their sessions, and one-time sign-in tickets. The store holds only hashes.

import { createHash, randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import type { Collection, RecordStore } from "../../store/store.js";
import { type Clock, DAY_MS, HOUR_MS } from "../../support/clock.js";
import { UsageError } from "../../support/errors.js";
import type { Role, User } from "../api/shapes.js";

export interface Identity {
  readonly user: string;
  readonly role: Role;
  /** True if the caller gave the token from the data folder. */
  readonly isOwner?: boolean;
}

interface Account {
  readonly role: Role;
  readonly password: string | null;
  readonly token: string | null;
}

/** A session or a ticket. A session ends when its user's password changes. */
interface Credential {
  readonly user: string;
  readonly password: string | null;
  readonly expiresAt: number;
}

const USERS: Collection<Account> = { name: "users" };
const SESSIONS: Collection<Credential> = { name: "sessions" };
const TICKETS: Collection<Credential> = { name: "tickets" };

const FIRST_USER = "first-start";
export const SESSION_MS = 30 * DAY_MS;
const FIRST_SESSION_MS = 12 * HOUR_MS;
const TICKET_MS = DAY_MS;
const MIN_PASSWORD_LENGTH = 8;
/** 32 MiB and about a quarter of a second: one of OWASP's settings. */
const COST = { N: 2 ** 15, r: 8, p: 3 };

export const digestOf = (secret: string): string => createHash("sha256").update(secret).digest("hex");
const newSecret = (): string => randomBytes(32).toString("base64url");

export class Accounts {
  readonly #store: RecordStore;
  readonly #clock: Clock;

  constructor(store: RecordStore, clock: Clock) {
    this.#store = store;
    this.#clock = clock;
  }

  async list(): Promise<User[]> {
    return [...(await this.#store.records(USERS))].map(([name, account]) => describe(name, account));
  }

  /** Creates the user, or changes what is given. */
  async put(name: string, change: { role?: Role; password?: string }): Promise<User> {
    if (!/^[\p{L}\p{N}][\p{L}\p{N}._@-]{0,63}$/u.test(name) || name === FIRST_USER) {
      throw new UsageError(`a user's name has up to 64 letters, digits and . _ @ -, and is not "${FIRST_USER}"`);
    }
    if (change.password !== undefined && change.password.length < MIN_PASSWORD_LENGTH) {
      throw new UsageError(`a password needs at least ${MIN_PASSWORD_LENGTH} characters`);
    }
    const password =
      change.password === undefined ? null : await hashPassword(change.password, randomBytes(16).toString("hex"), COST);
    const account = await this.#store.update(USERS, name, (before) => ({
      role: change.role ?? before?.role ?? "viewer",
      password: password ?? before?.password ?? null,
      token: before?.token ?? null,
    }));
    return describe(name, account as Account);
  }

  async remove(name: string): Promise<void> {
    await this.#require(name);
    await this.#store.update(USERS, name, () => null);
  }

  /** Makes a bearer token for programs, which replaces the user's former one. */
  async issueToken(name: string): Promise<string> {
    await this.#require(name);
    const token = newSecret();
    await this.#store.update(USERS, name, (account) => account && { ...account, token: digestOf(token) });
    return token;
  }

  /** Replaces any earlier ticket. */
  async issueTicket(): Promise<string> {
    await this.#forget(TICKETS, () => true);
    return this.#issue(TICKETS, FIRST_USER, null, TICKET_MS);
  }

  /** Resolves to a session's secret, or null. */
  async redeem(ticket: string): Promise<string | null> {
    if (!(await this.#store.record(TICKETS, digestOf(ticket)))) return null;
    let isValid = false;
    await this.#store.update(TICKETS, digestOf(ticket), (credential) => {
      isValid = credential !== null && credential.expiresAt > this.#clock.now();
      return null;
    });
    return isValid ? this.#issue(SESSIONS, FIRST_USER, null, FIRST_SESSION_MS) : null;
  }

  /** Resolves to a session's secret, or null. It takes as long for a user who does not exist. */
  async signIn(user: string, password: string): Promise<string | null> {
    const stored = (await this.#store.record(USERS, user))?.password;
    const [N = COST.N, r = COST.r, p = COST.p, salt = ""] = stored?.split("$").slice(1) ?? [];
    const tried = await hashPassword(password, salt, { N: Number(N), r: Number(r), p: Number(p) });
    if (!stored || !timingSafeEqual(Buffer.from(digestOf(tried)), Buffer.from(digestOf(stored)))) return null;
    await this.#forget(SESSIONS, ({ expiresAt }) => expiresAt < this.#clock.now());
    return this.#issue(SESSIONS, user, digestOf(stored), SESSION_MS);
  }

  async signOut(secret: string): Promise<void> {
    await this.#store.update(SESSIONS, digestOf(secret), () => null);
  }

  async ofSession(secret: string): Promise<Identity | null> {
    const credential = await this.#store.record(SESSIONS, digestOf(secret));
    if (!credential || credential.expiresAt < this.#clock.now()) return null;
    if (credential.user === FIRST_USER) return { user: FIRST_USER, role: "supervisor" };
    const account = await this.#store.record(USERS, credential.user);
    return account?.password && digestOf(account.password) === credential.password
      ? { user: credential.user, role: account.role }
      : null;
  }

  async ofToken(token: string): Promise<Identity | null> {
    const found = [...(await this.#store.records(USERS))].find(([, account]) => account.token === digestOf(token));
    return found ? { user: found[0], role: found[1].role } : null;
  }

  async #require(name: string): Promise<void> {
    if (!(await this.#store.record(USERS, name))) throw new UsageError(`there is no user "${name}"`);
  }

  async #issue(
    collection: Collection<Credential>,
    user: string,
    password: string | null,
    lifeMs: number,
  ): Promise<string> {
    const secret = newSecret();
    await this.#store.update(collection, digestOf(secret), () => ({
      user,
      password,
      expiresAt: this.#clock.now() + lifeMs,
    }));
    return secret;
  }

  async #forget(collection: Collection<Credential>, isOver: (credential: Credential) => boolean): Promise<void> {
    const over = [...(await this.#store.records(collection))].filter(([, credential]) => isOver(credential));
    await Promise.all(over.map(([key]) => this.#store.update(collection, key, () => null)));
  }
}

function describe(name: string, { role, password, token }: Account): User {
  return { name, role, hasPassword: password !== null, hasToken: token !== null };
}

function hashPassword(password: string, salt: string, cost: typeof COST): Promise<string> {
  return new Promise((resolve, reject) => {
    scrypt(password.normalize("NFKC"), salt, 32, { ...cost, maxmem: 256 * cost.N * cost.r }, (thrown, key) =>
      thrown ? reject(thrown) : resolve(["scrypt", cost.N, cost.r, cost.p, salt, key.toString("hex")].join("$")),
    );
  });
}
