// The files of ground-based lightning sensors (QX/T 484).

import type { Content, DecodedContent, Format, Sheet } from "../../format.js";
import type { Problems } from "../../problems.js";
import { factSheet, sheetOf } from "../../sheets.js";
import type { FieldValues } from "../common/fields.js";
import { isPlausibleYear, layoutAt, wholeAt } from "./cut.js";
import { START_MARK } from "./frame-layouts.js";
import { decodeFrames, type LightningFrameFile, MAX_FRAMES_KEPT } from "./frames.js";
import { decodeMetadata, type MetadataFile } from "./metadata.js";
import { namePartsOf, readName } from "./name.js";

type LightningFile = MetadataFile | LightningFrameFile;

const ROOT = /<LLSSTATIONMETADATA[\s>]|<ELEMENTS\s+NAME\s*=\s*["']LLSSTATIONMETADATA["']/;

function startsWithFrame(bytes: Buffer): boolean {
  const layout = layoutAt(bytes, 0);
  return (
    !!layout && (["little", "big"] as const).some((order) => isPlausibleYear(wholeAt(bytes, layout.timeAt, 2, order)))
  );
}

/** A file that is named for frames may be empty, on a day without lightning, or damaged at its start. */
function mayHoldFrames(bytes: Buffer): boolean {
  if (bytes.length === 0 || bytes.subarray(0, 2).equals(START_MARK)) return true;
  return bytes.subarray(0, 1024).some((_, at) => layoutAt(bytes, at) !== null);
}

function read({ bytes, name }: Content, framesKept: number, problems: Problems): DecodedContent<LightningFile> {
  const named = readName(name);
  if (startsWithFrame(bytes) || (named && named.kind !== "metadata" && mayHoldFrames(bytes))) {
    const data = decodeFrames(bytes, named?.kind === "metadata" ? null : named, framesKept, problems);
    return { data, stations: [], variant: `qxt484-${data.kind}` };
  }
  const data = decodeMetadata(bytes, named?.kind === "metadata" ? named : null, problems);
  const stations = data.records.flatMap(({ station }) => (typeof station === "string" ? station : []));
  return { data, stations, variant: "qxt484-metadata" };
}

/** Frames name no station, so sensors are told apart by where they stand. */
function sensorSheet({ statuses, strokes }: LightningFrameFile): Sheet {
  const sensors = new Map<string, FieldValues & { frames: number; abnormalSelfTests: number; failedChecks: number }>();
  for (const { longitudeDeg, latitudeDeg, selfTest, check } of [...statuses, ...strokes]) {
    const key = [longitudeDeg, latitudeDeg].map((angle) => Number(angle).toFixed(2)).join();
    const sensor = sensors.get(key) ?? { longitudeDeg, latitudeDeg, frames: 0, abnormalSelfTests: 0, failedChecks: 0 };
    sensors.set(key, sensor);
    sensor.frames++;
    if (selfTest === "abnormal") sensor.abnormalSelfTests++;
    if (check === "failed") sensor.failedChecks++;
  }
  return sheetOf("Sensors", [...sensors.values()]);
}

const QXT484: Format<LightningFile> = {
  name: "qxt484",
  title: "Lightning sensor data (QX/T 484)",

  recognise({ name, start, bytes }) {
    if (startsWithFrame(bytes) || (start.startsWith("<") && ROOT.test(start))) return true;
    const kind = readName(name)?.kind;
    if (kind !== "metadata") return kind !== undefined && mayHoldFrames(bytes);
    // Comments may push the root out of sight.
    return start.startsWith("<") && (start.includes("STATIONMETADATA") || !/<(?!SCHEMA)[A-Z]/.test(start));
  },

  check(content, problems) {
    const { stations, variant } = read(content, 0, problems);
    return { stations, variant };
  },

  decode: (content, problems) => read(content, MAX_FRAMES_KEPT, problems),

  *present(data) {
    if (data.kind === "metadata") {
      for (const [index, record] of data.records.entries()) yield factSheet(`Device record ${index + 1}`, record);
      return;
    }
    const { statuses, strokes, unreadOctets, ...facts } = data;
    yield factSheet("File", facts);
    if (data.frameCount > 0) yield sensorSheet(data);
    if (statuses.length > 0) yield sheetOf("Status", statuses, "series");
    if (strokes.length > 0) yield sheetOf("Strokes", strokes, "series");
    if (unreadOctets.length > 0) yield sheetOf("Octets not read", unreadOctets);
  },

  nameParts(data, { name }) {
    const named = readName(name);
    const [first] =
      data.kind === "metadata" ? data.records : [...data.statuses.slice(0, 1), ...data.strokes.slice(0, 1)];
    const [station = null, time = null] = [first?.station, first?.time] as (string | null | undefined)[];
    return namePartsOf(data.kind, named?.kind === data.kind ? named : null, station, time);
  },
};

export const LIGHTNING_FORMATS: readonly Format[] = [QXT484];
