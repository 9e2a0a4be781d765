// Each standard has several kinds of file. A part reads some of them, and parts are joined into the standard's format.

import { decodeText } from "../../../message/plain-text.js";
import type { Checked, Content, Format, NameParts, Sheet } from "../../format.js";
import type { Problems } from "../../problems.js";

export interface ChartData {
  readonly kind: string;
  readonly station: string | null;
}

export interface ChartFileReader<Data extends ChartData = ChartData> {
  readonly kinds: readonly Data["kind"][];
  /** `start` is as in a `Glimpse`. */
  recognise(content: Content, start: string): boolean;
  read(content: Content, problems: Problems): Data;
  /** Finds the same problems as `read`, without keeping the values. */
  skim?(content: Content, problems: Problems): ChartData;
  present(data: Data): Iterable<Sheet>;
  nameParts(data: Data, content: Content): NameParts;
}

const START_OCTETS = 1024;

export function startOf({ bytes }: Content): string {
  const text = decodeText(bytes.subarray(0, START_OCTETS));
  return text
    .replace(/^[\s\0-\x1f]*/, "")
    .replace(/\r{0,3}\n|\r/g, "\n")
    .toUpperCase();
}

/** Tells a damaged or empty chart file from a document that only has the name of one. */
export function isMostlyFigures(start: string): boolean {
  const marks = start.replace(/\s/g, "");
  return !/^(?:%PDF|[<{])/.test(marks) && marks.replace(/[^\d/%]/g, "").length >= marks.length / 3;
}

/** A content that no part recognises is left to the first, to say what is wrong with it. */
export function formatOf(
  name: string,
  title: string,
  parts: readonly [ChartFileReader, ...ChartFileReader[]],
): Format<ChartData> {
  const partFor = (content: Content): ChartFileReader => {
    const start = startOf(content);
    return parts.find((part) => part.recognise(content, start)) ?? parts[0];
  };
  const partOf = ({ kind }: ChartData): ChartFileReader => parts.find(({ kinds }) => kinds.includes(kind)) ?? parts[0];
  const checked = ({ kind, station }: ChartData): Checked => ({
    stations: station ? [station] : [],
    variant: `${name}-${kind}`,
  });
  return {
    name,
    title,
    recognise: (glimpse) => !glimpse.heading && parts.some((part) => part.recognise(glimpse, glimpse.start)),
    check(content, problems) {
      const part = partFor(content);
      return checked(part.skim ? part.skim(content, problems) : part.read(content, problems));
    },
    decode(content, problems) {
      const data = partFor(content).read(content, problems);
      return { ...checked(data), data };
    },
    present: (data) => partOf(data).present(data),
    nameParts: (data, content) => partOf(data).nameParts(data, content),
  };
}
