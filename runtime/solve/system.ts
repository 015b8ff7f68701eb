/** A problem on one mesh. Whatever has not changed since the last time is not done again. */
import type { Cluster } from "../assembly/cluster.ts";
import { type Discretisation, type Reads, readsOf } from "../assembly/discretisation.ts";
import { estimateEntries, MatrixAssembler } from "../assembly/matrix/index.ts";
import { VectorAssembler } from "../assembly/vector.ts";
import type { Problem } from "../description.ts";
import type { SolveError } from "../errors.ts";
import {
  combination,
  createSystemSolver,
  type LinearSolution,
  multiply,
  prepareDirectSolver,
  type SparseMatrix,
  type SystemOptions,
  type SystemSolver,
  type SystemStructure,
} from "../linalg/index.ts";
import type { Heap } from "../platform/heap.ts";
import type { WorkerPool } from "../platform/pool.ts";
import { buildConstraints, type Constraints } from "../space/index.ts";
import { formulasOf, resolveCondition } from "./conditions.ts";
import { type Layout, layOut, structureOf } from "./layout.ts";
import { explainedFailure } from "./singular.ts";

/** How often a Jacobian and a residual were assembled. */
export interface Counts {
  jacobian: number;
  residual: number;
}

export interface SolverResources {
  /** A memory of its own, so that a factorisation has all that WebAssembly can address. */
  readonly heap: () => Heap;
  readonly counts: Counts;
}

