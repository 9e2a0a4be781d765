import type { RefObject, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { language, theme } from "../state/preferences.js";
import { figure } from "../words/both.js";
import { words } from "../words/dictionary.js";

export interface ChartSeries {
  readonly label: string;
  /** The name of a CSS variable. */
  readonly colour: string;
  readonly isDashed?: boolean;
}

interface ChartProps {
  readonly title: string;
  readonly lines: readonly ChartSeries[];
  /** Seconds since 1970, then the values of each line. */
  readonly data: uPlot.AlignedData;
  readonly spanSeconds: number;
}

const LEAST_SPAN_SECONDS = 300;

const hourAndMinute = (seconds: number): string => new Date(seconds * 1000).toISOString().slice(11, 16);

type Options = Omit<uPlot.Options, "width" | "height">;

interface Look {
  readonly em: number;
  readonly axis: uPlot.Axis;
  readonly common: Pick<Options, "cursor" | "legend">;
  colour(variable: string): string;
}

/** What all plots share. The legend goes into the caption before the frame. */
export function lookOf(frame: HTMLElement): Look {
  const style = getComputedStyle(frame);
  const colour = (name: string): string => style.getPropertyValue(name);
  const em = Number.parseFloat(style.fontSize);
  const axis: uPlot.Axis = {
    stroke: colour("--muted"),
    font: `${Math.round(em * 0.85)}px ${style.fontFamily}`,
    grid: { stroke: colour("--line"), width: 1 },
    ticks: { show: false },
  };
  const common: Look["common"] = {
    cursor: { y: false, drag: { x: false, y: false } },
    legend: { mount: (_, legend) => frame.previousElementSibling?.append(legend) },
  };
  return { em, axis, common, colour };
}

function optionsFor(frame: HTMLElement, { lines, spanSeconds }: ChartProps): Options {
  const { em, axis, common, colour } = lookOf(frame);
  return {
    ...common,
    scales: {
      // Plain numbers, because uPlot would put the ticks of a time scale on local hours.
      x: {
        time: false,
        range: (_, first, last) => [Math.max(last - spanSeconds, Math.min(first, last - LEAST_SPAN_SECONDS)), last],
      },
      y: { range: (_, _least, most) => [0, Math.max(4, (most ?? 0) * 1.1)] },
    },
    axes: [
      {
        ...axis,
        size: em * 2,
        space: em * 4.5,
        incrs: [60, 120, 300, 600, 1800, 3600, 10_800, 21_600],
        values: (_, ticks) => ticks.map(hourAndMinute),
      },
      {
        ...axis,
        size: em * 4,
        space: em * 2.2,
        values: (_, ticks) => ticks.map((tick) => (tick % 1 ? "" : figure(tick))),
      },
    ],
    series: [
      { label: "UTC", value: (_, seconds) => (seconds ? hourAndMinute(seconds) : "") },
      ...lines.map(
        (line): uPlot.Series => ({
          label: line.label,
          stroke: colour(line.colour),
          fill: line.isDashed ? undefined : `${colour(line.colour)}22`,
          dash: line.isDashed ? [5, 3] : undefined,
          width: 1.75,
          points: { show: false },
          value: (_, value) => (value === null ? "" : figure(Math.round(value))),
        }),
      ),
    ],
  };
}

/** Draws in the element that is given the ref, and afresh when any of `inputs` changes. */
export function usePlot(
  options: (frame: HTMLElement) => Options,
  data: uPlot.AlignedData,
  inputs: readonly unknown[],
): RefObject<HTMLDivElement | null> {
  const frame = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const isEmpty = data[0].length < 2;

  useEffect(() => {
    const element = frame.current;
    if (!element || isEmpty) return undefined;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const made = new uPlot({ ...options(element), ...size() }, data, element);
    const resizes = new ResizeObserver(() => made.setSize(size()));
    resizes.observe(element);
    plot.current = made;
    return () => {
      resizes.disconnect();
      made.destroy();
      plot.current = null;
    };
  }, [theme.value, language.value, isEmpty, ...inputs]);
  useEffect(() => plot.current?.setData(data), [data]);
  return frame;
}

export function Chart(props: ChartProps): VNode {
  const { title, data, spanSeconds } = props;
  const frame = usePlot((element) => optionsFor(element, props), data, [spanSeconds]);
  return (
    <figure class="chart">
      <figcaption>
        <span>{title}</span>
      </figcaption>
      <div ref={frame} class="plot" role="img" aria-label={title}>
        {data[0].length < 2 && <p class="muted">{words.chart.empty}</p>}
      </div>
    </figure>
  );
}
