// The inventory as tables: a line for each field, then each different grid and each spectrum.

import type { Sheet } from "../format.js";
import { factSheet, sheetOf } from "../sheets.js";
import { round } from "../units.js";
import type { GribData, GribField, GribGrid, GribLevel, GribMessage } from "./inventory.js";

export function* present({ messages }: GribData): Generator<Sheet> {
  const listed = messages.flatMap((message, index) =>
    message.fields.map((field, at) => ({
      label: message.fields.length > 1 ? `${index + 1}.${at + 1}` : `${index + 1}`,
      message,
      field,
    })),
  );
  yield sheetOf(
    "Fields",
    listed.map(({ label, message, field }) => lineOf(label, message, field)),
  );

  const shown = new Set<string>();
  for (const { label, field } of listed) {
    const key = JSON.stringify(field.grid);
    const { definition, ...facts } = field.grid;
    if (!shown.has(key)) yield factSheet(`Grid of field ${label}`, { ...facts, ...definition });
    shown.add(key);
  }
  for (const { label, field } of listed) {
    if (!field.coefficients) continue;
    const rows = field.coefficients.map(({ m, n, values }) => [m, n, ...values]);
    yield { title: `Coefficients of field ${label}`, columns: ["m", "n", "rr", "ri", "ir", "ii"], rows };
  }
}

function lineOf(label: string, message: GribMessage, field: GribField): object {
  const { parameter, packing, forecastSeconds, validFrom, validTo } = field;
  return {
    field: label,
    edition: message.edition,
    centre: message.centreName ?? message.centre,
    referenceTime: message.referenceTime,
    parameter: parameter.name ?? parameter.code,
    unit: parameter.unit,
    level:
      [field.level, field.secondLevel].flatMap((level) => (level ? describeLevel(level) : [])).join(" to ") || null,
    member: field.ensembleMember,
    forecastHours: forecastSeconds === null ? null : round(forecastSeconds / 3600, 2),
    statistic: field.statistic,
    until: validTo === validFrom ? null : validTo,
    grid: describeGrid(field.grid),
    packing: packing.name ?? `template ${packing.template}`,
    values: field.valueCount,
  };
}

function describeLevel({ type, name, value, unit }: GribLevel): string {
  const title = name ?? `type ${type}`;
  if (value === null || (value === 0 && unit === null)) return title;
  return unit === "Pa" ? `${title} ${round(value / 100, 6)} hPa` : `${title} ${value} ${unit ?? ""}`.trimEnd();
}

function describeGrid({ template, name, definition: { nx, ny, catalogueNumber } }: GribGrid): string {
  if (template === null) return `catalogued grid ${catalogueNumber ?? "unknown"}`;
  return `${name ?? `template ${template}`}${nx && ny ? `, ${nx} x ${ny}` : ""}`;
}
