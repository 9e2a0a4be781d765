// What a content decodes to: its stations, and one sheet at a time with its chart.

import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Decoded, Sheet } from "../../../api/shapes.js";
import { Choice, type Option } from "../../parts/form.js";
import { Empty, Facts, Loaded, Panel } from "../../parts/layout.js";
import { FormatName, StationLink } from "../../parts/references.js";
import { apiHref } from "../../state/api.js";
import type { Resource } from "../../state/resource.js";
import { words } from "../../words/dictionary.js";
import { titleText } from "./headings.js";
import { SeriesChart } from "./series-chart.js";
import { SheetTable } from "./sheet-table.js";
import { SoundingChart } from "./sounding-chart.js";

const FIRST_STATIONS = 12;

function Stations({ stations }: Pick<Decoded, "stations">): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <div class="row stations">
      {(isOpen ? stations : stations.slice(0, FIRST_STATIONS)).map((station) => (
        <StationLink key={station} station={station} />
      ))}
      {stations.length > FIRST_STATIONS && (
        <button type="button" class="quiet" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? words.decoded.fewer : words.decoded.all(stations.length)}
        </button>
      )}
    </div>
  );
}

function SheetView({ sheet, stations }: { sheet: Sheet; stations: readonly string[] }): VNode {
  return (
    <>
      {sheet.chart === "sounding" && <SoundingChart sheet={sheet} />}
      {sheet.chart === "series" && <SeriesChart sheet={sheet} />}
      <SheetTable sheet={sheet} stations={stations} />
    </>
  );
}

function Sheets({ sheets, hasMore, stations }: Decoded): VNode {
  const firstCharted = sheets.findIndex(({ chart }) => chart);
  const [chosen, setChosen] = useState(Math.max(0, firstCharted));
  const sheet = sheets[chosen];
  // The page is drawn again at every poll, and a sheet may have thousands of cells.
  const view = useMemo(() => sheet && <SheetView key={chosen} sheet={sheet} stations={stations} />, [sheet, words]);
  if (!sheet) return <Empty text={words.decoded.nothing} />;
  const options = sheets.map(({ title }, index): Option => [String(index), titleText(title)]);
  return (
    <>
      <div class="sheet-head inline">
        {sheets.length > 1 ? (
          <Choice
            label={words.decoded.sheet(chosen + 1, sheets.length)}
            name="sheet"
            options={options}
            initial={String(chosen)}
            onChoose={(index) => setChosen(Number(index))}
          />
        ) : (
          <h3>{titleText(sheet.title)}</h3>
        )}
        {hasMore && <p class="muted">{words.decoded.sheetsCut(sheets.length)}</p>}
      </div>
      {view}
    </>
  );
}

export function DecodedPanel({ id, decoded }: { id: number; decoded: Resource<Decoded> }): VNode {
  const downloads = decoded.data && (
    <div class="row">
      <a href={apiHref("GET /items/:id/decoded", { id, form: "csv" })} download={`item-${id}.csv`}>
        {words.decoded.download("CSV")}
      </a>
      <a href={apiHref("GET /items/:id/decoded", { id, form: "data" })} download={`item-${id}.json`}>
        {words.decoded.download("JSON")}
      </a>
    </div>
  );
  return (
    <Panel title={words.decoded.title} tools={downloads}>
      <Loaded from={decoded}>
        {(data) => (
          <>
            <Facts
              facts={[
                [
                  words.field.format,
                  <>
                    <FormatName format={data.format} variant={data.variant} /> {data.title}
                  </>,
                ],
                [words.decoded.stations, data.stations.length > 0 && <Stations stations={data.stations} />],
              ]}
            />
            <Sheets {...data} />
          </>
        )}
      </Loaded>
    </Panel>
  );
}
