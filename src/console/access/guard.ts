// Decides who a request is from, and keeps other sites from using a supervisor's browser.

import { timingSafeEqual } from "node:crypto";
import { isIP } from "node:net";
import { hostname } from "node:os";
// This brings in the types of `request.cookies` and `reply.setCookie`.
import type {} from "@fastify/cookie";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Config } from "../../config/schema.js";
import { quoted } from "../../message/printable.js";
import { isLoopback } from "../../support/setting-values.js";
import { HttpError } from "../http-error.js";
import { type Accounts, digestOf, type Identity, SESSION_MS } from "./accounts.js";

export const SECURITY_HEADERS = {
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
} as const;

export class Guard {
  readonly #accounts: Accounts;
  readonly #tokenDigest: Buffer;
  readonly #hosts: ReadonlySet<string>;
  /** It includes the port, because browsers share cookies among the ports of a host. */
  readonly cookieName: string;
  readonly #isTls: boolean;

  constructor({ listen, hosts, tls }: Config["console"], accounts: Accounts, token: string) {
    this.#accounts = accounts;
    this.#tokenDigest = Buffer.from(digestOf(token));
    this.#hosts = new Set(["localhost", hostname(), listen.host, ...hosts].map((name) => name.toLowerCase()));
    this.cookieName = `gts-session-${listen.port}`;
    this.#isTls = Boolean(tls);
  }

  /** Refuses unknown host names. Another site could point its own name at this address (DNS rebinding). */
  checkHost({ hostname: asked }: FastifyRequest): void {
    const name = asked.replace(/^\[|\]$/g, "").toLowerCase();
    if (isIP(name) === 0 && !this.#hosts.has(name)) {
      throw new HttpError(
        403,
        `this console does not answer to ${quoted(name)}; if it should, add that to console.hosts`,
      );
    }
  }

  checkOrigin({ headers }: FastifyRequest): void {
    const { origin, host, "sec-fetch-site": site = "none" } = headers;
    const isOurOrigin = origin === undefined || origin.replace(/^https?:\/\//, "") === host;
    if (!isOurOrigin || (site !== "none" && site !== "same-origin"))
      throw new HttpError(403, "other sites may not use this console");
  }

  /** A forwarded request is not local, although a proxy on this machine connects from a loopback address. */
  isLocal({ ip, headers }: FastifyRequest): boolean {
    return isLoopback(ip) && !headers["x-forwarded-for"] && !headers.forwarded && !headers["x-real-ip"];
  }

  async identify(request: FastifyRequest): Promise<Identity | null> {
    const token = /^Bearer (.+)$/i.exec(request.headers.authorization ?? "")?.[1];
    if (token === undefined) {
      const secret = this.sessionOf(request);
      return secret === null ? null : this.#accounts.ofSession(secret);
    }
    if (!timingSafeEqual(Buffer.from(digestOf(token)), this.#tokenDigest)) return this.#accounts.ofToken(token);
    // The commands send their user's login name for the audit trail. It is believed, as the caller has the token.
    const login = /^[\w.@-]{1,64}$/.exec(String(request.headers["x-login-name"] ?? ""))?.[0];
    return { user: login ? `${login} (token)` : "(token)", role: "supervisor", isOwner: true };
  }

  sessionOf({ cookies }: FastifyRequest): string | null {
    return cookies[this.cookieName] || null;
  }

  /** Gives the browser its session cookie. A null secret removes the cookie. */
  setSession(reply: FastifyReply, secret: string | null): void {
    reply.setCookie(this.cookieName, secret ?? "", {
      maxAge: secret ? SESSION_MS / 1000 : 0,
      path: "/",
      httpOnly: true,
      sameSite: "strict",
      secure: this.#isTls,
    });
  }
}
