// Serves the built page from memory. The files are read once, at the start, so a request can name no other file.
// Unlike with @fastify/static, these requests, which need no sign-in, open no file and do not wait for a stalled disk.

import { readdir, readFile } from "node:fs/promises";
import { extname } from "node:path";
import type { FastifyInstance } from "fastify";
import { ignoring } from "../support/errors.js";

/** This path is right whether the module runs from `src/console` or from `dist/console`. */
const BUILT = new URL("../../dist/console/web/", import.meta.url);
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".png": "image/png",
};

export async function servePage(app: FastifyInstance): Promise<void> {
  for (const path of (await readdir(BUILT, { recursive: true }).catch(ignoring("ENOENT"))) ?? []) {
    const type = TYPES[extname(path)];
    if (!type) continue;
    const content = await readFile(new URL(path, BUILT));
    // An asset's name changes with its content, so browsers may keep it for good.
    const caching = path.startsWith("assets") ? "max-age=31536000, immutable" : "no-cache";
    app.get(path === "index.html" ? "/" : `/${path}`, (_request, reply) =>
      reply.type(type).header("cache-control", caching).send(content),
    );
  }
}
