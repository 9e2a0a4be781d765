// The Checkpointer's thread. It answers every order to checkpoint, even one that has failed.

import { parentPort, workerData } from "node:worker_threads";
import Database from "better-sqlite3";

const db = new Database(workerData, { fileMustExist: true });
db.pragma("synchronous = FULL");

parentPort?.on("message", (order: "checkpoint" | "close") => {
  if (order === "close") {
    db.close();
    parentPort?.close();
    return;
  }
  try {
    db.pragma("wal_checkpoint(PASSIVE)");
  } catch {
    // The log keeps its pages, and the main thread reports a disk that is full or failing.
  }
  parentPort?.postMessage("done");
});
