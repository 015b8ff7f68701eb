/** `weakform run` */
import { host } from "#host";
import type { Cluster } from "../../../runtime/assembly/cluster.ts";
import type { Backend } from "../../../runtime/assembly/driver/index.ts";
import { InputError, WeakformError } from "../../../runtime/errors.ts";
import { joinPath } from "../../../runtime/io/path.ts";
import type { Files, Settings } from "../../check/index.ts";
import { hostFiles, requireRunnable } from "../../files.ts";
import { type CompiledForm, runForm } from "../../pipeline.ts";
import { computesNothing } from "../../program/program.ts";
import { reportOf, resultTables } from "../../report/contents.ts";
import { tableLatex } from "../../report/latex/document.ts";
import { loadForm } from "../load.ts";
import { onPetsc, type ParallelFlags, requireDistributable } from "../parallel.ts";
import { csvTable, printRuns, type Run } from "../results.ts";
import { sweepOf } from "../settings.ts";
import { printCsv } from "../table.ts";
import { print, printDiagnostic, showProgress } from "../terminal.ts";

export interface RunFlags extends ParallelFlags {
  readonly solver?: "embedded" | "petsc";
  readonly set?: readonly string[];
  readonly json?: boolean;
  readonly csv?: string;
  readonly latex?: boolean;
  readonly report?: string;
  readonly out: string;
  readonly threads?: string;
  readonly backend?: Backend;
}

const MOST_THREADS = 256;

function threadCount(flag: string | undefined): number {
  if (flag === undefined) return host.usualThreads();
  const threads = Number(flag);
  if (Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS) return threads;
  throw new InputError(`--threads needs a whole number from 1 to ${MOST_THREADS}, not ${flag}`);
}

/** Whether the kernels are right for other settings: a string may name a mesh of other cells. */
function serves(form: CompiledForm, settings: Settings, changed: readonly string[]): boolean {
  const { params } = form.model;
  const structural = params.filter(
    ({ fixed, fallback }) => fixed !== undefined || typeof fallback === "string",
  );
  // A default that is worked out from other params may change with any of them.
  const follows = structural.some(
    ({ name, fallback }) => typeof fallback === "function" && !(name in settings),
  );
  return !follows && !structural.some(({ name }) => changed.includes(name));
}

/** Each run of a sweep writes its files to a folder of its own. */
function folderFor(out: string, settings: Settings, swept: readonly string[]): string {
  const name = swept.map((param) => `${param}=${settings[param]}`).join(",");
  return name === "" ? out : joinPath(out, name.replace(/[^\p{L}\p{N}=,.+-]/gu, "_"));
}

/** Files whose time for reading meshes is counted, so that it is not taken for compiling. */
function timedFiles(): Files & { meshSeconds: number } {
  const files = hostFiles();
  const timed = {
    ...files,
    meshSeconds: 0,
    readMesh(path: string) {
      const start = performance.now();
      const mesh = files.readMesh(path);
      timed.meshSeconds += (performance.now() - start) / 1000;
      return mesh;
    },
  };
  return timed;
}

async function runSweep(file: string, flags: RunFlags, cluster?: Cluster): Promise<void> {
  requireRunnable(file);
  const speaks = (cluster?.rank ?? 0) === 0;
  if (flags.report !== undefined && !/\.html?$/i.test(flags.report))
    throw new InputError(`--report writes a web page, so end ${flags.report} in .html`);
  const sweep = sweepOf(flags.set);
  const swept = Object.keys(sweep[0]).filter((name) =>
    sweep.some((one) => one[name] !== sweep[0][name]),
  );
  const options = {
    backend: flags.backend,
    threads: threadCount(flags.threads ?? ((cluster?.size ?? 1) > 1 ? "1" : undefined)),
    onProgress: speaks ? showProgress : undefined,
    cluster,
  };
  const files = timedFiles();
  const runs: Run[] = [];
  let form: CompiledForm | undefined;
  for (const settings of sweep) {
    const start = performance.now();
    const elapsed = (): number => (performance.now() - start) / 1000;
    const changed = swept.filter((name) => settings[name] !== form?.settings[name]);
    files.meshSeconds = 0;
    if (form === undefined || !serves(form, settings, changed))
      form = loadForm(file, settings, files);
    if (computesNothing(form.checked.program)) {
      throw new InputError(
        `${file} holds nothing to run; give it a mesh and a \`solve\`, or run a form that imports it`,
      );
    }
    if (cluster !== undefined) requireDistributable(form);
    const reading = files.meshSeconds;
    const compile = elapsed() - reading;
    const simulation = await runForm(form, settings, {
      ...options,
      out: folderFor(flags.out, settings, swept),
      onWarning: (warning) => speaks && printDiagnostic({ severity: "warning", ...warning }),
    }).catch((error: unknown) => {
      if (error instanceof WeakformError && swept.length > 0) {
        const values = swept.map((name) => `${name} = ${settings[name]}`).join(", ");
        error.message += `\nThis was in the run with ${values}`;
      }
      throw error;
    });
    const summary = simulation.summary();
    const seconds = {
      compile,
      ...summary.seconds,
      mesh: summary.seconds.mesh + reading,
      total: elapsed(),
    };
    runs.push({ ...summary, dimension: form.model.signature.dimension, seconds });
    if (speaks && flags.report !== undefined && runs.length === sweep.length) {
      const { reportPage } = await import("../../report/page/index.ts");
      host.writeFile(flags.report, reportPage(reportOf(form, simulation, runs, swept)));
    }
  }
  if (!speaks) return;
  if (flags.csv !== undefined) host.writeFile(flags.csv, printCsv(csvTable(runs, swept)));
  if (flags.json) print(JSON.stringify({ runs }));
  else if (flags.latex) print(resultTables(runs, swept).map(tableLatex).join("\n\n"));
  else print(printRuns(runs, swept) + (flags.report ? `\nwrote ${flags.report}` : ""));
}

export async function run(file: string, flags: RunFlags): Promise<void> {
  const implied = flags.processes !== undefined || flags.petscOptions !== undefined;
  if (flags.solver === "embedded" && implied) {
    throw new InputError("--processes and --petsc-options need PETSc; leave out --solver embedded");
  }
  if (flags.solver !== "petsc" && !implied) return runSweep(file, flags);
  const check = (): void => requireDistributable(loadForm(file, sweepOf(flags.set)[0]));
  return onPetsc(flags, check, (cluster) => runSweep(file, flags, cluster));
}
