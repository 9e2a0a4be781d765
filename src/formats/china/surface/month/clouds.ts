// Cloud heights and forms (QX/T 119 clauses 3.4.2.7 and 3.4.2.8): any number of groups an hour, and a comma after it.

import { quoted } from "../../../../message/printable.js";
import type { ContentPlace, Problems } from "../../../problems.js";
import { type FieldValues, groupsIn } from "../../common/fields.js";
import { CLOUD_FORMS, WEATHER_NAMES } from "./codes.js";

export interface CloudBase {
  readonly genus: string | null;
  readonly heightM: number | null;
}

/** Stations with a ceilometer write one bare height for each hour, and no commas. */
export function cloudHoursOf(text: string): string[] {
  if (!text.includes(",")) return groupsIn(text);
  return text
    .replace(/,$/, "")
    .split(",")
    .map((hour) => hour.trim());
}

export function readCloudBases(record: FieldValues, text: string, place: ContentPlace, problems: Problems): void {
  const bases = groupsIn(text).flatMap((group): CloudBase[] => {
    const [, genus = "//", height] = /^([A-Z]{2}|\/\/)?(\d{5}|\/{5})$/.exec(group) ?? [];
    if (!height) return reject(record, "cloudBases", text, group, place, problems);
    const isKnown = genus === "//" || Object.keys(CLOUD_FORMS).some((form) => form.startsWith(genus));
    if (!isKnown) problems.warning(`cloud genus ${genus} is not in annex E`, place);
    return [{ genus: genus === "//" ? null : genus, heightM: height[0] === "/" ? null : Number(height) }];
  });
  record.cloudBases = text !== "" && bases.length === 0 ? null : bases;
}

export function readCloudForms(record: FieldValues, text: string, place: ContentPlace, problems: Problems): void {
  const [, weather, rest = text] = /^(\d\d)(?!\d)(.*)$/.exec(text) ?? [];
  if (weather) record.cloudObscuredBy = weather;
  if (weather && !WEATHER_NAMES[weather]) problems.warning(`weather ${weather} is not in annex F`, place);
  const forms = groupsIn(rest).flatMap((group) => {
    if (group === "///") return [];
    if (!/^[A-Z]{3}$/.test(group)) return reject(record, "cloudForms", text, group, place, problems);
    if (!CLOUD_FORMS[group]) problems.warning(`cloud form ${group} is not in annex E`, place);
    return [group];
  });
  record.cloudForms = text !== "" && forms.length === 0 ? null : forms;
}

function reject(
  record: FieldValues,
  name: string,
  text: string,
  group: string,
  place: ContentPlace,
  problems: Problems,
): [] {
  record.unread = { ...record.unread, [name]: text };
  problems.error(`${quoted(group)} cannot be one of the ${name}`, place);
  return [];
}
