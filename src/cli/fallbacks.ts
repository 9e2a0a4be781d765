import type { Link } from "../console/api/shapes.js";
import { shortTime } from "./output.js";

export function describeFallback({ to, via, keep, since, by, until }: NonNullable<Link["fallback"]>): string {
  const way =
    via === null
      ? `NOTHING GOES by ${to}, which cannot send`
      : `traffic ${keep ? "also goes" : "goes"} by ${via}${via === to ? "" : ` in place of ${to}`}`;
  const end = by === null ? "the link is back" : until === null ? "it is ended" : `${shortTime(until)} UTC`;
  return `${way}; ${by === null ? "automatic" : `ordered by ${by}`}, since ${shortTime(since)} UTC, until ${end}`;
}
