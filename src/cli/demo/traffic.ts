// Made-up traffic. Every bulletin and file says so in its text.

import { randomInt } from "node:crypto";
import { NL } from "../../message/envelope.js";
import { writeRecords } from "../../message/frames.js";
import { makeHeading } from "../../message/heading.js";
import { dayTime, timeStamp } from "../../message/time.js";
import type { DemoCentre } from "./network.js";

export interface DemoItem {
  readonly name: string;
  readonly text: string;
}

const MARK = "MADE-UP DEMONSTRATION DATA";
const PLACES = {
  BABJ: { area: "CI", station: 54_511, airport: "ZBAA" },
  RJTD: { area: "JP", station: 47_662, airport: "RJTT" },
  EDZW: { area: "DL", station: 10_637, airport: "EDDF" },
} as const;

const digits = (width: number, below = 10 ** width): string => String(randomInt(below)).padStart(width, "0");

function bulletin(heading: string, ...lines: string[]): DemoItem {
  return {
    name: `${heading.replaceAll(" ", "-")}-${digits(6)}.txt`,
    text: `${[heading, ...lines, MARK].join("\n")}\n`,
  };
}

function synop(ttaaii: string, centre: DemoCentre, time: string): DemoItem {
  const report = (index: number): string =>
    `${PLACES[centre].station + index} 32970 ${digits(1, 9)}${digits(2, 36)}${digits(2, 15)} 10${digits(3, 250)} 21${digits(3, 90)} 40${digits(3, 300)}=`;
  return bulletin(`${ttaaii} ${centre} ${time}`, `AAXX ${time.slice(0, 4)}1`, ...[0, 1, 2, 3, 4].map(report));
}

function metar(ii: string, centre: DemoCentre, time: string): DemoItem {
  const { area, airport } = PLACES[centre];
  return bulletin(
    `SA${area}${ii} ${centre} ${time}`,
    `METAR ${airport} ${time}Z ${digits(2, 36)}0${digits(2, 12)}MPS CAVOK 1${digits(1)}/0${digits(1)} Q10${digits(2, 30)}=`,
  );
}

/** What a centre issues for a full hour. */
export function scheduled(centre: DemoCentre, hourMs: number): DemoItem[] {
  const [time, hour] = [dayTime(hourMs), new Date(hourMs).getUTCHours()];
  const { area, station } = PLACES[centre];
  const sounding = `TTAA ${time.slice(0, 4)}1 ${station} 99012 12458 18004 00132 11660 19006 85490 03256 25012 70050 05562 27018 50568 21160 28026 88999 77999=`;
  return [
    metar("31", centre, time),
    ...(hour % 3 === 0 ? [synop(hour % 6 === 0 ? `SM${area}01` : `SI${area}20`, centre, time)] : []),
    ...(hour % 12 === 0 ? [bulletin(`US${area}01 ${centre} ${time}`, sounding)] : []),
  ];
}

/** What comes between the hours: mostly routine, now and then a warning. */
export function unscheduled(centre: DemoCentre, nowMs: number): DemoItem {
  const [time, roll] = [dayTime(nowMs), randomInt(100)];
  const { area, airport, station } = PLACES[centre];
  if (roll < 2 && centre !== "EDZW")
    return bulletin(
      `WTPQ2${digits(1, 5)} ${centre} ${time}`,
      "TROPICAL CYCLONE ADVISORY",
      `EXERCISE ${digits(4)}: THERE IS NO SUCH STORM=`,
    );
  if (roll < 12 && centre === "BABJ")
    return { name: `Z_SURF_I_${station + randomInt(40)}_${timeStamp(nowMs)}_O_AWS-DEMO.TXT`, text: `${MARK}\n` };
  if (roll < 30)
    return bulletin(
      `FT${area}3${digits(1)} ${centre} ${time}`,
      `TAF ${airport} ${time}Z ${digits(2, 36)}0${digits(2, 12)}MPS 9999 SCT0${digits(2, 50)}=`,
    );
  return roll < 55
    ? synop(`S${roll % 2 ? "I" : "M"}${area}${21 + randomInt(30)}`, centre, time)
    : metar(String(32 + randomInt(8)), centre, time);
}

/** Something for the supervisor to put right: a bulletin that no rule knows, and a batch whose heading is mistyped. */
export function faultyItems(nowMs: number): DemoItem[] {
  const time = dayTime(nowMs);
  const mistyped = makeHeading("SMCI21", "BEP K", time);
  const batch = writeRecords([
    { type: "00", number: "001", heading: mistyped, text: Buffer.from(`54511 NIL=${NL}${MARK}`) },
  ]);
  return [bulletin(`CSCI01 BABJ ${time}`, "CLIMAT NIL="), { name: "BEPK00000001.a", text: batch.toString() }];
}
