// Preloaded into a switch. It keeps in the file `hold` the most CPU time, in milliseconds, that the main thread has used
// between two turns of its event loop. Removing the file starts the count again.

const { existsSync, readFileSync, writeFileSync } = require("node:fs");

if (require("node:worker_threads").isMainThread && !process.send) {
  const cpuMs = () => Number(readFileSync("/proc/thread-self/schedstat", "utf8").split(" ")[0]) / 1e6;
  let [last, longest] = [cpuMs(), 0];
  setInterval(() => {
    const held = cpuMs() - last;
    if (held > longest || !existsSync("hold")) {
      longest = held;
      writeFileSync("hold", String(held));
    }
    last = cpuMs();
  }, 1).unref();
}
