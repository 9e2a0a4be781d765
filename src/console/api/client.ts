// The typed client of the API, which the commands and the page share. A call names a route, such as "GET /items/:id",
// and gives one object with all its parameters. The compiler checks both against the endpoint definitions, and knows
// the answer. Each side sends the request in its own way: see cli/client.ts and web/state/api.ts.
//
// This file must import only types, or the page would carry the server's code and the commands would load it.

import type { z } from "zod";
import type { Endpoint } from "./endpoint.js";
import type { ENDPOINTS } from "./endpoints.js";

type Endpoints = { [One in (typeof ENDPOINTS)[number] as One["route"]]: One };

export type Route = keyof Endpoints;
export type GetRoute = Extract<Route, `GET ${string}`>;
/** The routes whose body is a file. */
export type UploadRoute = { [R in Route]: true extends Endpoints[R]["isUpload"] ? R : never }[Route];
/** The routes that answer with a file. */
export type DownloadRoute = { [R in Route]: Endpoints[R]["answer"] extends z.ZodFile ? R : never }[Route];
export type JsonRoute = Exclude<Route, UploadRoute | DownloadRoute>;

export type AnswerOf<R extends Route> = z.output<Endpoints[R]["answer"]>;

declare const UNCHECKED: unique symbol;
type Unchecked = string & { readonly [UNCHECKED]: true };

/** Lets what a user typed stand for one of a parameter's fixed choices. The server checks it, and words the error. */
export function unchecked(typed: string): Unchecked;
export function unchecked(typed: string | undefined): Unchecked | undefined;
export function unchecked(typed: string | undefined): string | undefined {
  return typed;
}

type Accepted<T> = T extends string ? T | Unchecked : { readonly [Key in keyof T]: Accepted<T[Key]> };
type ShapeOf<R extends Route> = NonNullable<Endpoints[R]["input"]>;

export type InputOf<R extends Route> = keyof ShapeOf<R> extends never
  ? Record<string, never>
  : Accepted<z.input<z.ZodObject<ShapeOf<R>>>>;

/** TypeScript itself refuses an unknown field only in an object literal, not in a variable or a spread. */
export type Exact<R extends Route, Given> = Given & Record<Exclude<keyof Given, keyof ShapeOf<R>>, never>;

/** The arguments that follow a route. The input may be left out if the route requires none. */
export type Arguments<R extends Route, Given, Options = never> =
  Record<never, never> extends InputOf<R>
    ? [input?: Exact<R, Given>, options?: Options]
    : [input: Exact<R, Given>, options?: Options];

export interface HttpRequest {
  readonly method: string;
  /** The path and query, relative to the console's address. */
  readonly path: string;
  readonly json: string | undefined;
}

/** Puts each parameter where the server looks for it: in the path, the query or the JSON body. */
export function toHttpRequest(
  route: Route,
  input: object = {},
  { isUpload }: Pick<Endpoint, "isUpload"> = {},
): HttpRequest {
  const [method = "", pattern = ""] = route.split(" ");
  const fields = new Map<string, unknown>(Object.entries(input).filter(([, value]) => value !== undefined));
  const path = `api/v1${pattern}`.replace(/:(\w+)/g, (_, name: string) => {
    const value = String(fields.get(name));
    fields.delete(name);
    return encodeURIComponent(value);
  });
  if (method !== "GET" && !isUpload)
    return { method, path, json: fields.size > 0 ? JSON.stringify(Object.fromEntries(fields)) : undefined };
  const query = new URLSearchParams();
  for (const [name, value] of fields) if (value !== "") query.set(name, String(value));
  return { method, path: String(query) ? `${path}?${query}` : path, json: undefined };
}
