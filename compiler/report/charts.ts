/** Chooses the charts that some runs call for: convergence, histories and Newton's method. */
import type { Chart, Series } from "../../runtime/plot/draw/index.ts";
import type { Run } from "../cli/results.ts";
import { groupBy } from "../group-by.ts";

export interface CaptionedChart extends Chart {
  readonly caption: string;
}

type Points = readonly (readonly [number, number])[];

const MOST_SERIES = 12;
const MOST_CHARTS = 12;
/** A longer series is a line without dots. */
const MOST_DOTS = 60;

function seriesOf(name: string, points: Points): Series {
  return { name, path: points.flat(), dots: points.length <= MOST_DOTS };
}

/** Of the least-squares line through the logarithms. */
export function slopeOf(points: Points): number {
  const logs = points.map((point) => point.map(Math.log));
  const mean = (value: (point: number[]) => number): number =>
    logs.reduce((sum, point) => sum + value(point), 0) / logs.length;
  const [x, y] = [mean(([u]) => u), mean(([, v]) => v)];
  return mean(([u, v]) => (u - x) * (v - y)) / mean(([u]) => (u - x) ** 2);
}

/** Counts, and numbers that are not all positive, have no place on logarithmic axes. */
function sloped(name: string, points: Points, fitted: number): Series[] {
  const positive = points.every(([x, y]) => x > 0 && y > 0);
  if (!positive || points.every(([, y]) => Number.isInteger(y))) return [];
  const slope = slopeOf(points.slice(-fitted));
  if (!Number.isFinite(slope)) return [];
  const text = Number(slope.toFixed(2)).toFixed(2).replace("-", "−");
  return [seriesOf(`${name}, slope ${text}`, points)];
}

function logLog(caption: string, title: string, series: readonly Series[]): CaptionedChart[] {
  const axes = { across: { title, log: true }, up: { title: "", log: true } };
  return series.length === 0 ? [] : [{ caption, ...axes, series: series.slice(0, MOST_SERIES) }];
}

export function settingsOf({ params }: Run, names: readonly string[]): string {
  return names.map((name) => `${name} = ${params[name]}`).join(", ");
}

function joined(...parts: readonly string[]): string {
  return parts.filter((part) => part !== "").join(", ");
}

/** Against the mesh size if a swept param changes it, and otherwise against the last swept number. */
function sweepCharts(runs: readonly Run[], swept: readonly string[]): CaptionedChart[] {
  const besides = (name: string): string[] => swept.filter((other) => other !== name);
  const linesAlong = (name: string): Run[][] =>
    groupBy(runs, (run) => settingsOf(run, besides(name)));
  const sizing = swept.findLast((name) =>
    linesAlong(name).some((line) => line.some(({ cells }) => cells !== line[0].cells)),
  );
  const along = sizing ?? swept.findLast((name) => typeof runs[0].params[name] === "number");
  if (along === undefined) return [];
  const place = (run: Run): number =>
    sizing === undefined ? Number(run.params[along]) : run.cells ** (-1 / run.dimension);
  const reports = Object.keys(runs[0].reports);
  const lines = linesAlong(along).flatMap((line) =>
    reports.map((report) => ({
      report,
      settings: settingsOf(line[0], besides(along)),
      points: line.map((run) => [place(run), run.reports[report]] as const),
    })),
  );
  const title = sizing === undefined ? along : "h";
  const caption = `Reports against ${sizing ? "h = cells^(−1/dimension)" : along}. Slopes are those between the last two runs.`;
  // With several lines for each report, each report gets a chart.
  return groupBy(lines, ({ report }) => (swept.length > 1 ? report : "")).flatMap((group) => {
    const series = group.flatMap((line) =>
      sloped(joined(line.report, line.settings), line.points, 2),
    );
    return logLog(caption, title, series);
  });
}

function historyCharts(runs: readonly Run[], swept: readonly string[]): CaptionedChart[] {
  const names = [...new Set(runs.flatMap(({ history }) => history.flatMap(Object.keys)))];
  const reports = names.filter((name) => runs.some((run) => name in run.reports));
  const pointsOf = ({ history }: Run, across: string, report: string): Points =>
    history
      .filter((row) => across in row && report in row)
      .map((row) => [row[across], row[report]]);
  if (names.includes("cells") && !reports.includes("cells")) {
    const series = runs.flatMap((run) =>
      reports.flatMap((report) => {
        const points = pointsOf(run, "unknowns", report);
        const fitted = Math.max(2, Math.ceil(points.length / 2));
        return sloped(joined(report, settingsOf(run, swept)), points, fitted);
      }),
    );
    return logLog("Adaptive passes. Slopes are fitted to the later half.", "unknowns", series);
  }
  const across = names.find((name) => !reports.includes(name)) ?? "";
  return reports.flatMap((report) => {
    const series = runs
      .slice(0, MOST_SERIES)
      .map((run) => seriesOf(settingsOf(run, swept), pointsOf(run, across, report)));
    if (series.every(({ path }) => path.length < 4)) return [];
    const caption = `${report} in each pass.`;
    return { caption, across: { title: across }, up: { title: report }, series };
  });
}

export function resultCharts(runs: readonly Run[], swept: readonly string[]): CaptionedChart[] {
  return [...sweepCharts(runs, swept), ...historyCharts(runs, swept)].slice(0, MOST_CHARTS);
}

export function newtonCharts(runs: readonly Run[], swept: readonly string[]): CaptionedChart[] {
  const all = runs.flatMap((run) =>
    run.solves.flatMap(({ history }, index) => {
      const name = joined(
        settingsOf(run, swept),
        run.solves.length > 1 ? `solve ${index + 1}` : "",
      );
      const points = history.map((residual, step) => [step, residual] as const);
      return history.length > 2 ? seriesOf(name, points) : [];
    }),
  );
  const series = all.slice(-MOST_SERIES / 2);
  if (series.length === 0) return [];
  const which =
    series.length < all.length ? `, for the last ${series.length} of ${all.length} solves` : "";
  const axes = { across: { title: "step", whole: true }, up: { title: "residual", log: true } };
  return [{ caption: `The residual's norm after each Newton step${which}.`, ...axes, series }];
}
