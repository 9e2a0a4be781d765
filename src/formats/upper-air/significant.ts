// Significant levels, numbered nn: sections 5 and 6 of TEMP, and 21212 in PILOT.

import { figures, type Group } from "../text/groups.js";
import { isSolidi, opensSection, type UpperAirReader } from "./reader.js";
import type { SoundingLevel } from "./report.js";
import { type LevelRun, readRun, START } from "./runs.js";
import { pressureOf, temperatureOf, windOf } from "./values.js";

type Kind = "significant-temperature" | "significant-wind";

/** 0 is the surface; then 1 to 9, over and over. */
export const isNextNumber = (figure: number, after: number): boolean =>
  after === START ? figure <= 1 : figure === (after % 9) + 1;

export function readSignificantLevels(reader: UpperAirReader, kind: Kind): void {
  const isByHeight = kind === "significant-wind" && hasHeights(reader);
  readRun(reader, isByHeight ? heightRun(reader) : pressureRun(reader, kind));
}

/** nnPPP */
function pressureRun(reader: UpperAirReader, firstKind: Kind): LevelRun {
  const surfaceGroup = /^00\d{3}$/.exec(reader.peek())?.[0];
  let kind = firstKind;
  let belowHpa: number | null = null;
  return (ahead, after) => {
    const text = reader.peek(ahead);
    // Some centres mark a gap with solidi alone.
    if (text === "/////" && isSolidi(reader.peek(ahead + 1))) {
      return { rank: after, size: 1, isDue: false, read: (head) => reader.addLevel(kind, head, { isGap: true }) };
    }
    const figure = figures(text, 0, 1);
    // The surface again: without their indicator, the winds would be taken for temperatures.
    const startsWinds = kind === "significant-temperature" && after !== START && text === surfaceGroup;
    if (figure === null || text[0] !== text[1] || (figure === 0 && after !== START && !startsWinds)) return null;
    const isDue = startsWinds || isNextNumber(figure, after);
    return {
      rank: figure,
      size: 1,
      isDue,
      read(head, [values]) {
        if (!isDue) reader.warning(`the level number of ${text} is out of sequence`, head);
        if (startsWinds) {
          reader.warning(`21212 is missing before ${text}`, head);
          [kind, belowHpa] = ["significant-wind", null];
        }
        const valuesOf = kind === "significant-wind" ? windOf : temperatureOf;
        const pressureHpa = pressureOf(reader, head, (belowHpa ?? 1000) > 500);
        belowHpa = pressureHpa ?? belowHpa;
        add(reader, kind, head, { pressureHpa, ...valuesOf(reader, values), levelNumber: figure * 11 });
      },
    };
  };
}

/** nHHHH, in decametres. Chinese radar stations send this in place of the nnPPP of QX/T 120. */
function heightRun(reader: UpperAirReader): LevelRun {
  return (ahead, after) => {
    const text = reader.peek(ahead);
    const figure = figures(text, 0, 1);
    if (figure === null || (figure === 0 && after !== START)) return null;
    const isDue = isNextNumber(figure, after);
    const isDrift = text === "61616" && /^(?:64646|21212)$/.test(reader.peek(ahead + 2));
    if (isDrift || (opensSection(text) && !isDue)) return null;
    return {
      rank: figure,
      size: 1,
      isDue,
      read(head, [wind]) {
        const decametres = figures(reader.code(head, "height"), 1, 5);
        const heightM = decametres === null ? null : decametres * 10;
        add(reader, "significant-wind", head, { heightM, ...windOf(reader, wind), levelNumber: figure * 11 });
      },
    };
  };
}

function hasHeights(reader: UpperAirReader): boolean {
  if (reader.country !== "china" || reader.form.family !== "pilot") return false;
  const heads: string[] = [];
  for (let ahead = 0; ahead < reader.remaining && reader.peek(ahead) !== "61616"; ahead += 2)
    heads.push(reader.peek(ahead));
  const single = heads.filter((text) => text[0] !== text[1]).length;
  // A report gives all its levels in one unit, which settles one too short to show it.
  return single * 2 > heads.length || (reader.levelsOf("height").length > 0 && (single > 0 || heads.length <= 3));
}

function add(reader: UpperAirReader, kind: Kind, head: Group, values: Partial<SoundingLevel>): void {
  const isSurface = values.levelNumber === 0;
  const isGap = !isSurface && head.text.endsWith("///");
  const level = reader.addLevel(kind, head, { ...values, ...(isGap && { isGap }) });
  if (isSurface) level.kinds = ["surface"];
}
