// The maximum wind and its shear: section 4 of TEMP, section 3 of PILOT.

import { figures } from "../text/groups.js";
import { opensSection, type UpperAirReader } from "./reader.js";
import type { Head } from "./runs.js";
import { pressureOf, shearOf, windOf } from "./values.js";

/** After every standard surface and the tropopause. */
export const MAX_WIND_RANK = 100;

/** 77PPP or 66PPP; in PILOT also 7HHHH or 6HHHH. */
export function maxWindHead(reader: UpperAirReader, ahead: number, after: number): Head | null {
  const text = reader.peek(ahead);
  const rank = MAX_WIND_RANK;
  if (text === "77999") return { rank, size: 0, isDue: true, read: () => {} };
  const isByPressure = /^(?:77|66)/.test(text);
  if (!isByPressure && !(reader.form.family === "pilot" && isByHeight(reader, ahead, after))) return null;

  // 41414 is a shear of 14 and 14 unless a cloud group follows.
  const [shear, beyond] = [reader.peek(ahead + 2), reader.peek(ahead + 3)];
  const isClouds = shear === "41414" && beyond !== "" && !opensSection(beyond) && !/^[67]/.test(beyond);
  return {
    rank,
    size: shear.startsWith("4") && !isClouds ? 2 : 1,
    isDue: true,
    read(head, body) {
      const decametres = isByPressure ? null : figures(reader.code(head, "height"), 1, 5);
      reader.addLevel("max-wind", head, {
        pressureHpa: isByPressure ? pressureOf(reader, head, false) : null,
        heightM: decametres === null ? null : decametres * 10,
        ...windOf(reader, body[0]),
        ...shearOf(reader, body[1]),
        ...(text.startsWith("6") && { isAtTop: true }),
      });
    },
  };
}

/** 61616 is a height of 16 160 m only if section 3 is still due and a wind strong enough for a maximum follows. */
function isByHeight(reader: UpperAirReader, ahead: number, after: number): boolean {
  const text = reader.peek(ahead);
  if (!opensSection(text)) return /^[67]/.test(text);
  const wind = reader.peek(ahead + 1);
  const speed = (figures(wind, 2, 5) ?? 0) % 500;
  const isJet =
    (figures(wind, 0, 2) ?? 99) <= 36 && speed >= 30 && speed < (reader.report.windUnit === "kt" ? 180 : 120);
  const isInPart = text === (reader.isUpper ? "62626" : "61616");
  const isDrift = reader.country === "china" && !reader.isUpper && reader.peek(ahead + 2) === "62626";
  return after < MAX_WIND_RANK && isInPart && isJet && !isDrift;
}
