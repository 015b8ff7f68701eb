/** One run of a form. Each statement of the form is a call of one of its methods. */
import { Clock, type Phase } from "../assembly/clock.ts";
import type { Cluster } from "../assembly/cluster.ts";
import { type Backend, defaultBackend, stopWorkers } from "../assembly/driver/index.ts";
import type {
  Assignment,
  Formula,
  Integral,
  MeshDescription,
  Model,
  Output,
  Problem,
  Refinement,
  Spectrum,
} from "../description.ts";
import { InputError, type Place, placed } from "../errors.ts";
import { joinPath } from "../io/path.ts";
import { readMesh } from "../io/read-mesh.ts";
import type { Mesh } from "../mesh/index.ts";
import { Heap } from "../platform/heap.ts";
import { type Plot, Plotter, sceneOf } from "../plot/plotter.ts";
import { refine } from "./adapt.ts";
import { buildMesh, requireSignature } from "./build-mesh.ts";
import { assign } from "./conditions.ts";
import { History, type Row, stepCount } from "./history.ts";
import { extreme, total, valueAt } from "./measure.ts";
import { type Convergence, newton, solveLinear } from "./newton.ts";
import { type ParamSettings, ParamValues } from "./params.ts";
import { Saver } from "./save.ts";
import { eigenvaluesOf } from "./spectrum.ts";
import type { Counts, System } from "./system.ts";
import { type RunContext, Workspace } from "./workspace.ts";

export interface Progress {
  /** The variables of the loops that are running. */
  readonly variables: Readonly<Row>;
  readonly unknowns: number;
  /** Newton steps taken so far in the present solve, and the residual's norm after the last. */
  readonly iteration: number;
  readonly residual?: number;
}

export interface Warning {
  readonly message: string;
  readonly place: Place | undefined;
}

export interface RunOptions {
  /** Takes the place of the form's own mesh. */
  readonly mesh?: Mesh;
  /** Where the form file lies, for the files that it reads. By default the working directory. */
  readonly folder?: string;
  /** Where files are written. By default `out`. */
  readonly out?: string;
  readonly backend?: Backend;
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (warning: Warning) => void;
  /** The processes that share the run. */
  readonly cluster?: Cluster;
  readonly readMesh?: (path: string) => Mesh;
}

export interface SolveRecord extends Convergence {
  readonly unknowns: number;
  /** The unknowns left for the global solver, after conditions and condensation. */
  readonly factorised: number;
}

export interface RunSummary {
  readonly params: Readonly<Record<string, number | string>>;
  readonly cells: number;
  readonly unknowns: number;
  readonly backend: Backend;
  readonly threads: number;
  readonly reports: Readonly<Row>;
  readonly history: readonly Readonly<Row>[];
  readonly solves: readonly SolveRecord[];
  readonly seconds: Readonly<Record<Phase, number>>;
  readonly counts: Readonly<Counts>;
  readonly files: readonly string[];
  readonly warnings: readonly Warning[];
}

/** How long a run may keep the event loop waiting, when someone may want to cancel it. */
const PAUSE_EVERY_MS = 50;

export class Simulation {
  /** Params, loop variables and results. Kernels read them from here. */
  readonly numbers: Record<string, number>;
  private readonly context: RunContext;
  private readonly options: RunOptions;
  private readonly history = new History();
  private readonly saver = new Saver();
  private readonly plotter = new Plotter();
  private readonly solves: SolveRecord[] = [];
  private readonly warnings = new Map<string, Warning>();
  private current: Workspace | undefined;
  private time: number | undefined;
  private pausedAt = performance.now();

  constructor(model: Model, settings: ParamSettings = {}, options: RunOptions = {}) {
    const params = new ParamValues(model.params, settings, options.folder ?? ".");
    let solverHeap: Heap | undefined;
    function heap(): Heap {
      solverHeap ??= new Heap();
      return solverHeap;
    }
    this.options = options;
    this.numbers = Object.assign(params.numbers, { unknowns: 0, newton_steps: 0 });
    this.context = {
      model,
      params,
      numbers: this.numbers,
      heap: new Heap(),
      backend: options.backend ?? defaultBackend(),
      threads: options.threads ?? 1,
      cluster: options.cluster,
      clock: new Clock(),
      warn: (message, place) => this.warn({ message, place }),
      solver: { heap, counts: { jacobian: 0, residual: 0 } },
    };
  }

