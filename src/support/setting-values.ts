// The kinds of value that switch.yaml is made of. Each says what it expects when it is given something else.

import { isIP } from "node:net";
import { z } from "zod";
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from "./clock.js";
import { readDatabaseAddress } from "./database-address.js";

export interface Address {
  readonly host: string;
  readonly port: number;
}

export interface Subnet {
  readonly address: string;
  readonly prefix: number;
  readonly family: "ipv4" | "ipv6";
}

/** `read` returns undefined for what it does not accept. Scalars reach it as text, as `${NAME}` always gives text. */
function scalar<T>(expected: string, read: (text: string) => T | undefined): z.ZodType<T, unknown> {
  return z.unknown().transform((input, context) => {
    const isScalar = input !== null && input !== undefined && typeof input !== "object";
    const value = isScalar ? read(String(input).trim()) : undefined;
    if (value !== undefined) return value;
    context.issues.push({ code: "custom", input, message: expected, params: { isExpectation: true } });
    return z.NEVER;
  });
}

function quantity(expected: string, units: Readonly<Record<string, number>>, least: number, most: number) {
  return scalar(expected, (text) => {
    const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([a-z/]*)$/.exec(text.toLowerCase()) ?? [];
    const scale = Object.hasOwn(units, unit) ? units[unit] : undefined;
    const value = Number(amount) === 0 ? 0 : Math.round(Number(amount) * (scale ?? Number.NaN));
    return value >= least && value <= most ? value : undefined;
  });
}

const TIME_UNITS = { ms: 1, s: SECOND_MS, m: MINUTE_MS, min: MINUTE_MS, h: HOUR_MS, d: DAY_MS };
const SIZE_UNITS = { "": 1, b: 1, kb: 1e3, mb: 1e6, gb: 1e9, tb: 1e12, kib: 2 ** 10, mib: 2 ** 20, gib: 2 ** 30 };
const RATE_UNITS = { "b/s": 1, "kb/s": 1e3, "mb/s": 1e6, "bit/s": 1 / 8, "kbit/s": 125, "mbit/s": 125e3 };

/** In milliseconds. */
export const duration = quantity("a time with its unit, such as 500ms, 30s, 5m, 24h or 7d", TIME_UNITS, 0, Infinity);
export const interval = quantity("a time above zero with its unit, such as 30s or 5m", TIME_UNITS, 1, Infinity);
/** In octets. */
export const size = quantity("a size, such as 15000, 500kB or 8GB", SIZE_UNITS, 1, Infinity);
export const bulletinLimit = quantity("a size from 100 to 16MB, such as 500kB", SIZE_UNITS, 100, 16 * 2 ** 20);
export const batchLimit = quantity("a size from 100 to 64MB, such as 1MB", SIZE_UNITS, 100, 64e6);
/** In octets a second. */
export const bandwidth = quantity("a rate, such as 64kbit/s or 2MB/s", RATE_UNITS, 1, Infinity);

export const wholeNumber = (least: number, most: number): z.ZodType<number, unknown> =>
  scalar(`a whole number from ${least} to ${most}`, (text) =>
    /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined,
  );

export const port = wholeNumber(1, 65_535);
export const portRange = scalar("a range of ports, such as 50000-50099", (text) => {
  const [, from, to = from] = /^(\d+)(?: ?- ?(\d+))?$/.exec(text) ?? [];
  const [first, last] = [Number(from), Number(to)];
  return first >= 1 && first <= last && last <= 65_535 ? { first, last } : undefined;
});
export const ipAddress = scalar("an IP address, such as 192.0.2.1", (text) => (isIP(text) === 0 ? undefined : text));
export const text = (what: string): z.ZodType<string, unknown> => scalar(what, (value) => value || undefined);
export const nodeName = scalar("a name of up to 64 letters, digits, and _ . or -", (text) =>
  /^\w[\w.-]{0,63}$/.test(text) ? text : undefined,
);
export const databaseAddress = scalar(
  "an address such as postgres://gts@db.example/gts or postgres://gts@db1,db2:5433/gts, with any / ? or # in its password percent-encoded",
  (text) => (readDatabaseAddress(text) ? text : undefined),
);
export const station = scalar("a station, such as 54511 or ZBAA", (text) =>
  /^[A-Z\d-]{1,32}$/i.test(text) ? text.toUpperCase() : undefined,
);
/** GB/T 33695, clause 6.2.2.11, less the frames of seconds. YAML drops the zeros of 001. */
export const frameId = scalar("a frame id such as 001 for minutes or 160 for hours", (text) => {
  const id = text.padStart(3, "0");
  return /^[01](?!00)(?:[0-7]\d|8[0-3])$/.test(id) ? id : undefined;
});
export const history = quantity("a time up to 31d, such as 72h", TIME_UNITS, 0, 31 * DAY_MS);
export const secret = z.string("some text");

