// The files of moored buoys and sea platforms (QX/T 128).

import type { Format, Sheet } from "../../format.js";
import { factSheet, sheetOf } from "../../sheets.js";
import type { FieldValues } from "../common/fields.js";
import { type BuoyFile, decodeBuoy } from "./decode.js";
import { kindOf } from "./identity.js";
import { HOURLY_RECORD } from "./layouts.js";

const MINUTE_TITLES = { P: "Pressure", T: "Temperature", U: "Humidity", W: "Wind", R: "Precipitation" } as const;

/** Table A.2 has the air first, then the sea. */
function hourlySheets(records: readonly FieldValues[]): Sheet[] {
  const names = HOURLY_RECORD.flatMap(([name]) => name ?? []);
  const [wind, air, sea] = ["windDirection2MinDeg", "precipitationMm", "buoyHeadingDeg"].map((first) =>
    names.indexOf(first),
  );
  const parts = { Wind: names.slice(wind, air), Air: names.slice(air, sea), Sea: names.slice(sea) };
  return Object.entries(parts).map(([title, fields]) => {
    const only = (values: FieldValues = {}): FieldValues =>
      Object.fromEntries(fields.map((name) => [name, values[name]]));
    const rows = records.map((one) => ({
      time: one.time,
      ...only(one),
      flags: only(one.flags),
      unread: only(one.unread),
    }));
    return sheetOf(`${title} by the hour`, rows, "series");
  });
}

const QXT128: Format<BuoyFile> = {
  name: "qxt128",
  title: "Buoy and platform observations (QX/T 128)",
  recognise: ({ name, start }) => kindOf(name, start) !== null,

  decode(content, problems) {
    const data = decodeBuoy(content, problems);
    return { data, stations: data.station ? [data.station] : [], variant: `qxt128-${data.kind.toLowerCase()}` };
  },

  *present({ kind, header, records, unreadLines }) {
    yield factSheet("Station", header);
    if (kind === "O") yield* hourlySheets(records);
    else yield sheetOf(`${MINUTE_TITLES[kind]} by the minute`, records, "series");
    if (unreadLines.length > 0) yield sheetOf("Lines not read", unreadLines);
  },

  nameParts({ kind, station, year, month }) {
    const isDated = year !== null && month !== null;
    const oldName = station && isDated ? `${station}${String(month).padStart(2, "0")}-${year}` : "";
    const timeMs = isDated ? Date.UTC(year, month - 1) : null;
    return {
      product: "OCEN",
      originator: station,
      timeMs,
      ftype: "O",
      freeformat: `QXT128-${kind}${oldName}`,
      type: "TXT",
    };
  },
};

export const BUOY_FORMATS: readonly Format[] = [QXT128];
