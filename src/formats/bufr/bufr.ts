// FM 94 BUFR, editions 2 to 4: any number of messages under one heading or in a file.

import type { Aids, Content, DecodedContent, Format } from "../format.js";
import type { Problems } from "../problems.js";
import { Budget } from "./fault.js";
import type { Needs } from "./gatherer.js";
import { type BufrMessage, readMessage } from "./message.js";
import { sheetsOf } from "./present.js";
import { indicatorFrom, messagesIn } from "./sections.js";
import { addStations, isIdentifying } from "./stations.js";
import { TEMPLATES } from "./templates/templates.js";

export interface BufrData {
  readonly messages: readonly BufrMessage[];
}

/** Room for a line or two, or a record length, before the first message. */
const MAX_LEAD_OCTETS = 128;

const EVERYTHING: Needs = { isWanted: () => true, structure: false };
const IDENTIFIERS: Needs = { isWanted: isIdentifying, structure: false };

export const BUFR: Format<BufrData> = {
  name: "bufr",
  title: "FM 94 BUFR",
  recognise({ bytes }) {
    const start = indicatorFrom(bytes.subarray(0, MAX_LEAD_OCTETS + 9), 0);
    return start >= 0 && !bytes.subarray(0, start).includes("GRIB");
  },
  check(content, problems, aids) {
    const { stations, variant } = read(content, problems, aids, IDENTIFIERS);
    return { stations, variant };
  },
  decode: (content, problems, aids) => read(content, problems, aids, EVERYTHING),
  present: ({ messages }) => sheetsOf(messages),
};

function read(content: Content, problems: Problems, aids: Aids, needs: Needs): DecodedContent<BufrData> {
  const budget = new Budget(content.bytes.length);
  const messages: BufrMessage[] = [];
  const stations = new Set<string>();
  for (const sections of messagesIn(content, problems)) {
    const message = readMessage(sections, { problems, aids, budget, needs });
    messages.push(message);
    addStations(message, stations);
    const template = TEMPLATES.find(({ name }) => name === message.template);
    for (const station of template?.stations?.(message.records ?? []) ?? []) stations.add(station);
    if (budget.isExhausted) break;
  }
  const variant = messages.find(({ template }) => template)?.template ?? null;
  return { stations: [...stations], variant, data: { messages } };
}
