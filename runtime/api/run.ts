/** Runs a form for a caller's program: its options going in, its result coming out. */
import { host } from "#host";
import type { Model, Problem } from "../description.ts";
import { InputError, type Place, placed, WeakformError } from "../errors.ts";
import type { Mesh } from "../mesh/index.ts";
import type { ParamSettings } from "../solve/params.ts";
import {
  type RunSummary,
  Simulation,
  type RunOptions as SimulationOptions,
  type Warning,
} from "../solve/simulation.ts";
import { type AnyFields, declaredFields, LiveField } from "./field.ts";
import { saveFields } from "./save.ts";
import { OpenSystem, type System } from "./system.ts";

export interface RunOptions<Fields = AnyFields> extends Omit<SimulationOptions, "readMesh"> {
  /** Takes the place of each `solve` statement. */
  readonly solve?: (system: System<Fields>) => void | Promise<void>;
}

export interface RunResult<Reports = Readonly<Record<string, number>>, Fields = AnyFields>
  extends Omit<RunSummary, "reports"> {
  readonly reports: Reports;
  readonly fields: Fields;
  /** The last one, if the form refines it. */
  readonly mesh: Mesh;
  /** Writes every field that lives on cells to one `.vtu` file. */
  save(path: string): void;
}

export interface Form {
  readonly model: Model;
  /** Where the form file lies, if it reads others. */
  readonly folder?: string;
}

type Statements = (simulation: Simulation, numbers: Record<string, number>) => Promise<void>;

function located(message: string, place: Place | undefined): string {
  return place === undefined ? message : `${place.file}:${place.line}:${place.column}: ${message}`;
}

/** A caller's program shows only the message or the stack, so both begin with the place. */
export function showPlace(error: unknown): unknown {
  if (!(error instanceof WeakformError)) return error;
  const { message, place, stack } = error;
  // It may come from another form, which was run by the caller's `solve`.
  if (message.startsWith(located("", place))) return error;
  error.message = located(message, place);
  error.stack = stack?.replace(message, () => error.message);
  return error;
}

function printWarning({ message, place }: Warning): void {
  console.warn(located(`warning: ${message}`, place));
}

export function checkedOptions(form: Form, options: RunOptions): SimulationOptions {
  const { threads = host.usualThreads(), backend, mesh } = options;
  if (!Number.isInteger(threads) || threads < 1) {
    throw new InputError(`\`threads\` needs a whole number, 1 or more, not ${threads}`);
  }
  if (backend !== undefined && backend !== "wasm" && backend !== "ts") {
    throw new InputError(`\`backend\` is "wasm" or "ts", not ${backend}`);
  }
  if (mesh !== undefined && !Array.isArray(mesh?.blocks)) {
    throw new InputError("`mesh` is not a mesh; make one with `readMesh(path)` or `meshFrom`");
  }
  const { folder = form.folder, onWarning = printWarning } = options;
  return { ...options, threads, folder, onWarning };
}

class CallersSimulation extends Simulation {
  readonly fields: Readonly<Record<string, LiveField>>;
  private readonly ownSolver: RunOptions["solve"];
  private stage: "running" | "resting" | "woken" = "running";

  constructor(form: Form, params: ParamSettings, options: RunOptions) {
    super(form.model, params, checkedOptions(form, options));
    this.ownSolver = options.solve;
    const fields = [...declaredFields(form.model)].map(([name, key]) => [
      name,
      new LiveField(name, key, () => this.workspace.discretisation),
    ]);
    this.fields = Object.fromEntries(fields);
  }

  override async solve(problem: Problem): Promise<void> {
    if (this.ownSolver === undefined) return super.solve(problem);
    try {
      const system = new OpenSystem(this, problem, () => super.solve(problem));
      Object.assign(this.numbers, { unknowns: system.dofCount, newton_steps: 0 });
      await this.ownSolver(system);
      this.numbers.newton_steps += system.jacobianCount;
    } catch (error) {
      throw placed(error, problem.place);
    }
  }

  /** Workers would keep the run's memory alive for as long as the caller's program. */
  end(): void {
    this.stage = "resting";
    this.rest();
  }

  /** A system that is used after the run starts workers again, until its caller yields. */
  wake(): void {
    if (this.stage !== "resting") return;
    this.stage = "woken";
    setTimeout(() => this.end(), 0);
  }

  result(): RunResult {
    const { fields } = this;
    const { mesh } = this.workspace.discretisation;
    const onCells = Object.values(fields).filter((field) => field.mesh === mesh);
    return { ...this.summary(), fields, mesh, save: (path) => saveFields(path, onCells) };
  }
}

/** The module declares its params, and which reports and fields its statements give. */
export function run<Reports, Fields>(
  form: Form,
  params: object | undefined,
  options: RunOptions<Fields> | undefined,
  statements: Statements,
): Promise<RunResult<Reports, Fields>>;
export async function run(
  form: Form,
  params: object = {},
  options: RunOptions = {},
  statements: Statements,
): Promise<RunResult> {
  let simulation: CallersSimulation | undefined;
  try {
    options.signal?.throwIfAborted();
    simulation = new CallersSimulation(form, { ...params }, options);
    await statements(simulation, simulation.numbers);
    return simulation.result();
  } catch (error) {
    throw showPlace(error);
  } finally {
    simulation?.end();
  }
}

/** Runs a form as far as its first `solve`. */
export async function prepare<Params, Fields>(
  runForm: (params: Params, options: RunOptions<Fields>) => Promise<unknown>,
  params: Params,
  options?: RunOptions<Fields>,
): Promise<System<Fields>> {
  let first: System<Fields> | undefined;
  function solve(system: System<Fields>): never {
    first = system;
    throw new Error("the run ends at its first `solve`");
  }
  try {
    await runForm(params, { ...options, solve });
  } catch (error) {
    if (first === undefined) throw error;
    return first;
  }
  throw new InputError("the form reached no `solve`, so it has no system; call `run` instead");
}
