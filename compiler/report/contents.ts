/** Gathers what a report shows, as plain data that `page/` lays out. */
import { host } from "#host";
import { scenesOfFields } from "../../runtime/plot/plotter.ts";
import type { Scene } from "../../runtime/plot/scene.ts";
import type { Simulation } from "../../runtime/solve/simulation.ts";
import { historyTable, type Run, sweepTable } from "../cli/results.ts";
import type { Table } from "../cli/table.ts";
import type { CompiledForm } from "../pipeline.ts";
import { type CaptionedChart, newtonCharts, resultCharts, settingsOf } from "./charts.ts";
import { type TypesetProblem, typesetProblems } from "./latex/problems.ts";

export interface CaptionedTable extends Table {
  readonly caption: string;
}

export interface Results {
  readonly tables: readonly CaptionedTable[];
  readonly charts: readonly CaptionedChart[];
  readonly newton: readonly CaptionedChart[];
  readonly timings: CaptionedTable;
  readonly warnings: readonly string[];
}

export interface Pictures {
  /** What the form's `plot` statements wrote. */
  readonly files: readonly { readonly name: string; readonly content: Uint8Array }[];
  readonly fields: readonly Scene[];
}

export interface Report {
  readonly title: string;
  readonly summary: string;
  readonly params: Readonly<Record<string, number | string>>;
  readonly problems: readonly TypesetProblem[];
  readonly pictures: Pictures;
  readonly results: Results;
  readonly sources: readonly (readonly [string, string])[];
}

const MOST_PICTURES = 12;

function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function resultTables(runs: readonly Run[], swept: readonly string[]): CaptionedTable[] {
  const reports = { headings: ["report", "value"], rows: Object.entries(runs[0].reports) };
  const histories = runs.map((run) => {
    const settings = settingsOf(run, swept);
    return { caption: `History${settings && ` for ${settings}`}`, ...historyTable(run) };
  });
  const tables = [{ caption: "", ...(runs.length > 1 ? sweepTable(runs, swept) : reports) }];
  return [...tables, ...histories].filter(({ rows }) => rows.length > 0);
}

function timingTable(runs: readonly Run[], swept: readonly string[]): CaptionedTable {
  const [{ backend, threads, seconds }] = runs;
  const kernels = backend === "wasm" ? "WebAssembly" : "TypeScript";
  return {
    caption: `Seconds, with ${kernels} kernels on ${threads} ${threads === 1 ? "thread" : "threads"}`,
    headings: [...swept, ...Object.keys(seconds)],
    rows: runs.map((run) => [
      ...swept.map((name) => run.params[name]),
      ...Object.values(run.seconds).map((time) => time.toFixed(3)),
    ]),
  };
}

export function resultsOf(runs: readonly Run[], swept: readonly string[]): Results {
  const warnings = runs
    .flatMap((run) => run.warnings)
    .map(
      ({ message, place }) => (place ? `${baseName(place.file)}:${place.line}: ` : "") + message,
    );
  return {
    tables: resultTables(runs, swept),
    charts: resultCharts(runs, swept),
    newton: newtonCharts(runs, swept),
    timings: timingTable(runs, swept),
    warnings: [...new Set(warnings)],
  };
}

export function picturesOf(simulation: Simulation, edges = false): Pictures {
  const { files, cells } = simulation.summary();
  const plotted = files.filter((path) => /\.(png|svg)$/i.test(path)).slice(-MOST_PICTURES);
  return {
    files: plotted.map((path) => ({ name: baseName(path), content: host.readFile(path) })),
    fields: cells === 0 ? [] : scenesOfFields(simulation.workspace, edges, MOST_PICTURES),
  };
}

/** The form and the simulation are those of the last run. */
export function reportOf(
  form: CompiledForm,
  simulation: Simulation,
  runs: readonly Run[],
  swept: readonly string[],
): Report {
  const { cells, unknowns, params } = runs[runs.length - 1];
  const size = `${cells.toLocaleString("en")} cells, ${unknowns.toLocaleString("en")} unknowns`;
  return {
    title: baseName(form.file),
    summary: runs.length > 1 ? `${runs.length} runs. The last, pictured below, has ${size}` : size,
    params,
    problems: typesetProblems(form.checked),
    pictures: picturesOf(simulation),
    results: resultsOf(runs, swept),
    sources: [...form.sources].map(([path, text]) => [baseName(path), text]),
  };
}
