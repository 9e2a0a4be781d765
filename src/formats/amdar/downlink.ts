// The report that an aircraft sends down: AMDAR Onboard Software Functional Requirements Specification, message
// version 04, plain (Appendix A) or compressed (Appendix D).

import { quoted } from "../../message/printable.js";
import type { Content, Format } from "../format.js";
import type { Problems } from "../problems.js";
import { sheetOf } from "../sheets.js";
import { type Body, readBody } from "./body.js";
import { BASIC_PARAMETERS, OPTIONAL_PARAMETERS, type ParameterForm } from "./layout.js";
import { airportOf, type DownlinkLine, type DownlinkMessage, readMessages } from "./messages.js";

export interface DownlinkReport extends Body {
  readonly aircraft: string;
  readonly departure: string | null;
  readonly arrival: string | null;
  readonly compressed: boolean;
  /** What triggers an observation in ascent and descent. */
  readonly scheme: "time" | "pressure";
  readonly altitudeReference: "pressure" | "barometric";
  readonly optionalParameters: readonly string[];
}

export interface Downlink {
  readonly reports: readonly DownlinkReport[];
  readonly unread: readonly DownlinkLine[];
}

/** The identifier has no fixed width, so the line is known by its end. */
const FLIGHT_LINE = /^([A-Z\d/-]{1,8}) {0,7}([NC])([01])([PB])(?:([A-Z\d/ ]{4})([A-Z\d/]{4})?)?$/;

export const AMDAR_DOWNLINK: Format<Downlink> = {
  name: "amdar-downlink",
  title: "AMDAR downlink",
  recognise: ({ start }) => /^A04[ \t]*\n|^A4[ \t]*\n\s*(?:#|[A-Z]{1,26})[ \t]*\n\s*\S{1,8} *[NC][01][PB]/.test(start),
  decode(content, problems) {
    const data = readDownlink(content, problems);
    return { data, stations: data.reports.map(({ aircraft }) => aircraft) };
  },
  *present({ reports, unread }) {
    for (const { aircraft, departure, arrival, altitudeReference, observations, unread: lines } of reports) {
      const route = departure || arrival ? `, ${departure ?? "?"} to ${arrival ?? "?"}` : "";
      yield sheetOf(`${aircraft}${route}, ${altitudeReference} altitude`, observations, "series");
      if (lines.length > 0) yield sheetOf(`${aircraft}: not understood`, lines);
    }
    if (unread.length > 0) yield sheetOf("Not understood", unread);
  },
};

export function readDownlink({ bytes, arrivalMs }: Content, problems: Problems): Downlink {
  const read = (message: DownlinkMessage): DownlinkReport | null => readReport(message, arrivalMs, problems);
  const { messages: reports, unread } = readMessages(bytes, "report", problems, read);
  return { reports, unread };
}

function readReport({ opening, lines }: DownlinkMessage, arrivalMs: number, problems: Problems): DownlinkReport | null {
  const [options, flight, ...body] = lines;
  const letters = options?.text.trim() ?? "";
  if (letters === "NIL" && !flight) return null;
  if (!options || !flight) {
    problems.error("the report ends within its header", options ?? opening);
    return null;
  }
  if (!/^(?:#|[A-Z]{1,26})$/.test(letters) || new Set(letters).size < letters.length) {
    problems.error(`${quoted(letters)} is neither # nor a list of optional parameters`, options);
    return null;
  }
  const [, aircraft, form, scheme, altitude, departure, arrival] = FLIGHT_LINE.exec(flight.text.trim()) ?? [];
  if (!aircraft) {
    problems.error(`${quoted(flight.text)} is not an aircraft, three flags and two airports`, flight);
    return null;
  }

  const optional = letters === "#" ? [] : [...letters];
  const unknownAt = optional.findIndex((letter) => !OPTIONAL_PARAMETERS[letter]);
  if (unknownAt >= 0) {
    problems.warning(
      `optional parameter ${letters[unknownAt]} is unknown; it and those after it are not read`,
      options,
    );
  }
  const readable = unknownAt < 0 ? optional : optional.slice(0, unknownAt);
  const parameters = [...BASIC_PARAMETERS, ...readable.flatMap((letter) => OPTIONAL_PARAMETERS[letter] ?? [])];
  const fieldsOf = (wanted: ParameterForm) => parameters.map((parameter) => parameter[wanted]);
  const fields = { plain: fieldsOf("plain"), first: fieldsOf("first"), later: fieldsOf("later") };
  const observed = body.length === 1 && body[0]?.text.trim() === "NIL" ? [] : body;
  if (body.length === 0) problems.warning("the report has no observations", flight);

  return {
    aircraft,
    departure: airportOf(departure),
    arrival: airportOf(arrival),
    compressed: form === "C",
    scheme: scheme === "0" ? "time" : "pressure",
    altitudeReference: altitude === "P" ? "pressure" : "barometric",
    optionalParameters: optional.map((letter) => OPTIONAL_PARAMETERS[letter]?.plain.name ?? letter),
    ...readBody(observed, { isCompressed: form === "C", fields, isOpenEnded: unknownAt >= 0 }, arrivalMs, problems),
  };
}
