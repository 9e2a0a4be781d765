// The low levels that Vietnam (QCVN 64:2017, 2.1.2.10 and 2.3.2.6) and Japan send after 61616.

import { figures } from "../text/groups.js";
import { opensSection, type UpperAirReader } from "./reader.js";
import type { SoundingLevel } from "./report.js";
import { readRun } from "./runs.js";
import { SURFACE_600 } from "./tables.js";
import { heightOf, temperatureOf, windOf, withDewPoint } from "./values.js";

/** Each is coded by its hundreds figure. */
const VIETNAM_HEIGHTS_M = [100, 300, 600, 900, 1200, 1800, 2100, 2400, 2700];

/** A figure of a list stands for a level, and a solidus in its place for a level without a wind group. */
const VIETNAM_LISTS: readonly { readonly figures: string; readonly levels: readonly Partial<SoundingLevel>[] }[] = [
  { figures: "13692", levels: VIETNAM_HEIGHTS_M.slice(0, 5).map((heightM) => ({ heightM })) },
  { figures: "81476", levels: [...VIETNAM_HEIGHTS_M.slice(5).map((heightM) => ({ heightM })), { pressureHpa: 600 }] },
];

const JAPAN_LEVELS = ["11900", "22800", "33600"];

/** hTTDD ddfff for each height, then 60hhh TTTaDD ddfff. */
export function readVietnameseTemp(reader: UpperAirReader): void {
  const last = VIETNAM_HEIGHTS_M.length;
  readRun(reader, (ahead, after) => {
    const text = reader.peek(ahead);
    const rank = VIETNAM_HEIGHTS_M.findIndex((heightM, at) => at > after && String(heightM).at(-3) === text[0]);
    if (rank !== after + 1 && opensSection(text)) return null;
    if (rank < 0 && after < last && text.startsWith(SURFACE_600.code)) {
      return {
        rank: last,
        size: 2,
        isDue: true,
        read: (head, [temperature, wind]) =>
          reader.addLevel("national", head, {
            pressureHpa: SURFACE_600.pressureHpa,
            heightM: heightOf(reader, head, SURFACE_600),
            ...temperatureOf(reader, temperature),
            ...windOf(reader, wind),
          }),
      };
    }
    if (rank < 0) return null;
    return {
      rank,
      size: 1,
      isDue: rank === after + 1,
      read(head, [wind]) {
        const degrees = figures(reader.code(head, "temperature"), 1, 3);
        const air = degrees === null ? {} : withDewPoint(reader, degrees, head);
        reader.addLevel("national", head, {
          heightM: VIETNAM_HEIGHTS_M[rank] ?? null,
          ...air,
          ...windOf(reader, wind),
        });
      },
    };
  });
}

export function readVietnamesePilot(reader: UpperAirReader): void {
  readRun(reader, (ahead, after) => {
    const text = reader.peek(ahead);
    const fits = (list: string): boolean => [...list].every((figure, at) => text[at] === figure || text[at] === "/");
    const rank = VIETNAM_LISTS.findIndex((list, at) => at > after && text.length === 5 && fits(list.figures));
    const levels = VIETNAM_LISTS[rank]?.levels.filter((_, at) => text[at] !== "/");
    if (!levels) return null;
    return {
      rank,
      size: levels.length,
      isDue: true,
      read(head, winds) {
        for (const [at, place] of levels.entries())
          reader.addLevel("national", head, { ...place, ...windOf(reader, winds[at]) });
      },
    };
  });
}

export const isJapaneseLevel = (text: string): boolean => JAPAN_LEVELS.includes(text);

/** nnPPP ddfff */
export function readJapaneseWinds(reader: UpperAirReader): void {
  readRun(reader, (ahead, after) => {
    const text = reader.peek(ahead);
    const rank = JAPAN_LEVELS.indexOf(text);
    if (rank <= after) return null;
    return {
      rank,
      size: 1,
      isDue: true,
      read: (head, [wind]) =>
        reader.addLevel("national", head, { pressureHpa: figures(text, 2, 5), ...windOf(reader, wind) }),
    };
  });
}
