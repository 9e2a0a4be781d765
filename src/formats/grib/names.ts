// Looks codes up in the tables of names, each of which is unpacked on first use.

import { NAME_TABLES } from "./name-tables.js";

export interface NameAndUnit {
  readonly name: string | null;
  readonly unit: string | null;
}

type TableName = keyof typeof NAME_TABLES;

const UNNAMED: NameAndUnit = { name: null, unit: null };
const unpacked = new Map<TableName, Map<string, NameAndUnit>>();

export function lookUp(table: TableName, code: number | string): NameAndUnit {
  const entries = unpacked.get(table) ?? unpack(NAME_TABLES[table]);
  unpacked.set(table, entries);
  return entries.get(String(code)) ?? UNNAMED;
}

function unpack(text: string): Map<string, NameAndUnit> {
  const rows = text.split("\n").map((line) => line.split("|"));
  return new Map(rows.map(([code = "", name = null, unit = null]) => [code, { name, unit }]));
}
