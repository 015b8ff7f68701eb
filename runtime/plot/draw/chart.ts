/** Line charts: fields in 1D, histories and convergence. */
import { scaleLinear, scaleLog } from "d3-scale";
import { type Axis, flatAxes } from "./axes.ts";
import {
  type Box,
  type Colour,
  type Drawing,
  FAINT,
  LIFT,
  label,
  type Mark,
  type Path,
  stroke,
  TICK_SIZE,
} from "./drawing.ts";
import { fitted, textWidth } from "./text.ts";
import { type Interval, linearTicks, logTicks, opened } from "./ticks.ts";

export interface Series {
  /** A series with no name stays out of the legend. */
  readonly name: string;
  /** In the chart's own coordinates. */
  readonly path: Path;
  readonly dots: boolean;
}

export interface ChartAxis {
  readonly title: string;
  readonly log?: boolean;
  readonly whole?: boolean;
  readonly range?: readonly number[];
}

export interface Chart {
  readonly across: ChartAxis;
  readonly up: ChartAxis;
  readonly series: readonly Series[];
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const PALETTE: readonly Colour[] = [
  [0, 114, 178, 1],
  [213, 94, 0, 1],
  [0, 158, 115, 1],
  [204, 121, 167, 1],
  [230, 159, 0, 1],
  [86, 180, 233, 1],
  [40, 40, 40, 1],
];
const PADDING = 0.05;
const LEGEND_LINE = 18;
const LEGEND_WIDTH = 260;

function domainOf({ series }: Chart, { log, range }: ChartAxis, offset: number): Interval {
  if (range !== undefined) return [range[0], range[1]];
  let [least, most] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const { path } of series) {
    for (let index = offset; index < path.length; index += 2) {
      const value = log ? Math.log10(path[index]) : path[index];
      if (Number.isFinite(value)) [least, most] = [Math.min(least, value), Math.max(most, value)];
    }
  }
  const [low, high] = opened([least, most]);
  const ends = [low - PADDING * (high - low), high + PADDING * (high - low)];
  return log ? [10 ** ends[0], 10 ** ends[1]] : [ends[0], ends[1]];
}

function axisOf({ title, log, whole }: ChartAxis, domain: Interval, page: Interval): Axis {
  const count = Math.abs(page[1] - page[0]) / (page[1] > page[0] ? 64 : 40);
  const { ticks, note } = (log ? logTicks : linearTicks)(domain, count);
  const integers = ticks
    .filter(({ value }) => Number.isInteger(value))
    .map(({ value }) => ({ value, text: String(value) }));
  const scale = log ? scaleLog(domain, page) : scaleLinear(domain, page);
  const [low, high] = domain;
  const place = (value: number): number =>
    (log ? value > 0 : Number.isFinite(value))
      ? scale(Math.max(low, Math.min(high, value)))
      : Number.NaN;
  return { title, place, ...(whole ? { ticks: integers, note: "" } : { ticks, note }) };
}

function dotsAt(path: Path): Path {
  return path.flatMap((x, index) =>
    index % 2 === 0 ? [x, path[index + 1], x, path[index + 1], ...LIFT] : [],
  );
}

function seriesMarks(path: Path, dots: boolean, index: number): Mark[] {
  const colour = PALETTE[index % PALETTE.length];
  return [stroke(path, colour, 1.5), ...(dots ? [stroke(dotsAt(path), colour, 5)] : [])];
}

/** The legend stands to the right of the box. */
export function chartMarks(chart: Chart, box: Box): Mark[] {
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  const across = axisOf(chart.across, domainOf(chart, chart.across, 0), [box.x, right]);
  const up = axisOf(chart.up, domainOf(chart, chart.up, 1), [bottom, box.y]);
  const grid = [
    ...across.ticks.map(({ value }) => [across.place(value), box.y, across.place(value), bottom]),
    ...up.ticks.map(({ value }) => [box.x, up.place(value), right, up.place(value)]),
  ].flatMap((line) => [...line, ...LIFT]);
  const lines = chart.series.flatMap(({ name, path, dots }, index) => {
    const placed = path.map((value, at) => (at % 2 === 0 ? across : up).place(value));
    const y = box.y + 8 + index * LEGEND_LINE;
    const key = [
      ...seriesMarks([right + 12, y, right + 28, y], false, index),
      label(fitted(name, TICK_SIZE, LEGEND_WIDTH), [right + 34, y + 4], 0),
    ];
    return [...seriesMarks(placed, dots, index), ...(name === "" ? [] : key)];
  });
  return [stroke(grid, FAINT, 0.6), ...lines, ...flatAxes(box, across, up)];
}

export function drawChart(chart: Chart): Drawing {
  const box = { x: 78, y: 12, width: 330, height: 240 };
  const names = chart.series.map(({ name }) => textWidth(name, TICK_SIZE));
  const legend = Math.min(LEGEND_WIDTH, Math.max(0, ...names));
  return {
    width: box.x + box.width + (legend > 0 ? legend + 44 : 18),
    height: box.y + box.height + 44,
    scale: 1,
    marks: chartMarks(chart, box),
  };
}
