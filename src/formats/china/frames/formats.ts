// GB/T 33695: the frames of surface instruments, known by their content.

import type { Format, Glimpse, NameParts } from "../../format.js";
import { mayBePersonal } from "../public/personal.js";
import { type InstrumentFile, readFrameFile } from "./file.js";
import { presentFrames } from "./present.js";
import { FRAME_START } from "./stream.js";

const OUR_NAME = /^Z_SURF_.*_O_GBT33695[-.]/i;
/** A capture may begin with commands, replies or the tail of a frame, but not with prose or markup. */
const PREAMBLE = /^[\w,./:<>\n-]*$/;
const GARBLED_HEADER = /^BG,[^\n]{20,},\d{4},ED$/m;

function isFrames({ start, name }: Glimpse): boolean {
  if (!start.includes("BG,")) return false;
  const at = start.search(FRAME_START);
  if (at >= 0 && PREAMBLE.test(start.slice(0, at))) return true;
  return OUR_NAME.test(name ?? "") || (start.startsWith("BG,") && GARBLED_HEADER.test(start));
}

function nameParts({ frames }: InstrumentFile): NameParts {
  const shared = (field: "station" | "deviceType" | "deviceId" | "frameId"): string | null =>
    frames.every((frame) => frame[field] === frames[0]?.[field]) ? (frames[0]?.[field] ?? null) : null;
  const device = [shared("deviceType"), shared("deviceId"), shared("frameId")];
  const earliestMs = frames.reduce((earliest, { time }) => Math.min(earliest, Date.parse(time)), Infinity);
  return {
    product: "SURF",
    originator: shared("station"),
    timeMs: frames.length > 0 ? earliestMs : null,
    ftype: "O",
    freeformat: ["GBT33695", ...(device.includes(null) ? [] : device)].join("-"),
    type: "TXT",
  };
}

const GBT_33695: Format<InstrumentFile> = {
  name: "gbt33695",
  title: "Surface instrument frames (GB/T 33695)",
  // Our problems quote their text, so a damaged public observation must not pass for frames.
  recognise: (glimpse) => isFrames(glimpse) && !mayBePersonal(glimpse.name, glimpse.bytes),
  decode({ bytes }, problems) {
    const data = readFrameFile(bytes, problems);
    return { data, stations: data.frames.map(({ station }) => station), variant: `gbt33695-${data.kind}` };
  },
  present: presentFrames,
  nameParts,
};

export const FRAMES_FORMATS: readonly Format[] = [GBT_33695];
