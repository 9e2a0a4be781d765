// GB/T 33695 frames as tables: a series for each device, then each element, status and frame.

import type { Sheet } from "../../format.js";
import { sheetOf } from "../../sheets.js";
import type { FrameElement } from "./elements.js";
import type { DecodedFrame, InstrumentFile } from "./file.js";

/** Keeps a series in proportion to its file. The sheet of elements has them all. */
const MAX_SERIES_COLUMNS = 200;

const deviceOf = ({ station, deviceType, deviceId }: DecodedFrame): string => `${station} ${deviceType} ${deviceId}`;

export function* presentFrames({ frames, unread }: InstrumentFile): Generator<Sheet> {
  const series = new Map<string, DecodedFrame[]>();
  for (const frame of frames) {
    const title = `${deviceOf(frame)}, ${paceOf(frame)}`;
    if (!series.get(title)?.push(frame)) series.set(title, [frame]);
  }
  for (const [title, members] of series) yield* seriesOf(title, members);
  for (const [title, part] of [
    ["Elements", "elements"],
    ["Device status", "statuses"],
  ] as const) {
    const rows = frames.flatMap((frame) =>
      frame[part].map((one) => ({ time: frame.time, device: deviceOf(frame), ...one })),
    );
    if (rows.length > 0) yield sheetOf(title, rows);
  }
  const headers = frames.map(({ elements, statuses, ...header }) => header);
  if (headers.length > 0) yield sheetOf("Frames", headers);
  if (unread.length > 0) yield sheetOf("Not read", unread);
}

function paceOf({ timing, intervalMin, frameId }: DecodedFrame): string {
  if (timing === null || intervalMin === null) return `frame id ${frameId}`;
  return `${timing === "realTime" ? "real time" : "scheduled"}, every ${intervalMin} min`;
}

/** A gap is an empty row. A value that the device marks as wrong is left out, as note 1 to table 4 asks. */
function* seriesOf(title: string, frames: readonly DecodedFrame[]): Generator<Sheet> {
  const columns = new Map<string, string>();
  for (const element of frames.flatMap(({ elements }) => elements)) {
    if (typeof element.value !== "number" || columns.size === MAX_SERIES_COLUMNS) continue;
    columns.set(element.code, columnOf(element));
  }
  if (columns.size === 0) return;
  const codes = [...columns.keys()];
  const rows = frames
    .toSorted((one, other) => Date.parse(one.time) - Date.parse(other.time))
    .map(({ time, elements }) => {
      const values = new Map(
        elements.map(({ code, value, quality }) => [
          code,
          typeof value === "number" && quality !== "wrong" ? value : null,
        ]),
      );
      return [time, ...codes.map((code) => values.get(code) ?? null)];
    });
  yield { title, columns: ["time", ...columns.values()], rows, chart: "series" };
}

const columnOf = ({ code, name, unit }: FrameElement): string => `${code} ${name}${unit ? ` (${unit})` : ""}`;
