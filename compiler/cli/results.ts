/** Lays out the results of runs, with the orders of convergence that they show. */
import type { Progress, RunSummary } from "../../runtime/solve/simulation.ts";
import { type Cell, printNumber, printTable, type Table } from "./table.ts";

export interface Run extends Omit<RunSummary, "seconds"> {
  readonly dimension: number;
  readonly seconds: RunSummary["seconds"] & { readonly compile: number; readonly total: number };
}

type Row = Readonly<Record<string, number | string>>;

function namesIn(rows: readonly Row[]): string[] {
  return [...new Set(rows.flatMap(Object.keys))];
}

/** The p in error ∝ hᵖ, where `shrinkage` is the earlier h over the later. */
function order(earlier: Cell, later: Cell, shrinkage: number | undefined): string | undefined {
  if (typeof earlier !== "number" || typeof later !== "number" || shrinkage === undefined)
    return undefined;
  const observed = Math.log(earlier / later) / Math.log(shrinkage);
  return Number.isFinite(observed) ? observed.toFixed(2) : undefined;
}

/** For each row, the earlier one to compare it with, and by what factor h has shrunk since. */
type Comparisons = readonly ({ readonly with: number; readonly shrinkage: number } | undefined)[];

function withOrders(
  rows: readonly Row[],
  leading: readonly string[],
  comparisons: Comparisons,
): Table {
  const compared = comparisons.some((comparison) => comparison !== undefined);
  const columns = namesIn(rows).flatMap((name) => {
    const values: Cell[] = rows.map((row) => row[name]);
    const counts = values.every((value) => value === undefined || Number.isInteger(value));
    if (!compared || counts || leading.includes(name)) return [{ heading: name, values }];
    const orders = comparisons.map(
      (one, index) => one && order(values[one.with], values[index], one.shrinkage),
    );
    return [
      { heading: name, values },
      { heading: "order", values: orders },
    ];
  });
  return {
    headings: columns.map(({ heading }) => heading),
    rows: rows.map((_, index) => columns.map(({ values }) => values[index])),
  };
}

/** A run is compared with the latest on another mesh that differs from it in one swept param. */
export function sweepTable(runs: readonly Run[], swept: readonly string[]): Table {
  const comparisons = runs.map((run, index) => {
    const earlier = runs.slice(0, index).findLastIndex((other) => {
      return (
        other.cells !== run.cells &&
        swept.filter((name) => other.params[name] !== run.params[name]).length === 1
      );
    });
    if (earlier < 0) return undefined;
    return { with: earlier, shrinkage: (run.cells / runs[earlier].cells) ** (1 / run.dimension) };
  });
  const rows = runs.map(({ params, unknowns, reports }) => {
    return {
      ...Object.fromEntries(swept.map((name) => [name, params[name]])),
      unknowns,
      ...reports,
    };
  });
  return withOrders(rows, [...swept, "unknowns"], comparisons);
}

/** In an adaptive run, h stands for unknowns^(-1/dimension). */
export function historyTable({ history, dimension }: Run): Table {
  const comparisons = history.map((row, index) => {
    const earlier = history[index - 1];
    if (row.cells === undefined || !(row.unknowns > earlier?.unknowns)) return undefined;
    return { with: index - 1, shrinkage: (row.unknowns / earlier.unknowns) ** (1 / dimension) };
  });
  return withOrders(history, ["cells", "unknowns"], comparisons);
}

/** One row for each pass of each run or, for a run without loops, for its reports. */
export function csvTable(runs: readonly Run[], swept: readonly string[]): Table {
  const rows = runs.flatMap(({ params, history, cells, unknowns, reports }) => {
    const settings = Object.fromEntries(swept.map((name) => [name, params[name]]));
    const own = history.length > 0 ? history : [{ cells, unknowns, ...reports }];
    return own.map((row) => ({ ...settings, ...row }));
  });
  return withOrders(rows, [], []);
}

export function summaryLine({ cells, unknowns, solves, seconds }: Run): string {
  const steps = solves.reduce((count, solve) => count + solve.iterations, 0);
  const work = `${steps} linear ${steps === 1 ? "solve" : "solves"}`;
  const size = `${cells.toLocaleString("en")} cells, ${unknowns.toLocaleString("en")} unknowns`;
  return `${size}, ${work}, ${seconds.total.toFixed(2)} s`;
}

function printReports(reports: Readonly<Record<string, number>>): string[] {
  const width = Math.max(...Object.keys(reports).map((name) => name.length));
  return Object.entries(reports).map(
    ([name, value]) => `${name.padEnd(width)} = ${printNumber(value)}`,
  );
}

export function printRuns(runs: readonly Run[], swept: readonly string[]): string {
  const histories = runs
    .filter((run) => run.history.length > 0)
    .map((run) => {
      const title = swept.map((name) => `${name} = ${run.params[name]}`).join(", ");
      return (title === "" ? "" : `${title}\n`) + printTable(historyTable(run));
    });
  const [first] = runs;
  const results =
    runs.length > 1
      ? [printTable(sweepTable(runs, swept))]
      : [summaryLine(first), ...printReports(first.reports)];
  const files = [...new Set(runs.flatMap((run) => run.files))].map((file) => `wrote ${file}`);
  return [...histories, [...results, ...files].join("\n")].join("\n\n");
}

export function progressLine({ variables, unknowns, iteration, residual }: Progress): string {
  return [
    ...Object.entries(variables).map(
      ([name, value]) => `${name} = ${Number(value.toPrecision(6))}`,
    ),
    `solving for ${unknowns.toLocaleString("en")} unknowns`,
    ...(residual === undefined
      ? []
      : [`Newton step ${iteration}, residual ${residual.toExponential(1)}`]),
  ].join(", ");
}
