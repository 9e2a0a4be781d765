// Where we are, kept in the address so that every view can be bookmarked and Back works.

import { Watched } from "./watched.js";

export type Query = Readonly<Record<string, string | number | null | undefined>>;

export interface Place {
  readonly page: string;
  /** The link or item that the page is about. */
  readonly subject: string;
  readonly query: Readonly<Record<string, string>>;
}

function readPlace(): Place {
  const [, page, subject = "", search] = /^#\/([^/?]*)\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  // Unlike decodeURIComponent, this cannot throw on a mistyped address.
  const decoded = new URLSearchParams(`subject=${subject}`).get("subject") ?? "";
  return { page: page || "overview", subject: decoded, query: Object.fromEntries(new URLSearchParams(search)) };
}

export const place = new Watched<Place>(readPlace());
addEventListener("hashchange", () => place.set(readPlace()));

/** Leaves out what is empty. */
function withQuery(path: string, query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([key, value]) => (value ? [[key, String(value)]] : []));
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs)}` : path;
}

export const linkPath = (name: string): string => `links/${encodeURIComponent(name)}`;
export const href = (path: string, query?: Query): string => `#/${withQuery(path, query)}`;

/** This page, with some of its query changed. */
export function hrefHere(changes: Query): string {
  const { page, subject, query } = place.value;
  return href(subject ? `${page}/${encodeURIComponent(subject)}` : page, { ...query, ...changes });
}

export function go(target: string): void {
  location.hash = target;
}
