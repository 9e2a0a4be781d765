// The groups 101AA after 51515, as the United States sends them (FMH-3 table 0421; NHOP table G-5).

import { figures, type Group, textOf } from "../text/groups.js";
import { opensSection, type UpperAirReader } from "./reader.js";
import type { RegionalNote, SoundingLevel } from "./report.js";
import { START } from "./runs.js";
import { REGIONAL_NOTES } from "./tables.js";
import { standardRun } from "./temp-standard.js";
import { heightOf, layerWindOf, pressureOf, temperatureOf, windOf } from "./values.js";

/** Reads what follows a code, as far as it is understood. */
type Layout = (reader: UpperAirReader) => Partial<RegionalNote>;

const LAYOUTS: Readonly<Record<number, Layout>> = {
  64: stabilityIndex,
  65: layer,
  66: layer,
  67: layer,
  68: layer,
  78: correctedLevels,
  79: correctedLevels,
  83: correctedLevels,
  84: significantLevels,
  86: significantLevels,
  87: correctedLevels,
  90: extrapolatedLevels,
  94: meanWinds,
  95: earlyLevels(2),
  96: earlyLevels(3),
  97: earlyLevels(1),
  98: earlyLevels(1),
};

export const isRegionalCode = (text: string): boolean => /^101\d\d$/.test(text);
const endsNote = (text: string): boolean => text === "" || isRegionalCode(text) || opensSection(text);
const nextInNote = (reader: UpperAirReader): Group | undefined => (endsNote(reader.peek()) ? undefined : reader.next());

export function readRegionalNotes(reader: UpperAirReader): void {
  while (isRegionalCode(reader.peek())) {
    const code = Number(reader.next()?.text.slice(3));
    const before = reader.remaining;
    const details = LAYOUTS[code]?.(reader);
    reader.keep(reader.takeUntil(endsNote));
    const meaning = code >= 1 && code <= 31 ? `day ${code} of the month` : (REGIONAL_NOTES[code] ?? null);
    reader.report.regional.push({
      code,
      meaning,
      ...details,
      text: textOf(reader.last(before - reader.remaining)) || null,
    });
  }
}

/** 51 to 90 are below zero; higher figures say why there is no index. */
function stabilityIndex(reader: UpperAirReader): Partial<RegionalNote> {
  const value = Number(/\d\d$/.exec(nextInNote(reader)?.text ?? "")?.[0] ?? 99);
  if (value <= 40) return { stabilityIndex: value };
  return { stabilityIndex: value >= 50 && value <= 90 ? 50 - value : null };
}

/** 0PPP'P', in tens of hPa without the thousand; in whole hPa above 100 hPa. */
function layer(reader: UpperAirReader): Partial<RegionalNote> {
  const text = reader.code(nextInNote(reader), "layer");
  const hpa = (value: number | null): number | null => {
    if (value === null || reader.isUpper) return value;
    return value * 10 + (value < 10 ? 1000 : 0);
  };
  return { fromPressureHpa: hpa(figures(text, 1, 3)), toPressureHpa: hpa(figures(text, 3, 5)) };
}

function meanWinds(reader: UpperAirReader): Partial<RegionalNote> {
  const layers = ["surface to 5000 ft", "5000 to 10000 ft"];
  return { meanWinds: layers.map((name) => layerWindOf(reader, name, nextInNote(reader))) };
}

/** PPhhh (ddfff). A dropsonde gives no wind, but may give a surface at each end of its fall. */
function extrapolatedLevels(reader: UpperAirReader): Partial<RegionalNote> {
  const isDrop = reader.form.platform === "drop";
  do {
    const surface = reader.surfaces.find(({ code }) => reader.peek().startsWith(code));
    // Only the height of 10 hPa can look like a code.
    if (!surface || (isRegionalCode(reader.peek()) && !reader.isUpper)) break;
    const head = reader.next() as Group;
    reader.addLevel("regional", head, {
      pressureHpa: surface.pressureHpa,
      heightM: heightOf(reader, head, surface),
      ...windOf(reader, isDrop ? undefined : nextInNote(reader)),
      isExtrapolated: true,
    });
  } while (isDrop && !endsNote(reader.peek()));
  return {};
}

/** So many of PPhhh TTTaDD ddfff, then the stability index. */
function earlyLevels(count: number): Layout {
  return (reader) => {
    for (let left = count; left > 0; left--) {
      const surface = reader.surfaces.find(({ code }) => reader.peek().startsWith(code));
      if (!surface) return {};
      const [head, temperature, wind] = reader.take(3) as [Group, ...Group[]];
      reader.addLevel("regional", head, {
        pressureHpa: surface.pressureHpa,
        heightM: heightOf(reader, head, surface),
        ...temperatureOf(reader, temperature),
        ...windOf(reader, wind),
      });
    }
    return stabilityIndex(reader);
  };
}

/** As in sections 2 to 4. A corrected section replaces its namesake, and a standard level its own. */
function correctedLevels(reader: UpperAirReader): Partial<RegionalNote> {
  const { levels, lastWindLevelHpa } = reader.report;
  const run = standardRun(reader, lastWindLevelHpa ?? 0);
  const count = levels.length;
  for (let head = run(0, START); head && !endsNote(reader.peek()); head = run(0, head.rank)) {
    const [first, ...body] = reader.take(1 + head.size) as [Group, ...Group[]];
    head.read(first, body);
  }
  supersede(reader, count, (old, fresh) => old.kinds[0] !== "standard" || old.pressureHpa === fresh.pressureHpa);
  return {};
}

/** nnPPP or //PPP, then TTTaDD. */
function significantLevels(reader: UpperAirReader): Partial<RegionalNote> {
  const count = reader.report.levels.length;
  while (/^([\d/])\1\d{3}$/.test(reader.peek())) {
    const [head, temperature] = reader.take(2) as [Group, ...Group[]];
    const values = { pressureHpa: pressureOf(reader, head, true), ...temperatureOf(reader, temperature) };
    reader.addLevel("significant-temperature", head, values);
  }
  supersede(reader, count, (old, fresh) => old.pressureHpa === fresh.pressureHpa);
  return {};
}

/** The levels after the first `count` are corrections, and displace those of their kind that they match. */
function supersede(
  { report }: UpperAirReader,
  count: number,
  matches: (old: SoundingLevel, fresh: SoundingLevel) => boolean,
): void {
  const corrections = report.levels.slice(count);
  for (const level of corrections) level.isCorrected = true;
  const isDisplaced = (old: SoundingLevel): boolean =>
    corrections.some((fresh) => fresh.kinds[0] === old.kinds[0] && matches(old, fresh));
  report.levels = [...report.levels.slice(0, count).filter((old) => !isDisplaced(old)), ...corrections];
}
