// What becomes of a piece that should be a frame: a file under a QX/T 129 name, or a reason for quarantine.

import { type InstrumentFrame, readFrame } from "../../formats/china/frames/frame.js";
import { Problems } from "../../formats/problems.js";
import { buildName } from "../../message/names/build.js";

export type Arrival = { readonly bytes: Buffer } & (
  | { readonly frame: InstrumentFrame; readonly name: string }
  | { readonly frame: null; readonly reason: string }
);

/** `text` has a character for each octet. */
export function readArrival(text: string): Arrival {
  const bytes = Buffer.from(text, "latin1");
  const problems = new Problems();
  const frame = readFrame(text, problems, 1);
  const error = problems.list().find(({ severity }) => severity === "error");
  return frame && !error
    ? { bytes, frame, name: nameOf(frame) }
    : { bytes, frame: null, reason: `bad GB/T 33695 frame: ${error?.message ?? "it cannot be read"}` };
}

/** Made from the frame alone, so that one that is fetched again is a duplicate. */
function nameOf({ kind, station, timeMs, deviceType, deviceId, frameId }: InstrumentFrame): string {
  return buildName({
    pflag: "Z",
    product: "SURF",
    oflag: "I",
    originator: station.toUpperCase(),
    time: new Date(timeMs).toISOString().replace(/\D/g, "").slice(0, 14),
    ftype: "O",
    freeformat: ["GBT33695", deviceType, deviceId, frameId, ...(kind === "gap" ? ["GAP"] : [])].join("-"),
    type: "TXT",
  });
}
