// Scans of charts (annex A of QX/T 626 and of GB/T 31165). The name says it all; the picture is not looked into.

import type { Content, NameParts } from "../../format.js";
import type { Problems } from "../../problems.js";
import { factSheet } from "../../sheets.js";
import { stampMs } from "../common/beijing-time.js";
import { ELEMENTS } from "./elements.js";
import { type ChartName, chartNameOf, fileNameOf, isText, surfaceNameParts, yearsNameOf } from "./names.js";
import { type ChartFileReader, isMostlyFigures } from "./part.js";

export interface ChartFacts {
  readonly element: string | null;
  readonly station: string | null;
  readonly chart: ChartName["chart"] | null;
  readonly firstDate: string | null;
  readonly lastDate: string | null;
  readonly sheetLetter: string | null;
}

export interface Scan extends ChartFacts {
  readonly kind: "scan";
  readonly imageType: string | null;
  readonly sizeOctets: number;
}

export interface RainTrace extends ChartFacts {
  readonly kind: "trace";
  readonly sizeOctets: number;
}

/** `type` is from QX/T 129 table 5, which has none for some. */
const IMAGES = [
  { name: "jpeg", type: "JPG", extensions: ["JPG", "JPEG", "JPE"], start: /^\xff\xd8/ },
  { name: "tiff", type: "TIF", extensions: ["TIF", "TIFF"], start: /^(?:II[*+]\0|MM\0[*+])/ },
  { name: "gif", type: "GIF", extensions: ["GIF"], start: /^GIF8/ },
  { name: "bmp", type: "BMP", extensions: ["BMP"], start: /^BM.{4}\0{4}/s },
  { name: "png", type: "BIN", extensions: ["PNG", "BIN"], start: /^\x89PNG/ },
  { name: "jpeg2000", type: "BIN", extensions: ["JP2"], start: /^\0\0\0\x0cjP/ },
  { name: "webp", type: "BIN", extensions: ["WEBP"], start: /^RIFF.{4}WEBP/s },
];

const imageIn = ({ bytes }: Content) => IMAGES.find(({ start }) => start.test(bytes.toString("latin1", 0, 12)));
const imageNamed = (content: Content) =>
  IMAGES.find(({ extensions }) => extensions.includes(fileNameOf(content)?.extension ?? ""));

/** An editor or a shell may leave a byte-order mark or a line end in a file that is meant to be empty. */
const isEmpty = ({ bytes }: Content): boolean =>
  bytes.length <= 8 && /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\s\0\x1a]*$/.test(bytes.toString("latin1"));

export const chartNamed = (content: Content): ChartName | null => chartNameOf(fileNameOf(content)?.stem ?? "");

export function chartFacts(name: ChartName | null): ChartFacts {
  const {
    letter = "",
    station = null,
    chart = null,
    firstDate = null,
    lastDate = null,
    sheetLetter = null,
  } = name ?? {};
  const element = letter === "R" ? "precipitation" : (ELEMENTS[letter]?.name ?? null);
  return { element, station, chart, firstDate, lastDate, sheetLetter };
}

export function chartNameParts(facts: ChartFacts, stem: string | null, type?: string): NameParts {
  const timeMs = stampMs(facts.firstDate?.replaceAll("-", "") ?? "");
  const standard = facts.element === "precipitation" ? "GBT31165" : "QXT626";
  return surfaceNameParts(standard, stem, { originator: facts.station, timeMs, type });
}

/** A.5 of each standard. */
function checkNewYear({ letter, chart, firstDate, lastDate }: ChartName, problems: Problems): void {
  const mayCross = letter !== "R" && (chart === "recorded" || lastDate.endsWith("-01-01"));
  if (!mayCross && firstDate.slice(0, 4) !== lastDate.slice(0, 4))
    problems.warning(`the name runs from ${firstDate} to ${lastDate}; it should be two files, split at the new year`);
}

/** `letters` are those of the elements that one standard covers. */
export function scansOf(letters: string): ChartFileReader<Scan> {
  return {
    kinds: ["scan"],
    recognise(content) {
      const name = chartNamed(content);
      if (!name || !letters.includes(name.letter) || !imageNamed(content)) return false;
      return isEmpty(content) || imageIn(content) !== undefined;
    },
    read(content, problems) {
      const name = chartNamed(content);
      const imageType = imageIn(content)?.name ?? null;
      if (name) checkNewYear(name, problems);
      if (name?.chart === "missing" && imageType) problems.warning("the file of a missing chart should be empty");
      if (name?.chart !== "missing" && name?.chart !== "dry" && !imageType)
        problems.error("the file holds no image, though its name is not that of a dry or missing chart");
      return { kind: "scan", ...chartFacts(name), imageType, sizeOctets: content.bytes.length };
    },
    present: (data) => [factSheet("Chart", data)],
    nameParts: (data, content) =>
      chartNameParts(data, fileNameOf(content)?.stem ?? null, (imageIn(content) ?? imageNamed(content))?.type ?? "BIN"),
  };
}

/** GB/T 31165 A.5 names these after their scans, and leaves what is in them to the software. */
export const RAIN_TRACES: ChartFileReader<RainTrace> = {
  kinds: ["trace"],
  recognise(content, start) {
    const name = fileNameOf(content);
    return isText(name) && !yearsNameOf(name) && chartNameOf(name.stem)?.letter === "R" && isMostlyFigures(start);
  },
  read(content, problems) {
    const name = chartNamed(content);
    if (name) checkNewYear(name, problems);
    return { kind: "trace", ...chartFacts(name), sizeOctets: content.bytes.length };
  },
  present: (data) => [factSheet("Chart", data)],
  nameParts: (data, content) => chartNameParts(data, fileNameOf(content)?.stem ?? null),
};
