// The forms that are only split into reports: SYNOP, SHIP, METAR, TAF and AMDAR.

import type { Format, Glimpse } from "../format.js";
import { sheetOf } from "../sheets.js";
import { linesOf } from "../text/groups.js";
import { REPORT_FORMS, type ReportForm } from "./forms.js";
import { AWIPS_LINE, type StationReport, splitReports } from "./split.js";

const NIL_BULLETIN = /^NIL[\s=;\0-\x1f]*$/;

function isOfForm({ start, heading }: Glimpse, form: ReportForm): boolean {
  const text = start.replace(AWIPS_LINE, "");
  if (form.opening.test(text)) return true;
  if (!heading || !form.headings.test(heading.ttaaii)) return false;
  return NIL_BULLETIN.test(text) || (form.bareOpening?.test(text) ?? false);
}

function formatOf(form: ReportForm): Format<{ readonly reports: readonly StationReport[] }> {
  return {
    name: form.name,
    title: form.title,
    recognise: (glimpse) => isOfForm(glimpse, form),
    decode({ bytes }, problems) {
      const reports = splitReports(linesOf(bytes), form, problems);
      return { stations: reports.map(({ station }) => station).filter((id) => id !== null), data: { reports } };
    },
    present: ({ reports }) => [sheetOf("Reports", reports)],
  };
}

export const REPORT_FORMATS: readonly Format[] = REPORT_FORMS.map(formatOf);
