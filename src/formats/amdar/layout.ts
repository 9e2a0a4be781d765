// The fields of an observation line: Tables 15 and 16 of the AMDAR onboard software specification for the plain form,
// and Tables 24 and 25 for the compressed.

export interface DownlinkField {
  readonly name: string;
  readonly width: number;
  /** A field that may be sent narrower than its width. */
  readonly short?: { readonly width: number; readonly shape: RegExp };
  /** What a field of characters looks like. Any other field is a number. */
  readonly shape?: RegExp;
  /** In the unit that it has once divided. */
  readonly range?: readonly [number, number];
  readonly divisor?: number;
  readonly isBase40?: boolean;
  readonly hasOffset?: boolean;
  /** The change since the previous observation. */
  readonly isDelta?: boolean;
}

interface Parameter {
  readonly plain: DownlinkField;
  readonly first: DownlinkField;
  readonly later: DownlinkField;
}

export type ParameterForm = keyof Parameter;

type Departures = Omit<DownlinkField, "name">;

function parameter(
  common: Omit<DownlinkField, "width">,
  plain: Departures,
  first: Departures,
  later = first,
): Parameter {
  return {
    plain: { ...common, ...plain },
    first: { ...common, isBase40: true, ...first },
    later: { ...common, isBase40: true, ...later },
  };
}

function number(
  name: string,
  range: DownlinkField["range"],
  plain: number,
  compressed: number,
  hasOffset = false,
): Parameter {
  return parameter({ name, range }, { width: plain }, { width: compressed, hasOffset });
}

/** Minutes of arc in the plain form, and seconds in the compressed. */
function coordinate(name: string, limit: number, width: number): Parameter {
  const seconds = { divisor: 3600, hasOffset: true };
  const delta = { ...seconds, width: 3, isDelta: true };
  return parameter({ name, range: [-limit, limit] }, { width, divisor: 60 }, { ...seconds, width: 4 }, delta);
}

function characters(name: string, shape: RegExp, width: number, short?: DownlinkField["short"]): Parameter {
  return parameter({ name, shape, short }, { width }, { width });
}

/** A number and its quality character. Table 20 prints a missing one a solidus short. */
function moisture(name: string): Parameter {
  return parameter(
    { name },
    { width: 6, shape: /^(?:\d{0,5}|\/+)[\dUD]$/, short: { width: 5, shape: /^\/{4}\d$/ } },
    { width: 5, shape: /^(?:0...|1[\dA-M]..|\/{4})[\dUD]$/ },
  );
}

/** Tens of feet. The tables stop at 50 000 ft, which some aircraft pass. */
const ALTITUDES = [-200, 7000] as const;
const LAST_SECOND_OF_MONTH = 31 * 86_400 - 1;

export const BASIC_PARAMETERS: readonly Parameter[] = [
  characters("phase", /^[ARD]$/, 1),
  coordinate("latitude", 90, 5),
  coordinate("longitude", 180, 6),
  parameter(
    { name: "time", range: [0, LAST_SECOND_OF_MONTH] },
    { width: 7 },
    { width: 5 },
    { width: 3, isDelta: true },
  ),
  number("altitude", ALTITUDES, 4, 3, true),
  parameter({ name: "temperature", range: [-99.9, 99.9], divisor: 10 }, { width: 4 }, { width: 2, hasOffset: true }),
  number("windDirection", [0, 360], 3, 2),
  number("windSpeed", [0, 800], 3, 2),
];

/** By their letters in the header's second line. */
export const OPTIONAL_PARAMETERS: Readonly<Record<string, Parameter>> = {
  A: characters("rollAngleFlag", /^[\dBGHWU]$/, 1),
  B: characters("edr", /^[!-~]+$/, 9, { width: 1, shape: /^.$/ }),
  C: parameter({ name: "devg", range: [0, 99.9], divisor: 10 }, { width: 3 }, { width: 2 }),
  D: number("trueAirspeed", [0, 999], 3, 3),
  E: parameter({ name: "trueHeading", range: [0, 360] }, { width: 3 }, { width: 3, divisor: 10 }),
  F: number("gnssAltitude", ALTITUDES, 4, 3),
  G: number("antiIce", [0, 2], 1, 1),
  H: number("aircraftConfiguration", [0, 15], 2, 1),
  I: moisture("waterVapor"),
  J: moisture("relativeHumidity"),
  K: number("icing", [0, 2], 1, 1),
};
