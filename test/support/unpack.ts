import { parseName } from "../../src/message/names/parse.js";
import { unpackFile } from "../../src/message/unpack.js";
import { bytes } from "./scratch.js";

/** What a file yields: `found` holds each bulletin as [heading, text], and `refused` the unreadable messages. */
export async function unpack(content, name = "data", options = {}) {
  const data = typeof content === "string" ? bytes(content) : content;
  function* read() {
    for (let at = 0; at < data.length; at += 1 << 20) yield data.subarray(at, at + (1 << 20));
  }
  const [all, refused] = [[], []];
  const file = { fields: parseName(name), size: data.length, read };
  const result = await unpackFile(file, { always: false, arrivalMs: Date.UTC(2026, 11, 21), ...options }, (lot) => {
    for (const message of lot) ("reason" in message ? refused : all).push(message);
  });
  return { ...result, all, refused, found: all.map(({ heading, text }) => [heading.line, text.toString("latin1")]) };
}
