// Decodes one BUFR message: chooses its tables and template, reads its subsets, and judges how they fit.

import type { Aids } from "../format.js";
import type { Problems } from "../problems.js";
import { tablesFor } from "./choose-tables.js";
import { type UnpackedSubsets, unpack } from "./data-section.js";
import { type Budget, UnknownDescriptor } from "./fault.js";
import { branchesOf, type Needs } from "./gatherer.js";
import { NEWEST_VERSION } from "./master-tables.js";
import { type Plan, planOf } from "./plan.js";
import type { Sections } from "./sections.js";
import { codeOf, isLocal, overlaid, spell, type Tables } from "./tables.js";
import type { Datum, Header, Template, TemplateLayout } from "./template.js";
import { TEMPLATES } from "./templates/templates.js";

export interface BufrMessage extends Header {
  readonly descriptors: readonly string[];
  /** Whether every subset was read to its end. */
  readonly complete: boolean;
  readonly template: string | null;
  readonly layout: string | null;
  readonly records: readonly object[] | null;
  readonly elements: Plan["elements"];
  readonly subsets: readonly (readonly Datum[])[];
  /** If it is not complete, its data from the octet in which the reading stopped. */
  readonly unreadHex: string | null;
}

/** What the messages of one content share. */
export interface MessageContext {
  readonly problems: Problems;
  readonly aids: Aids;
  readonly budget: Budget;
  readonly needs: Needs;
}

const FOR_TEMPLATE: Needs = { isWanted: () => true, structure: true };

/** Before edition 4 a section is padded to an even length, and many encoders still do so. */
const MAX_PADDING_BITS = 15;

export function readMessage(sections: Sections, reading: MessageContext): BufrMessage {
  const { header, descriptors, data } = sections;
  const { problems, budget } = reading;
  const facts = { ...header, descriptors: descriptors.map(codeOf) };
  const unnamed = { template: null, layout: null, records: null };
  if (header.masterTable !== 0) {
    problems.warning(`we lack master table ${header.masterTable}`, { octet: sections.descriptorsOctet });
    return { ...facts, complete: false, ...unnamed, elements: {}, subsets: [], unreadHex: data.toString("hex") };
  }
  const tables = tablesFor(header, reading.aids);
  const template = TEMPLATES.find((one) => one.matches(header, descriptors));
  const fitted = template && fit(sections, template, tables, budget);
  const unpacked = fitted?.unpacked ?? unpack(data, header, planOf(descriptors, tables), budget, reading.needs);
  judge(sections, unpacked, problems);
  const { fault, bits, plan, subsets } = unpacked;
  return {
    ...facts,
    complete: !fault,
    ...(template && fitted ? named(sections, template, fitted, problems) : unnamed),
    elements: plan.elements,
    subsets,
    unreadHex: fault ? data.toString("hex", subsets.length > 0 ? bits.position >>> 3 : 0) : null,
  };
}

interface Attempt {
  readonly layout: TemplateLayout;
  readonly unpacked: UnpackedSubsets;
}

/** Takes the first layout that leaves only the padding that it must; failing that, the first that leaves little. */
function fit({ header, descriptors, data }: Sections, template: Template, tables: Tables, budget: Budget) {
  const attempts: Attempt[] = [];
  for (const layout of template.layouts(header)) {
    const unpacked = unpack(data, header, planOf(descriptors, overlaid(tables, layout)), budget, FOR_TEMPLATE);
    const { fault, bits } = unpacked;
    const padding = data.length % 2 === 0 ? MAX_PADDING_BITS : 7;
    if (!fault && bits.left <= padding && bits.isRestZero) return { layout, unpacked };
    attempts.push({ layout, unpacked });
  }
  return attempts.find(({ unpacked }) => !unpacked.fault && unpacked.bits.left <= MAX_PADDING_BITS) ?? attempts[0];
}

function named({ header, dataOctet }: Sections, template: Template, { layout, unpacked }: Attempt, problems: Problems) {
  const names = { template: template.name, layout: layout.name };
  if (unpacked.fault) return { ...names, records: null };
  const place = { octet: dataOctet };
  if (layout.warning) problems.warning(layout.warning, place);
  const records = template.records({
    header,
    layout,
    subsets: unpacked.subsets.map((subset, index) => branchesOf(subset, unpacked.marks[index] ?? [])),
    warning: (message) => problems.warning(message, place),
    error: (message) => problems.error(message, place),
  });
  return { ...names, records };
}

function judge(sections: Sections, { plan, subsets, bits, fault }: UnpackedSubsets, problems: Problems): void {
  const { header, descriptors } = sections;
  const inSection3 = { octet: sections.descriptorsOctet };
  const inData = { octet: sections.dataOctet + (bits.position >>> 3) };
  for (const descriptor of plan.unknown) {
    problems.warning(
      `descriptor ${spell(descriptor)} is not in our tables, so its bits are given unscaled`,
      inSection3,
    );
  }
  if (fault instanceof UnknownDescriptor) {
    const lacking = lackingTable(header, fault);
    if (lacking) problems.warning(`${fault.message}: the rest of the message needs ${lacking}`, inData);
    else problems.error(`${fault.message}, which include the version that the message declares`, inData);
  } else if (fault) {
    const subset =
      header.compressed || subsets.length === 0 ? "" : `subset ${subsets.length} of ${header.subsetCount}: `;
    problems.error(subset + fault.message, inData);
  } else if (header.subsetCount === 0) problems.warning("the message has no subsets", inSection3);
  else if (descriptors.length === 0) problems.error("section 3 has no descriptors", inSection3);
  else if (bits.left > MAX_PADDING_BITS) {
    const spare = `${bits.left} bits follow the last subset`;
    const couldBeSubset = !bits.isRestZero && bits.left >= bits.position / header.subsetCount;
    if (couldBeSubset) problems.error(`${spare}, enough for another: section 3 does not fit the data`, inData);
    else problems.warning(spare, inData);
  }
}

/** Null if no table could define the descriptor. */
function lackingTable(header: Header, { descriptor }: UnknownDescriptor): string | null {
  const { masterTableVersion, localTableVersion, centre } = header;
  const local = `local table ${localTableVersion} of centre ${centre}`;
  if (isLocal(descriptor)) return local;
  if (masterTableVersion > NEWEST_VERSION) return `version ${masterTableVersion} of the master table`;
  return localTableVersion > 0 && localTableVersion < 255 ? local : null;
}
