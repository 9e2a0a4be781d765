import { execFileSync } from "node:child_process";
import { closeSync, constants, existsSync, openSync, readdirSync, readlinkSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { expect, onTestFinished, test } from "vitest";
import { Disk } from "../../../src/transports/directory/disk.js";
import { DiskThreads, startFolderThread } from "../../../src/transports/directory/disk-threads.js";
import { Scratch, until } from "../../support/scratch.js";

const realThread = () =>
  startFolderThread(new URL("../../../src/transports/directory/disk-thread.js", import.meta.url));
const look = async (threads) => {
  const results = [];
  await threads.run([["look", "/"]], (part) => results.push(...part));
  return results[0].value.isFile;
};

test("threads that cannot start fail their own calls, and no later ones", async () => {
  const starts = [
    () => new Worker('throw new Error("too many open files")', { eval: true }).on("error", () => {}),
    () => new Worker("process.exit()", { eval: true }),
    () => expect.unreachable("no memory"),
  ];
  const threads = new DiskThreads(() => (starts.shift() ?? realThread)());
  await expect(look(threads)).rejects.toThrow("a disk thread failed: too many open files");
  await expect(look(threads)).rejects.toThrow("a disk thread failed: it ended");
  await expect(look(threads)).rejects.toThrow("cannot start a disk thread");
  expect(await Promise.all([look(threads), look(threads), look(threads)])).toEqual([false, false, false]);
});

test("a thread that dies while idle is not used again", async () => {
  let last;
  const threads = new DiskThreads(() => (last = realThread()));
  await look(threads);
  await last.terminate();
  expect(await look(threads)).toBe(false);
});

test("a hung folder holds one thread however often it is retried, stops no other, and recovers", async () => {
  const [scratch, healthy] = [new Scratch(), new Scratch()];
  const fifo = scratch.path("fifo");
  execFileSync("mkfifo", [fifo]);
  const release = () => closeSync(openSync(fifo, constants.O_RDWR));
  onTestFinished(release);
  const threadCount = () => readdirSync("/proc/self/task").length;
  const first = new Disk(scratch.root);
  await first.call("look", fifo);
  first.limitWait(500);
  // Opening a FIFO waits in the kernel for a writer, as a call on a dead mount waits for its server.
  await expect(first.call("open", fifo, constants.O_RDONLY)).rejects.toThrow("no answer within");

  const before = threadCount();
  for (let retry = 0; retry < 20; retry++)
    await expect(new Disk(scratch.root, 60).call("makeFolder", scratch.path("stale"))).rejects.toThrow("no answer");
  expect(threadCount()).toBeLessThanOrEqual(before);
  expect((await new Disk(healthy.root).call("list", healthy.root)).names).toEqual([]);

  const waiting = new Disk(scratch.root).call("list", scratch.root);
  release();
  expect((await waiting).names).toEqual(["fifo"]);
  const isOpen = (file) => existsSync(`/proc/self/fd/${file}`) && readlinkSync(`/proc/self/fd/${file}`) === fifo;
  await until(() => !readdirSync("/proc/self/fd").some(isOpen));
});
