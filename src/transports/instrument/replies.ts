// What a device's reply to a command means (GB/T 33695, clause 7.3), in plain words.

import type { InstrumentFrame } from "../../formats/china/frames/frame.js";
import { faultsOf } from "../../formats/china/frames/status.js";
import { quoted } from "../../message/printable.js";
import { formatSpan, SECOND_MS } from "../../support/clock.js";
import { count } from "../../support/words.js";
import type { Command } from "./commands.js";
import { meaningsOf, type ParameterName, readMoment } from "./parameters.js";

export const OUTCOMES = ["done", "failed", "unsupported", "unexpected", "unanswered"] as const;

export interface ReplyMeaning {
  readonly outcome: (typeof OUTCOMES)[number];
  readonly explanation: string;
}

export interface Answer extends ReplyMeaning {
  /** The lines of text that came back; or the frame, where one was asked for. */
  readonly reply: string | null;
  /** How many frames it brought. They go to routing, as any others do. */
  readonly frames: number;
}

export interface FrameTally {
  data: number;
  gaps: number;
  bad: number;
  last: InstrumentFrame | null;
}

/** The standard leaves open whether the angle brackets are sent. */
const bare = (reply: string): string => reply.replace(/^\s*[<〈⟨]|[>〉⟩]\s*$/g, "").trim();

export function explainReply(command: Command, reply: string, nowMs: number): ReplyMeaning {
  const { reply: kind, does, name } = command.form;
  const values = bare(reply)
    .split(",")
    .map((value) => value.trim());
  const [flag = "", ...more] = values;
  if (flag.toUpperCase() === "BADCOMMAND")
    return { outcome: "unsupported", explanation: `the device does not know ${name} in this form` };
  if (kind === "report" && /^[TF]$/.test(flag)) {
    const report = more.length > 0 ? `; the device says: ${more.join(",")}` : "";
    return flag === "T"
      ? { outcome: "done", explanation: `the self-test passed${report}` }
      : { outcome: "failed", explanation: `the self-test failed${report}` };
  }
  const isFlagAlone = more.length === 0 || meaningsOf(["sensor"], more) !== null;
  if (flag === "F" && isFlagAlone) {
    const deed = more[0] ? does.replace("a sensor's", "its").replace(" for a sensor", "") : does;
    const why = kind === "frame" ? ", perhaps as it has made none within the last interval" : "";
    return {
      outcome: "failed",
      explanation: `${more[0] ? `sensor ${more[0]}` : "the device"} could not ${deed}${why}`,
    };
  }
  const explanation =
    kind === "done"
      ? flag === "T" && isFlagAlone && `accepted: ${command.meanings.join(", ")}`
      : read(command, values, nowMs);
  return explanation
    ? { outcome: "done", explanation }
    : { outcome: "unexpected", explanation: `${quoted(reply)} is no reply that the standard gives for ${name}` };
}

function read({ form: { reply: kind, name } }: Command, values: readonly string[], nowMs: number): string | null {
  if (kind === "names") return values.length > 1 ? `the device knows ${values.filter(Boolean).join(", ")}` : null;
  if (kind === "periods") return readPeriods(values);
  if (typeof kind === "string") return null;
  // A sensor answers a command without an id by adding its own (7.3 f), and answers ID with its type (F.4).
  const shapes: (readonly ParameterName[])[] = [kind, [...kind, "sensor"]];
  if (name === "ID") shapes.push(["sensor", "deviceType"]);
  const meanings = shapes.map((shape) => meaningsOf(shape, values)).find((found) => found !== null);
  if (!meanings) return null;
  const [date = "", time = ""] = values;
  return meanings.join(", ") + (name === "DATETIME" ? `; ${describeDrift(readMoment(date, time) - nowMs)}` : "");
}

function readPeriods(values: readonly string[]): string | null {
  const pairs = values.flatMap((_, at) =>
    at % 2 === 0 ? [meaningsOf(["frame", "period"], values.slice(at, at + 2))] : [],
  );
  return pairs.every((pair) => pair !== null) ? pairs.map((pair) => pair.join(" is ")).join("; ") : null;
}

export function describeDrift(aheadMs: number): string {
  if (Math.abs(aheadMs) < 2 * SECOND_MS) return "its clock agrees with ours";
  return `its clock is ${formatSpan(Math.abs(aheadMs))} ${aheadMs > 0 ? "ahead of" : "behind"} ours`;
}

export function explainFrames({ form }: Command, { data, gaps, bad, last }: FrameTally): ReplyMeaning {
  const parts =
    form.reply === "frame" && last?.kind === "data"
      ? [describeFrame(last)]
      : [
          data > 0 && `${count(data, "frame")} of data`,
          gaps > 0 && `${count(gaps, "gap frame")}, for which the device has no data`,
          bad > 0 && `${count(bad, "bad frame")}, now in quarantine`,
        ];
  return { outcome: bad > 0 ? "failed" : "done", explanation: parts.filter(Boolean).join("; ") };
}

function describeFrame(frame: InstrumentFrame): string {
  const time = new Date(frame.timeMs).toISOString().slice(0, 19).replace("T", " ");
  const faults = faultsOf(frame).map(({ message }) => message);
  const source = `${frame.deviceType} ${frame.deviceId} at station ${frame.station}`;
  return `${count(frame.elements.length, "element")} from ${source} for ${time} UTC; ${faults.join("; ") || "no fault"}`;
}