export const flag = scalar("true or false", (value) => {
  if (/^(?:true|yes|on)$/i.test(value)) return true;
  return /^(?:false|no|off)$/i.test(value) ? false : undefined;
});

/** Letter case is ignored, and so are leading zeros, which YAML drops. */
export function choice<const T extends string | number>(...options: readonly T[]): z.ZodType<T, unknown> {
  const bare = (value: string | number): string => String(value).replace(/^0+\B/, "").toLowerCase();
  const expected = options.length > 1 ? `${options.slice(0, -1).join(", ")} or ${options.at(-1)}` : String(options[0]);
  return scalar(expected, (value) => options.find((option) => bare(option) === bare(value)));
}

export const cccc = scalar("a four-letter location indicator, such as BABJ", (value) =>
  /^[A-Z][A-Z\d]{3}$/i.test(value) ? value.toUpperCase() : undefined,
);

export const hostKey = scalar('a fingerprint as "ssh-keygen -l" prints it, SHA256:…', (value) =>
  /^SHA256:[A-Za-z\d+/]{43}=?$/.test(value) ? value.replace(/=$/, "") : undefined,
);

export const webAddress = scalar("an http:// or https:// address with no user name in it", (value) =>
  /^https?:\/\/[^@/]+(?:\/|$)/i.test(value) && URL.canParse(value) ? value : undefined,
);

function readAddress(value: string, defaultPort?: number): Address | undefined {
  const [, bracketed, plain, digits] = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::(\d{1,5}))?$/i.exec(value) ?? [];
  const host = isIP(value) === 6 ? value : (bracketed ?? plain);
  const number = digits === undefined ? defaultPort : Number(digits);
  return host && number !== undefined && number <= 65_535 ? { host, port: number } : undefined;
}

export const address = scalar("a host and port, such as 127.0.0.1:10001 or [::1]:10001", (value) => {
  const read = readAddress(value);
  return read?.port === 0 ? undefined : read;
});

/** Port 0 stands for "not given". */
export const host = scalar("a host name or address, with or without a port", (value) => readAddress(value, 0));

export const subnet = scalar("an IP address or a CIDR block, such as 192.0.2.0/24", (value): Subnet | undefined => {
  const [, ip = "", bits] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(value) ?? [];
  const width = isIP(ip) === 4 ? 32 : 128;
  const prefix = bits === undefined ? width : Number(bits);
  return isIP(ip) !== 0 && prefix <= width
    ? { address: ip, prefix, family: width === 32 ? "ipv4" : "ipv6" }
    : undefined;
});

/** One value, or a list of at least one. */
export function oneOrMore<T>(element: z.ZodType<T, unknown>): z.ZodType<T[], unknown> {
  return z.preprocess(
    (input) => (Array.isArray(input) ? input : [input]),
    z.array(element).min(1, "the list is empty"),
  );
}

/** A mapping in which an unknown key is an error. The error's message lists the known ones, for a suggestion. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape).join(" ");
  return z.strictObject(shape, { error: (issue) => (issue.code === "unrecognized_keys" ? known : undefined) });
}

export function formatAddress({ host, port }: Address): string {
  return `${host.includes(":") ? `[${host}]` : host}:${port}`;
}

export function isLoopback(host: string): boolean {
  return /^(?:localhost|::1|(?:::ffff:)?127(?:\.\d+){3})$/i.test(host);
}
