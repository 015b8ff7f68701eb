/** `run` over PETSc: starts the processes, and makes their failure one message. */
import { spawn } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Cluster } from "../../runtime/assembly/cluster.ts";
import { InputError, SolveError } from "../../runtime/errors.ts";
import {
  clusterOf,
  Library,
  ONE_MACHINE,
  World,
  wasLaunched,
} from "../../runtime/platform/node-petsc/index.ts";
import type { CompiledForm } from "../pipeline.ts";
import type { Step } from "../program/program.ts";
import { describeError, printError } from "./terminal.ts";

const MOST_PROCESSES = 100_000;
/** Names the file in which the first process to fail leaves its message. */
const FAILURE = "WEAKFORM_FAILURE_FILE";
/** Under another launcher, how long a process leaves to rank 0 to report the same failure. */
const PATIENCE_MS = 5000;
const INTERRUPTED = 130;

function refuseUndistributed(steps: readonly Step[]): void {
  const remedy = "use the embedded solver, without --solver petsc and --processes";
  for (const step of steps) {
    if (step.kind === "spectrum")
      throw new InputError(`\`spectrum\` does not run on PETSc; ${remedy}`, step.place);
    if (step.kind === "solve" && step.problem.groups.some(({ kind }) => kind === "local")) {
      throw new InputError(
        `these local operators cannot be solved inside kernels, so they do not run on PETSc; ${remedy}`,
        step.place,
      );
    }
    if ("body" in step) refuseUndistributed(step.body);
    if ("otherwise" in step) refuseUndistributed(step.otherwise);
  }
}

export function requireDistributable(form: CompiledForm): void {
  refuseUndistributed(form.checked.program);
}

function processCount(flag: string): number {
  const count = Number(flag);
  if (Number.isInteger(count) && count >= 1 && count <= MOST_PROCESSES) return count;
  throw new InputError(`--processes needs a whole number from 1 to ${MOST_PROCESSES}, not ${flag}`);
}

function launcherArguments(count: number): string[] {
  const own = process.argv.slice(1);
  // mpiexec reads these words even after the program's name.
  const reserved = own.find((word) => /^(:|--?(g?mca|am|tune))$/.test(word));
  if (reserved !== undefined)
    throw new InputError(`mpiexec would take "${reserved}" for its own; use another name`);
  const asRoot = process.getuid?.() === 0 ? ["--allow-run-as-root"] : [];
  return [
    ...asRoot,
    "--quiet",
    "--oversubscribe",
    "--bind-to",
    "none",
    "-n",
    String(count),
    process.execPath,
    ...own,
  ];
}

function exitOf(count: number, failureFile: string): Promise<number> {
  const env = { ...ONE_MACHINE, ...process.env, [FAILURE]: failureFile };
  // In a group of its own, mpiexec gets one signal, ours, and so ends the ranks in good order.
  const launcher = spawn("mpiexec", launcherArguments(count), {
    env,
    stdio: ["ignore", "inherit", "inherit"],
    detached: true,
  });
  let interrupted = false;
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      if (!interrupted) launcher.kill("SIGTERM");
      interrupted = true;
    });
  }
  return new Promise((resolve, reject) => {
    launcher.on("error", () =>
      reject(
        new InputError("mpiexec was not found; install it with `apt-get install openmpi-bin`"),
      ),
    );
    launcher.on("close", (code) => resolve(interrupted ? INTERRUPTED : (code ?? 1)));
  });
}

/** Runs this same command on several processes. */
async function launch(count: number): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "weakform-"));
  const failureFile = join(folder, "failure.json");
  try {
    const code = await exitOf(count, failureFile);
    if (code === 0) return;
    if (code === INTERRUPTED) {
      printError("interrupted: all the processes were ended");
      process.exitCode = INTERRUPTED;
    } else if (existsSync(failureFile)) {
      const failure: { message: string; code: number } = JSON.parse(
        readFileSync(failureFile, "utf8"),
      );
      printError(failure.message);
      process.exitCode = failure.code;
    } else {
      throw new SolveError(
        `one of the ${count} processes died (status ${code}), so all were ended; ` +
          "the usual cause is a lack of memory, for which use a coarser mesh or an iterative solver",
      );
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Leaves without finalising MPI, which makes the launcher end the other processes. */
async function abandon(error: unknown, rank: number): Promise<never> {
  const failure = describeError(error);
  const file = process.env[FAILURE];
  if (file === undefined) {
    if (rank > 0) await new Promise((resume) => setTimeout(resume, PATIENCE_MS));
    printError(failure.message);
  } else {
    const draft = `${file}.${process.pid}`;
    writeFileSync(draft, JSON.stringify(failure));
    renameSync(draft, file);
  }
  process.exit(failure.code);
}

export interface ParallelFlags {
  readonly processes?: string;
  readonly petscOptions?: string;
}

/** Does `work` on each process, after starting them if no launcher has. `check` may refuse first. */
export async function onPetsc(
  flags: ParallelFlags,
  check: () => void,
  work: (cluster: Cluster) => Promise<void>,
): Promise<void> {
  const count = processCount(flags.processes ?? "1");
  if (!wasLaunched()) {
    check();
    // Fails here, once, if PETSc is missing.
    new Library();
    if (count > 1) return launch(count);
  }
  let world: World | undefined;
  try {
    world = new World(flags.petscOptions ?? "");
    await work(clusterOf(world));
    const unused = world.rank === 0 ? world.unusedOptions() : [];
    if (unused.length > 0)
      printError(`warning: PETSc did not use ${unused.join(", ")}; check the spelling`);
    world.finish();
  } catch (error) {
    await abandon(error, world?.rank ?? 0);
  }
}
