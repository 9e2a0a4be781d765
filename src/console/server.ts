// The switch's HTTP side. /healthz and the page's files are open, and /metrics on loopback; all else needs a login or token.

import { readFile } from "node:fs/promises";
import cookies from "@fastify/cookie";
import Fastify, { type FastifyInstance } from "fastify";
import type { Config } from "../config/schema.js";
import { StoreAwayError } from "../store/store.js";
import { SECOND_MS } from "../support/clock.js";
import { explain, failure, UsageError } from "../support/errors.js";
import { formatAddress } from "../support/setting-values.js";
import { Accounts } from "./access/accounts.js";
import { audit } from "./access/audit.js";
import { Guard, SECURITY_HEADERS } from "./access/guard.js";
import { LoginThrottle } from "./access/login-throttle.js";
import { ensureToken, publishAddress, removeAddress } from "./address.js";
import type { Services } from "./api/endpoint.js";
import { describeApi } from "./api/openapi.js";
import { requireIdentity, serveApi } from "./api/serve.js";
import { signInLink } from "./api/users.js";
import { HttpError } from "./http-error.js";
import { METRICS_TYPE, scrape } from "./metrics.js";
import { servePage } from "./page.js";
import type { ConsoleParts } from "./parts.js";

export interface ConsoleServer {
  readonly url: string;
  /** A link that signs one browser in. It is null once a user exists. */
  readonly firstSignIn: string | null;
  close(): Promise<void>;
}

/** Browsers must not be able to use up the file descriptors that the links need. */
const MAX_CONNECTIONS = 500;
const IDLE_MS = 120 * SECOND_MS;

export async function startConsole(parts: ConsoleParts, isDemo = false): Promise<ConsoleServer> {
  const { store, clock, settings } = parts;
  const { data, console: config } = settings.config;
  const host = { "0.0.0.0": "127.0.0.1", "::": "::1" }[config.listen.host] ?? config.listen.host;
  const url = `${config.tls ? "https" : "http"}://${formatAddress({ ...config.listen, host })}`;
  const accounts = new Accounts(store, clock);
  const guard = new Guard(config, accounts, await ensureToken(data));
  const services: Services = { parts, accounts, guard, loginThrottle: new LoginThrottle(clock), url, isDemo };

  const https = await readTls(config.tls);
  const app = createApp(https);
  await app.register(cookies);
  await describeApi(app, guard.cookieName);
  app.addHook("onRequest", async (request, reply) => {
    reply.headers(SECURITY_HEADERS);
    // The host check protects browsers from other sites. A program with a token skips it, but the token must be valid.
    if (request.routeOptions.url !== "/healthz" && !/^Bearer /i.test(request.headers.authorization ?? ""))
      guard.checkHost(request);
    else if (request.routeOptions.url !== "/healthz") await requireIdentity(services, request);
  });
  serveOpenPaths(app, services);
  serveApi(app, services);
  await servePage(app);

  const firstSignIn =
    !parts.monitor.outage && (await accounts.list()).length === 0 ? await signInLink(services).catch(() => null) : null;
  await app.listen({ ...config.listen }).catch((thrown: unknown) => {
    throw failure(`the console cannot listen on ${formatAddress(config.listen)}`, thrown);
  });
  await publishAddress(data, { url, certificate: https?.cert.toString() });
  return { url, firstSignIn, close: () => app.close().then(() => removeAddress(data)) };
}

async function readTls(tls: Config["console"]["tls"]): Promise<{ cert: Buffer; key: Buffer } | null> {
  const read = (path: string): Promise<Buffer> =>
    readFile(path).catch((thrown: unknown) =>
      Promise.reject(new UsageError(`console.tls: cannot read ${path}: ${explain(thrown)}`)),
    );
  return tls ? { cert: await read(tls.certificate), key: await read(tls.key) } : null;
}

function createApp(https: { cert: Buffer; key: Buffer } | null): FastifyInstance {
  const app = Fastify({ https, forceCloseConnections: true, connectionTimeout: IDLE_MS }) as unknown as FastifyInstance;
  app.server.maxConnections = MAX_CONNECTIONS;
  // A form on another site can post text/plain without a CORS preflight, so that type is refused.
  app.removeContentTypeParser("text/plain");
  app.addContentTypeParser("application/octet-stream", (_request, _body, done) => done(null));
  app.setErrorHandler((thrown: Error & { statusCode?: number }, _request, reply) => {
    if (thrown instanceof HttpError) reply.code(thrown.status).headers(thrown.headers);
    else if (thrown instanceof StoreAwayError) reply.code(503);
    else reply.code(thrown instanceof UsageError ? 400 : (thrown.statusCode ?? 500));
    return reply.type("application/json").send({ error: explain(thrown) });
  });
  return app;
}

function serveOpenPaths(app: FastifyInstance, services: Services): void {
  const { parts, guard, accounts } = services;
  // Anyone may call this, so the details of an outage are given only in the status and the log.
  app.get("/healthz", async (_, reply) => {
    if (!parts.monitor.outage) return { status: "ok" };
    return reply.code(503).send({ status: parts.store.stall ? "writes hang" : "the database is away" });
  });
  app.get("/metrics", async (request, reply) => {
    if (!guard.isLocal(request)) await requireIdentity(services, request);
    return reply.type(METRICS_TYPE).send(await scrape(parts));
  });
  app.get<{ Querystring: { ticket?: unknown } }>("/sign-in", { exposeHeadRoute: false }, async (request, reply) => {
    const secret = await accounts.redeem(String(request.query.ticket));
    if (secret === null) return reply.redirect("./#/sign-in?spent", 303);
    await audit(parts, { user: "first-start", address: request.ip, action: "GET /sign-in", outcome: "done" }, {});
    guard.setSession(reply, secret);
    return reply.redirect("./", 303);
  });
  app.setNotFoundHandler(async (request) => {
    await requireIdentity(services, request);
    throw new HttpError(404, "there is no such path; /api/v1/openapi.json lists them");
  });
}