  get workspace(): Workspace {
    if (this.current === undefined) throw new InputError("the form has no mesh");
    return this.current;
  }

  useMesh(description: MeshDescription, place?: Place): void {
    this.act("mesh", place, () => {
      const context = { ...this.context, readMesh: this.options.readMesh ?? readMesh };
      const mesh = this.options.mesh ?? buildMesh(description, context);
      requireSignature(mesh, this.context.model.signature);
      this.current = new Workspace(this.context, mesh);
    });
  }

  set(assignment: Assignment): void {
    this.reading("setup", assignment.value, () =>
      assign(this.workspace.discretisation, assignment),
    );
  }

  copy(from: string, to: string): void {
    const [source, target] = [from, to].map((name) => this.workspace.discretisation.field(name));
    // An unchanged copy keeps its version, and with it any factorisation that reads it.
    if (source.values.every((value, index) => value === target.values[index])) return;
    target.values.set(source.values);
    target.version++;
  }

  async solve(problem: Problem): Promise<void> {
    const system = this.act("setup", problem.place, () => this.workspace.system(problem));
    const { unknowns } = system;
    await this.pause({ unknowns, iteration: 0 });
    const convergence = problem.residual
      ? await this.iterate(system)
      : this.act("solve", problem.place, () => solveLinear(system));
    this.solves.push({ unknowns, ...convergence, factorised: system.factorisedUnknowns });
    Object.assign(this.numbers, { unknowns, newton_steps: convergence.iterations });
    if (!this.history.inLoop) system.release();
  }

  spectrum(spectrum: Spectrum): void {
    const { problem, mass, results } = spectrum;
    const values = this.act("setup", problem.place, () => {
      const system = this.workspace.system(problem);
      this.workspace.prepare(mass);
      this.numbers.unknowns = system.unknowns;
      return eigenvaluesOf(system, spectrum, this.context);
    });
    for (const [index, name] of results.entries())
      this.numbers[name] = values[index] ?? Number.POSITIVE_INFINITY;
  }

  integrate(integrals: readonly Integral[]): number {
    return this.act("report", integrals[0]?.place, () => this.workspace.integrate(integrals));
  }

  /** Gives each cell or facet of `field` its share of the integrals. */
  tally(field: string, integrals: readonly Integral[]): void {
    this.act("report", integrals[0]?.place, () => this.workspace.tally(field, integrals));
  }

  maximum(formula: Formula): number {
    return this.reading("report", formula, () =>
      extreme(this.workspace.discretisation, formula, 1),
    );
  }

  minimum(formula: Formula): number {
    return this.reading("report", formula, () =>
      extreme(this.workspace.discretisation, formula, -1),
    );
  }

  total(formula: Formula): number {
    return this.reading("report", formula, () => total(this.workspace.discretisation, formula));
  }

  at(formula: Formula, point: readonly number[]): number[] {
    return [
      ...this.reading("report", formula, () =>
        valueAt(this.workspace.discretisation, formula, point),
      ),
    ];
  }

  dofs(fields: readonly string[]): number {
    return fields.reduce(
      (count, name) => count + this.workspace.discretisation.field(name).space.size,
      0,
    );
  }

  assert(holds: boolean, message: string, place?: Place): void {
    this.act("report", place, () => {
      if (!holds) throw new InputError(message);
    });
  }

  report(name: string, value: number, place?: Place): void {
    this.act("report", place, () => this.history.report(name, value));
  }

  save({ path, items }: Output): void {
    const formulas = items.map(({ formula }) => formula);
    this.act("report", formulas[0].place, () => {
      this.workspace.prepare(formulas);
      const file = joinPath(this.options.out ?? "out", this.context.params.text(path));
      this.saver.save(this.workspace.discretisation, items, file, this.time);
    });
  }

  async plot(plot: Plot, place?: Place): Promise<void> {
    if ((this.context.cluster?.rank ?? 0) > 0) return;
    const file = joinPath(this.options.out ?? "out", this.context.params.text(plot.path));
    const write = await this.plotter.writer();
    this.act("report", place, () => write(sceneOf(this.workspace, plot), file));
  }

