// Decodes a lightning station's device information (QX/T 484 §4).

import { guessEncoding } from "../../../message/encoding.js";
import { decodeText, withoutEditorEncoding } from "../../../message/plain-text.js";
import { quoted } from "../../../message/printable.js";
import type { Problems } from "../../problems.js";
import { type FieldValues, readField } from "../common/fields.js";
import { ITEMS } from "./metadata-items.js";
import type { LightningFileName } from "./name.js";
import { treeOf, type XmlNode } from "./xml-tree.js";

export interface MetadataFile {
  readonly kind: "metadata";
  readonly shape: "transmission" | "storage" | null;
  /** One for each update. */
  readonly records: readonly FieldValues[];
}

const MAX_OCTETS = 2 ** 20;
const SECTIONS = ["BASICINFORMATION", "LIGHTNINGINSTRUMENT"];

const keyOf = (label: string): string => label.toUpperCase().replace(/[\s_]/g, "");
const descendants = (node: XmlNode): XmlNode[] => node.children.flatMap((child) => [child, ...descendants(child)]);

export function decodeMetadata(bytes: Buffer, named: LightningFileName | null, problems: Problems): MetadataFile {
  if (bytes.length > MAX_OCTETS) {
    problems.error(`it has more than ${MAX_OCTETS} octets, and is not read`);
    return { kind: "metadata", shape: null, records: [] };
  }
  const xml = decodeText(bytes);
  if (xml.includes("\ufffd") || guessEncoding(withoutEditorEncoding(bytes)) === "windows-1252")
    problems.warning("it is not wholly UTF-8 or GB18030, so its text may be garbled");
  const nodes = descendants(treeOf(xml.replace(/\r{0,3}\n|\r/g, "\n"), problems));
  const root = nodes.find(({ label }) => keyOf(label) === "LLSSTATIONMETADATA");
  if (!root) problems.warning("the root LLSStationMetadata is lacking", { line: 1 });
  const records = updatesIn(nodes, problems).map((update) => readUpdate(update, named, problems));
  if (records.length === 0) problems.error("it holds no record of a station", { line: root?.line ?? 1 });
  return { kind: "metadata", shape: root ? (root.isLabelledByAttribute ? "storage" : "transmission") : null, records };
}

interface Update {
  readonly line: number;
  readonly sections: Set<string>;
  readonly items: XmlNode[];
}

/** An update is a new StationMetadata, or as §4.3.2 also puts it, more sections within the same one. */
function updatesIn(nodes: readonly XmlNode[], problems: Problems): Update[] {
  const updates: Update[] = [];
  for (const node of nodes) {
    const key = keyOf(node.label);
    if (key === "STATIONMETADATA" || updates.at(-1)?.sections.has(key))
      updates.push({ line: node.line, sections: new Set(), items: [] });
    if (SECTIONS.includes(key)) updates.at(-1)?.sections.add(key);
    else if (key !== "STATIONMETADATA" && (node.children.length === 0 || node.text.trim()))
      updates.at(-1)?.items.push(node);
  }
  for (const { items, line } of updates) if (items.length === 0) problems.warning("the record is empty", { line });
  return updates.filter(({ items }) => items.length > 0);
}

function readUpdate({ line, items }: Update, named: LightningFileName | null, problems: Problems): FieldValues {
  const record: FieldValues = Object.fromEntries(ITEMS.map(([, name]) => [name, null]));
  const lacking = new Map(ITEMS.map((item) => [keyOf(item[0]), item]));
  const otherItems: { name: string; text: string }[] = [];
  for (const node of items) {
    const [text, place] = [node.text.trim().replace(/\s+/g, " "), { line: node.line }];
    const item = lacking.get(keyOf(node.label));
    lacking.delete(keyOf(node.label));
    if (!item) {
      problems.warning(`the item ${quoted(node.label)} is unknown, or comes twice`, place);
      otherItems.push({ name: node.label, text });
      continue;
    }
    const [tag, name, read, maxLength = Infinity] = item;
    readField(record, [name, null, read], text || "/", null, place, problems);
    if (text.normalize().length > maxLength) problems.warning(`${tag} is longer than ${maxLength} characters`, place);
    if (tag === "IP" && record[name] !== null) record[name] = addressesIn(text, node.line, problems);
  }
  if (lacking.size > 0)
    problems.warning(`the record lacks ${[...lacking.values()].map(([tag]) => tag).join(", ")}`, { line });
  if (record.station === null && !record.unread?.station) problems.error("the record names no station", { line });
  else if (named?.originator && record.station && record.station !== named.originator)
    problems.warning(`the station is ${record.station} here but ${named.originator} in the name`, { line });
  return { ...record, otherItems };
}

/** One address; or the national, the provincial and two spares, with * for any that there is not. */
function addressesIn(text: string, line: number, problems: Problems): (string | null)[] {
  return text.split("/").map((part) => {
    const address = part.trim();
    if (address === "*" || address === "") return null;
    const isAddress = /^\d{1,3}(?:\.\d{1,3}){3}$/.test(address) && address.split(".").every((one) => Number(one) < 256);
    if (!isAddress) problems.warning(`${quoted(address)} is no IPv4 address`, { line });
    return address;
  });
}