function sameEntries(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

function sameButForData(a: Constraints, b: Constraints): boolean {
  const arrays = ({ freeIndex, ties }: Constraints) => [
    freeIndex,
    ties.unknowns,
    ties.starts,
    ties.masters,
    ties.weights,
  ];
  return a === b || arrays(a).every((array, index) => sameEntries(array, arrays(b)[index]));
}

/** Remembers a result until something that it read has changed. */
function cached<Result>(
  discretisation: Discretisation,
  reads: Reads,
  compute: () => Result,
): () => Result {
  let latest: { readonly stamp: string; readonly result: Result } | undefined;
  return () => {
    const stamp = discretisation.stamp(reads);
    if (latest?.stamp === stamp) return latest.result;
    latest = undefined;
    latest = { stamp, result: compute() };
    return latest.result;
  };
}

export class System {
  readonly discretisation: Discretisation;
  readonly problem: Problem;
  readonly layout: Layout;
  /** The part of the residual that holds no unknown. */
  readonly load: () => Float64Array;
  readonly constraints: () => Constraints;
  /** At the fields' present values. Each assembly gives a new object, with the same arrays. */
  readonly jacobian: () => SparseMatrix;
  readonly cluster: Cluster | undefined;
  private readonly rest: VectorAssembler | undefined;
  private readonly resources: SolverResources;
  private readonly follow: (field: string) => void;
  /** The threads that were started ahead of the solver. */
  private prepared: WorkerPool | undefined;
  private rightSide: Float64Array | undefined;
  private solver:
    | { readonly linear: SystemSolver; readonly constraints: Constraints; of?: SparseMatrix }
    | undefined;

  /** `follow` brings a computed field up to date. */
  constructor(
    discretisation: Discretisation,
    problem: Problem,
    resources: SolverResources,
    follow: (field: string) => void,
  ) {
    const { model, clock, threads } = discretisation.surroundings;
    const layout = layOut(discretisation, problem);
    this.discretisation = discretisation;
    this.problem = problem;
    this.layout = layout;
    this.resources = resources;
    this.follow = follow;
    // A projection is cheap, and is not what the user's PETSc options were chosen for.
    const isOwn = model.fields[layout.fields[0]].role === "declared";
    const cluster = isOwn ? discretisation.surroundings.cluster : undefined;
    this.cluster = cluster;
    if (cluster === undefined && (problem.options.solver ?? "direct") === "direct") {
      const entries = estimateEntries(discretisation, problem.jacobian);
      this.prepared = prepareDirectSolver(entries, { heap: resources.heap(), threads });
    }

    const load = new VectorAssembler(discretisation, problem.load, layout.rows, cluster);
    this.load = cached(discretisation, readsOf(model, problem.load), () => {
      const values = clock.time("residual", () => load.assemble());
      if (problem.residual === undefined) resources.counts.residual++;
      const fault = load.fault();
      if (fault !== undefined) throw fault;
      return this.inRowOrder(values);
    });

    const matrix = new MatrixAssembler(discretisation, problem.jacobian, layout, cluster);
    this.jacobian = cached(discretisation, readsOf(model, problem.jacobian), () => {
      const assembled = clock.time("jacobian", () => matrix.assemble());
      resources.counts.jacobian++;
      const fault = matrix.fault();
      if (fault !== undefined) throw fault;
      return { ...assembled };
    });

    this.rest =
      problem.residual &&
      new VectorAssembler(discretisation, problem.residual, layout.rows, cluster);
    this.constraints = cached(discretisation, readsOf(model, formulasOf(problem.conditions)), () =>
      clock.time("setup", () => {
        const conditions = problem.conditions.flatMap((one) =>
          resolveCondition(discretisation, one, layout.fields),
        );
        const spaces = layout.fields.map((name) => discretisation.field(name).space);
        return buildConstraints(discretisation.mesh, spaces, conditions);
      }),
    );
  }

  /** The coefficients of all the unknowns. */
  values(): Float64Array {
    const { size, starts } = this.layout.columns;
    const values = new Float64Array(size);
    for (const [name, start] of starts) values.set(this.discretisation.field(name).values, start);
    return values;
  }

  store(values: Float64Array): void {
    for (const [name, start] of this.layout.columns.starts) {
      const state = this.discretisation.field(name);
      state.values.set(values.subarray(start, start + state.values.length));
      state.version++;
    }
    for (const name of this.problem.followers ?? []) this.follow(name);
  }

  /** At the fields' present values. It may not be finite: `residualFault` then says why. */
  residual(into: Float64Array = new Float64Array(this.layout.rows.size)): Float64Array {
    const { rest } = this;
    const load = this.load();
    const { clock } = this.discretisation.surroundings;
    if (rest !== undefined) this.resources.counts.residual++;
    const varying = rest
      ? this.inRowOrder(clock.time("residual", () => rest.assemble()))
      : multiply(this.jacobian(), this.values());
    return combination(load, 1, varying, into);
  }

  residualFault(): SolveError | undefined {
    return this.rest?.fault();
  }

  structure(): SystemStructure {
    return {
      ...structureOf(this.discretisation, this.problem, this.layout),
      constraints: this.constraints(),
    };
  }

  /** Solves Jacobian × step = −residual, where constrained unknowns move by `prescribed`. */
  step(residual: Float64Array, prescribed: Float64Array, tolerance?: number): LinearSolution {
    const matrix = this.jacobian();
    return this.explaining(() => {
      const solver = this.solverFor(matrix);
      if (solver.of !== matrix) solver.linear.update(matrix.values);
      solver.of = matrix;
      this.rightSide ??= new Float64Array(residual.length);
      const { rightSide } = this;
      // A cluster's solver adds up the processes' right sides, and each has the whole residual.
      const sign = (this.cluster?.rank ?? 0) === 0 ? -1 : 0;
      for (let row = 0; row < residual.length; row++) rightSide[row] = sign * residual[row];
      return solver.linear.solve(rightSide, prescribed, tolerance);
    });
  }

  /** Times linear algebra, and puts its failures in the form's terms. */
  explaining<Result>(work: () => Result): Result {
    try {
      return this.discretisation.surroundings.clock.time("solve", work);
    } catch (error) {
      throw explainedFailure(this.discretisation, this.problem, this.layout, error);
    }
  }

  /** The basis functions of the fields solved for, without locals or multipliers of ours. */
  get unknowns(): number {
    const own = this.layout.stretches.filter(({ kind }) => kind === "field");
    return own.reduce((count, { first, end }) => count + end - first, 0);
  }

  get factorisedUnknowns(): number {
    return this.solver?.linear.factorisedUnknowns ?? 0;
  }

  /** Gives up the factorisation; a later step makes it again. */
  release(): void {
    this.solver?.linear.release();
    this.prepared?.release();
    this.solver = undefined;
    this.prepared = undefined;
  }

  private solverFor(matrix: SparseMatrix): NonNullable<System["solver"]> {
    const constraints = this.constraints();
    if (this.solver !== undefined && sameButForData(this.solver.constraints, constraints))
      return this.solver;
    this.solver?.linear.release();
    this.solver = undefined;
    const { threads } = this.discretisation.surroundings;
    const options = {
      heap: this.resources.heap(),
      threads,
      method: this.problem.options.solver ?? "direct",
      external: this.externalSolver(),
    };
    this.solver = { linear: createSystemSolver(matrix, this.structure(), options), constraints };
    return this.solver;
  }

  /** Each multiplier joins the field split of the last field. */
  private externalSolver(): SystemOptions["external"] {
    const { cluster, discretisation, layout } = this;
    const fields = layout.fields.map((name) => discretisation.field(name).description);
    const last = fields.findLast(({ role }) => role === "declared") ?? fields[0];
    const names = fields.map((field) => (field.role === "declared" ? field : last).label);
    return cluster && ((pattern, hints) => cluster.createSolver(pattern, hints, names));
  }

  private inRowOrder(values: Float64Array): Float64Array {
    const { rowOrder } = this.layout;
    if (rowOrder === undefined) return values;
    const ordered = new Float64Array(values.length);
    for (let row = 0; row < values.length; row++) ordered[rowOrder[row]] = values[row];
    return ordered;
  }
}
