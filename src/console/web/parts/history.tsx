import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type uPlot from "uplot";
import type { History } from "../../api/shapes.js";
import { SELDOM_MS, useResource } from "../state/resource.js";
import { words } from "../words/dictionary.js";
import { Chart } from "./chart.js";
import { Failure, Panel } from "./layout.js";

const SPAN_SECONDS = { hour: 3600, day: 86_400 };
type Span = keyof typeof SPAN_SECONDS;

/** Lines break where the switch was not running. */
function toSeries({ points, stepSeconds }: History): Record<"traffic" | "backlog", uPlot.AlignedData> {
  const samples = points.flatMap((point, index) => {
    const seconds = Date.parse(point.at) / 1000;
    const followsBreak = seconds - Date.parse((points[index - 1] ?? point).at) / 1000 > stepSeconds * 2.5;
    return [...(followsBreak ? [{ seconds: seconds - stepSeconds, point: null }] : []), { seconds, point }];
  });
  const times = samples.map(({ seconds }) => seconds);
  const perMinute = (key: "received" | "delivered"): (number | null)[] =>
    samples.map(({ point }) => point && (point[key] * 60) / stepSeconds);
  return {
    traffic: [times, perMinute("received"), perMinute("delivered")],
    backlog: [times, samples.map(({ point }) => point?.queued ?? null)],
  };
}

export function HistoryPanel({ link }: { link?: string }): VNode {
  const [span, setSpan] = useState<Span>("hour");
  const { data, error } = useResource("GET /history", { span, link }, { everyMs: SELDOM_MS });
  const { traffic, backlog } = useMemo(() => toSeries(data ?? { points: [], stepSeconds: 60 }), [data]);
  const spans = (
    <div class="segments">
      {(["hour", "day"] as const).map((choice) => (
        <button key={choice} type="button" aria-pressed={choice === span} onClick={() => setSpan(choice)}>
          {words.chart[choice]}
        </button>
      ))}
    </div>
  );
  const trafficLines = [
    { label: words.chart.received, colour: "--received" },
    { label: words.chart.delivered, colour: "--delivered", isDashed: true },
  ];
  const backlogLines = [{ label: words.link.queued, colour: "--backlog" }];
  return (
    <Panel title={words.chart.title} tools={spans}>
      <Failure text={data ? undefined : error} />
      <div class="charts">
        <Chart title={words.chart.traffic} lines={trafficLines} data={traffic} spanSeconds={SPAN_SECONDS[span]} />
        <Chart title={words.chart.backlog} lines={backlogLines} data={backlog} spanSeconds={SPAN_SECONDS[span]} />
      </div>
    </Panel>
  );
}
