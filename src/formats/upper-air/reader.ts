// One report's groups as they are being read, and the report that is built from them.

import type { Problems } from "../problems.js";
import { type Group, textOf } from "../text/groups.js";
import type { LevelKind, ReportPart, SoundingLevel, UpperAirReport } from "./report.js";
import { type CodeForm, LOWER_SURFACES, type Surface, UPPER_SURFACES } from "./tables.js";

export interface RawReport {
  readonly form: CodeForm;
  readonly part: ReportPart;
  readonly place: Group;
  /** Those after the part indicator. */
  readonly groups: readonly Group[];
  readonly isEnded: boolean;
}

/** Those whose national sections we know. */
export type Country = "china" | "japan" | "vietnam";

export const isCode = (text: string): boolean => /^[\d/]{5}$/.test(text);
export const isSolidi = (text: string): boolean => /^\/+$/.test(text);

/** 51515 to 59595 and 61616 to 69696. */
export const opensLocalSection = (text: string): boolean => /^([56])([1-9])\1\2\1$/.test(text);
export const opensSection = (text: string): boolean => /^(?:21212|31313|41414)$/.test(text) || opensLocalSection(text);

export class UpperAirReader {
  readonly report: UpperAirReport;
  readonly form: CodeForm;
  readonly isEnded: boolean;
  /** Parts C and D, above 100 hPa. */
  readonly isUpper: boolean;
  readonly surfaces: readonly Surface[];
  /** The group that opens each level. */
  readonly places = new Map<SoundingLevel, Group>();
  country: Country | null = null;
  timeMs: number | null = null;
  readonly #groups: readonly Group[];
  readonly #problems: Problems;
  /** Where a problem of the whole report is placed. */
  readonly #start: Group;
  #at = 0;

  constructor({ form, part, place, groups, isEnded }: RawReport, problems: Problems) {
    this.form = form;
    this.isEnded = isEnded;
    this.isUpper = part === "C" || part === "D";
    this.surfaces = this.isUpper ? UPPER_SURFACES : LOWER_SURFACES;
    this.#groups = groups;
    this.#start = place;
    this.#problems = problems;
    this.report = {
      form: form.name,
      part,
      station: null,
      time: null,
      launchTime: null,
      isNil: false,
      position: null,
      windUnit: null,
      lastWindLevelHpa: null,
      equipmentCode: null,
      equipment: null,
      system: null,
      seaTemperatureC: null,
      clouds: null,
      regional: [],
      drop: null,
      levels: [],
      undecoded: [],
    };
  }

  get remaining(): number {
    return this.#groups.length - this.#at;
  }

  /** Empty past the end. */
  peek(ahead = 0): string {
    return this.#groups[this.#at + ahead]?.text ?? "";
  }

  next(): Group | undefined {
    return this.take(1)[0];
  }

  take(count: number): Group[] {
    const taken = this.#groups.slice(this.#at, this.#at + count);
    this.#at += taken.length;
    return taken;
  }

  /** The groups most recently taken. */
  last(count: number): Group[] {
    return this.#groups.slice(this.#at - count, this.#at);
  }

  takeUntil(isStop: (text: string, ahead: number) => boolean): Group[] {
    let count = 0;
    while (count < this.remaining && !isStop(this.peek(count), count)) count++;
    return this.take(count);
  }

  /** The five figures of a group; solidi if it is absent, or garbled, which is an error. */
  code(group: Group | undefined, what: string): string {
    if (group && isCode(group.text)) return group.text;
    if (group && isSolidi(group.text)) this.warning(`${group.text} should be five solidi`, group);
    else if (group) this.reject([group], `is no ${what} group`);
    return "/////";
  }

  addLevel(kind: LevelKind, place: Group, values: Partial<SoundingLevel>): SoundingLevel {
    const level: SoundingLevel = {
      pressureHpa: null,
      heightM: null,
      temperatureC: null,
      dewPointC: null,
      windDirectionDeg: null,
      windSpeedMs: null,
      kinds: [kind],
      ...values,
    };
    this.report.levels.push(level);
    this.places.set(level, place);
    return level;
  }

  levelsOf(kind: LevelKind): SoundingLevel[] {
    return this.report.levels.filter(({ kinds }) => kinds[0] === kind);
  }

  keep(groups: readonly Group[]): void {
    if (groups.length > 0) this.report.undecoded.push(textOf(groups));
  }

  /** Keeps groups whose data are lost, and says why. */
  reject(groups: readonly Group[], why: string): void {
    this.keep(groups);
    this.error(`${excerptOf(groups)} ${why}`, groups[0]);
  }

  /** For groups that fit nowhere. Spare solidi lose nothing. */
  stray(groups: readonly Group[]): void {
    if (groups.some(({ text }) => !isSolidi(text))) this.reject(groups, "does not fit the code form here");
    else if (groups.length > 0) this.warning("solidi where no group is due", groups[0]);
  }

  error(message: string, place = this.#start): void {
    this.#problems.error(this.#named(message), place);
  }

  warning(message: string, place = this.#start): void {
    this.#problems.warning(this.#named(message), place);
  }

  #named(message: string): string {
    const { station, form, part } = this.report;
    return `${station ?? form} part ${part}: ${message}`;
  }
}

export function excerptOf(groups: readonly Group[]): string {
  return `${textOf(groups.slice(0, 4)).slice(0, 40)}${groups.length > 4 ? " ..." : ""}`;
}
