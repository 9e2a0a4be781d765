// Calls the API of the running switch that a configuration file describes.

import { once } from "node:events";
import { type IncomingMessage, request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { dataFolderOf } from "../config/data-folder.js";
import { readAddress } from "../console/address.js";
import {
  type AnswerOf,
  type Arguments,
  type DownloadRoute,
  type Exact,
  type HttpRequest,
  type InputOf,
  type JsonRoute,
  toHttpRequest,
  type UploadRoute,
} from "../console/api/client.js";
import { errorCode, failure, UsageError } from "../support/errors.js";
import type { CommonOptions } from "./output.js";

interface CallOptions {
  /** Waits without a deadline, for work whose length the caller cannot know, such as a backup. */
  readonly isLongRunning?: boolean;
}

export class NotRunningError extends Error {}

const SILENCE_MS = 120_000;

export async function callSwitch<R extends JsonRoute, Given extends InputOf<R>>(
  options: CommonOptions,
  route: R,
  ...[input, callOptions]: Arguments<R, Given, CallOptions>
): Promise<AnswerOf<R>> {
  return JSON.parse(await text(await send(options, toHttpRequest(route, input), callOptions)));
}

export async function uploadToSwitch<R extends UploadRoute, Given extends InputOf<R>>(
  options: CommonOptions,
  route: R,
  input: Exact<R, Given>,
  upload: Readable,
): Promise<AnswerOf<R>> {
  return JSON.parse(await text(await send(options, toHttpRequest(route, input, { isUpload: true }), { upload })));
}

export function downloadFromSwitch<R extends DownloadRoute, Given extends InputOf<R>>(
  options: CommonOptions,
  route: R,
  input: Exact<R, Given>,
): Promise<Readable> {
  return send(options, toHttpRequest(route, input));
}

/** Rejects with the switch's own error message unless the answer's status is 200. */
async function send(
  { config }: CommonOptions,
  { method, path, json }: HttpRequest,
  { isLongRunning, upload }: CallOptions & { upload?: Readable } = {},
): Promise<IncomingMessage> {
  const data = dataFolderOf(config);
  const notRunning = new NotRunningError(`the switch is not running on ${data}; start it with "gts-switch run"`);
  const address = await readAddress(data).catch((thrown: unknown) => {
    throw failure(`cannot read the token in ${data} (run this as the user that runs the switch)`, thrown);
  });
  if (!address) throw notRunning;

  const url = new URL(path, address.url);
  const { SUDO_USER, USER = "" } = process.env;
  const headers = { authorization: `Bearer ${address.token}`, "x-login-name": encodeURIComponent(SUDO_USER ?? USER) };
  const options = { method, headers, timeout: isLongRunning ? 0 : SILENCE_MS, agent: false };
  // The switch's own certificate is the only one trusted, so the name on it does not matter.
  const pinned = { ca: address.certificate, allowPartialTrustChain: true, checkServerIdentity: () => undefined };
  const outgoing = address.certificate ? secureRequest(url, { ...options, ...pinned }) : plainRequest(url, options);
  outgoing.on("timeout", () => outgoing.destroy(new Error(`no answer within ${SILENCE_MS / 1000}s`)));
  if (upload)
    upload
      .on("error", (thrown) => outgoing.destroy(thrown))
      .pipe(outgoing.setHeader("content-type", "application/octet-stream"));
  else if (json === undefined) outgoing.end();
  else outgoing.setHeader("content-type", "application/json").end(json);

  const [reply] = (await once(outgoing, "response").catch((thrown: unknown) => {
    throw /^ECONN/.test(errorCode(thrown) ?? "")
      ? notRunning
      : failure(`cannot reach the switch at ${address.url}`, thrown);
  })) as [IncomingMessage];
  if (reply.statusCode === 200) return reply;
  const body = await text(reply);
  // After a crash, another program may have taken the address.
  if (!body.startsWith('{"error"') || reply.statusCode === 401) throw notRunning;
  const { error } = JSON.parse(body);
  throw reply.statusCode === 400 ? new UsageError(error) : new Error(error);
}
