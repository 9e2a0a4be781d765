// The blocks of a total-ozone file and their columns (QCVN 64:2017/BTNMT, 2.5).

import { utcMs } from "../units.js";

export interface OzoneValueType<Value = string | number> {
  readonly what: string;
  /** Null if the text is none of this kind. */
  read(text: string): Value | null;
}

/** For each field of ours, the name of its column and what that holds. */
export type Columns = Readonly<Record<string, readonly [string, OzoneValueType]>>;

export type RecordOf<Layout extends Columns> = { [Field in keyof Layout]: ReturnType<Layout[Field][1]["read"]> };

const TEXT: OzoneValueType<string> = { what: "text", read: (text) => text };

const DATE: OzoneValueType<string> = {
  what: "a date as yyyy-mm-dd",
  read(text) {
    const [, year, month, day] = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/.exec(text) ?? [];
    const timeMs = year ? utcMs(Number(year), Number(month), Number(day)) : null;
    return timeMs === null ? null : new Date(timeMs).toISOString().slice(0, 10);
  },
};

const between = (min: number, max: number): OzoneValueType<number> => ({
  what: `a number from ${min} to ${max}`,
  read(text) {
    const value = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)$/.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
    return value >= min && value <= max ? value : null;
  },
});

const OZONE_DU = between(0, 1000);
/** A day of observations far from Greenwich runs over midnight UTC, either way. */
const HOURS = between(-24, 48);

export const BLOCKS = {
  CONTENT: {
    class: ["Class", TEXT],
    category: ["Category", TEXT],
    level: ["Level", between(0, 9)],
    form: ["Form", between(0, 99)],
  },
  DATA_GENERATION: {
    date: ["Date", DATE],
    agency: ["Agency", TEXT],
    version: ["Version", TEXT],
    scientificAuthority: ["ScientificAuthority", TEXT],
  },
  PLATFORM: {
    type: ["Type", TEXT],
    id: ["ID", TEXT],
    name: ["Name", TEXT],
    country: ["Country", TEXT],
    gawId: ["GAW_ID", TEXT],
  },
  INSTRUMENT: { name: ["Name", TEXT], model: ["Model", TEXT], number: ["Number", TEXT] },
  LOCATION: {
    latitudeDeg: ["Latitude", between(-90, 90)],
    longitudeDeg: ["Longitude", between(-180, 180)],
    heightM: ["Height", between(-500, 50_000)],
  },
  TIMESTAMP: { utcOffset: ["UTCOffset", TEXT], date: ["Date", DATE], timeOfDay: ["Time", TEXT] },
  DAILY: {
    date: ["Date", DATE],
    wavelengthCode: ["WLCode", TEXT],
    observationCode: ["ObsCode", TEXT],
    ozoneDu: ["ColumnO3", OZONE_DU],
    ozoneDeviationDu: ["StdDevO3", OZONE_DU],
    utcBeginH: ["UTC_Begin", HOURS],
    utcEndH: ["UTC_End", HOURS],
    utcMeanH: ["UTC_Mean", HOURS],
    observationCount: ["nObs", between(0, 100_000)],
    meanAirMass: ["mMu", between(0, 100)],
    sulphurDioxideDu: ["ColumnSO2", between(-1000, 1000)],
  },
  MONTHLY: {
    date: ["Date", DATE],
    ozoneDu: ["ColumnO3", OZONE_DU],
    ozoneDeviationDu: ["StdDevO3", OZONE_DU],
    dayCount: ["Npts", between(0, 31)],
  },
} as const satisfies Record<string, Columns>;