  /** Yields each time from `start + size` to `end`. */
  *steps(
    label: string,
    start: number,
    end: number,
    size: number,
    place?: Place,
  ): Generator<number> {
    const count = this.act("setup", place, () => stepCount(start, end, size));
    for (let step = 1; step <= count; step++) {
      this.time = step === count ? end : start + (step * (end - start)) / count;
      yield* this.passWith(label, this.time);
    }
  }

  *each(label: string, values: readonly number[]): Generator<number> {
    for (const value of values) yield* this.passWith(label, value);
  }

  /** Yields 1, 2, 3, … until the caller leaves; reaching the limit is an error. */
  sweeps(label: string, limit: number, place?: Place): Generator<number> {
    return this.history.passesUntil(limit, place, (count) => this.passWith(label, count));
  }

  /** Like `sweeps`, with the mesh's size in place of a counter in the history. */
  refinements(limit: number, place?: Place): Generator<number> {
    return this.history.passesUntil(limit, place, (count) => {
      return this.history.pass(count, () => ({
        cells: this.sizes.cells,
        unknowns: this.sizes.unknowns,
      }));
    });
  }

  /** Returns `holds`, noting what was compared in case the loop fails. */
  until(holds: boolean, compared: readonly number[]): boolean {
    this.history.noteTest(compared);
    return holds;
  }

  refine(refinement: Refinement): void {
    this.history.fixVariables();
    this.current = this.reading("mesh", refinement.marking, () =>
      refine(this.context, this.workspace, refinement),
    );
  }

  /** Stops the workers and frees the factorisations. The fields stay, and can still be used. */
  rest(): void {
    this.current?.releaseSolvers();
    stopWorkers(this.context.heap);
  }

  summary(): RunSummary {
    const { params, backend, threads, clock, solver } = this.context;
    return {
      params: { ...params.values },
      ...this.sizes,
      backend,
      threads,
      reports: { ...this.history.reports },
      history: this.history.rows,
      solves: this.solves,
      seconds: { ...clock.seconds },
      counts: { ...solver.counts },
      files: [...this.saver.written, ...this.plotter.written],
      warnings: [...this.warnings.values()],
    };
  }

  private get sizes(): { cells: number; unknowns: number } {
    return {
      cells: this.current?.discretisation.mesh.cellCount ?? 0,
      unknowns: this.numbers.unknowns,
    };
  }

  private passWith(label: string, value: number): Generator<number> {
    this.options.signal?.throwIfAborted();
    return this.history.pass(value, () => ({ [label]: value }));
  }

  private async iterate(system: System): Promise<Convergence> {
    const { place } = system.problem;
    // Locals start from the values that the unknowns give them.
    const locals = system.layout.stretches.flatMap(({ kind, columns }) =>
      kind === "local" ? columns : [],
    );
    for (const name of locals) this.act("setup", place, () => this.workspace.refresh(name));
    const steps = newton(system);
    for (let iteration = 1; ; iteration++) {
      const next = this.act("solve", place, () => steps.next());
      if (next.done) return next.value;
      await this.pause({ unknowns: system.unknowns, iteration, residual: next.value });
    }
  }

  private async pause(progress: Omit<Progress, "variables">): Promise<void> {
    const { onProgress, signal } = this.options;
    onProgress?.({ variables: this.history.variables, ...progress });
    if (signal !== undefined && performance.now() - this.pausedAt > PAUSE_EVERY_MS) {
      await new Promise((resume) => setTimeout(resume, 0));
      this.pausedAt = performance.now();
    }
    signal?.throwIfAborted();
  }

  private act<Result>(phase: Phase, place: Place | undefined, work: () => Result): Result {
    try {
      return this.context.clock.time(phase, work);
    } catch (error) {
      this.history.locate(error);
      throw placed(error, place);
    }
  }

  private reading<Result>(phase: Phase, formula: Formula, work: () => Result): Result {
    return this.act(phase, formula.place, () => {
      this.workspace.prepare([formula]);
      return work();
    });
  }

  private warn(warning: Warning): void {
    const key = JSON.stringify(warning);
    if (!this.warnings.has(key)) this.options.onWarning?.(warning);
    this.warnings.set(key, warning);
  }
}
