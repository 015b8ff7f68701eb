/** PETSc's KSP as one of our linear solvers. */
import { SolveError } from "../../errors.ts";
import {
  type LinearSolution,
  type LinearSolver,
  multiply,
  multiplyAbsolute,
  type SparseMatrix,
  type SparsePattern,
} from "../../linalg/index.ts";
import type { Handle } from "./library.ts";
import { DistributedMatrix } from "./matrix.ts";
import type { World } from "./world.ts";

const COPY_VALUES = 0;
const INSERT_VALUES = 1;
/** Where MUMPS counts the pivots that it took for zero. */
const NULL_PIVOTS = 28;
/** Whatever PETSc says, a solution with a larger relative residual is none. */
const WORST_RESIDUAL = 1e-3;

const SINGULAR =
  "the matrix is singular; look for a missing boundary condition or `mean(p) == 0`, " +
  "or run a coarse mesh without PETSc, which names the field that is left free";

export class PetscSolver implements LinearSolver {
  private readonly world: World;
  private readonly distributed: DistributedMatrix;
  private readonly krylov: Handle;
  private readonly preconditioner: Handle;
  private readonly rightSide: Handle;
  private readonly solution: Handle;
  private part: SparseMatrix;

  /** `splitOf` names each unknown's field split. */
  constructor(
    world: World,
    pattern: SparsePattern,
    splitOf: (unknown: number) => string,
    splits: readonly string[],
  ) {
    const { petsc, communicator } = world;
    this.world = world;
    this.part = { ...pattern, values: new Float64Array(0) };
    this.distributed = new DistributedMatrix(world, pattern);
    const { own, indices, handle } = this.distributed;
    const vector = (): Handle =>
      petsc.create("VecCreateMPI", "pii", communicator, own.length, pattern.rowCount);
    this.rightSide = vector();
    this.solution = vector();
    this.krylov = petsc.create("KSPCreate", "p", communicator);
    this.preconditioner = petsc.create("KSPGetPC", "p", this.krylov);
    petsc.call("KSPSetOperators", "ppp", this.krylov, handle, handle);
    petsc.call("PCSetFromOptions", "p", this.preconditioner);
    petsc.call("KSPSetType", "ps", this.krylov, this.isFactorisation() ? "preonly" : "fgmres");
    petsc.call("KSPSetFromOptions", "p", this.krylov);
    for (const name of splits) {
      const members = own
        .filter((unknown) => splitOf(unknown) === name)
        .map((unknown) => indices[unknown]);
      const set = petsc.create(
        "ISCreateGeneral",
        "pipi",
        communicator,
        members.length,
        members,
        COPY_VALUES,
      );
      petsc.call("PCFieldSplitSetIS", "psp", this.preconditioner, name, set);
      petsc.destroy("IS", set);
    }
  }

  update(values: Float64Array): void {
    this.part = { ...this.part, values };
    this.distributed.fill(values);
  }

  solve(part: Float64Array): LinearSolution {
    const { world, krylov } = this;
    const { petsc } = world;
    const { own, indices } = this.distributed;
    const rightSide = part.slice();
    world.reduce(rightSide, "sum");
    const places = own.map((unknown) => indices[unknown]);
    const entries = Float64Array.from(own, (unknown) => rightSide[unknown]);
    petsc.call("VecSetValues", "pippi", this.rightSide, own.length, places, entries, INSERT_VALUES);
    petsc.call("VecAssemblyBegin", "p", this.rightSide);
    petsc.call("VecAssemblyEnd", "p", this.rightSide);
    petsc.call("KSPSolve", "ppp", krylov, this.rightSide, this.solution);
    const iterations = petsc.integer("KSPGetIterationNumber", "p", krylov);
    this.requireConvergence(iterations);
    petsc.call("VecGetValues", "pipp", this.solution, own.length, places, entries);
    const values = new Float64Array(rightSide.length);
    for (const [index, unknown] of own.entries()) values[unknown] = entries[index];
    world.reduce(values, "sum");
    const residual = this.residualOf(values, rightSide);
    if (residual <= WORST_RESIDUAL) return { values, residual, iterations };
    throw new SolveError(
      `PETSc's solution leaves a relative residual of ${residual.toExponential(1)}; ` +
        "lower -ksp_rtol in --petsc-options, or check that the problem is not singular",
    );
  }

  release(): void {
    const { petsc } = this.world;
    petsc.destroy("KSP", this.krylov);
    petsc.destroy("Vec", this.rightSide);
    petsc.destroy("Vec", this.solution);
    petsc.destroy("Mat", this.distributed.handle);
  }

  private text(name: string, of: Handle): string {
    const result = [""];
    this.world.petsc.call(name, "pS", of, result);
    return result[0];
  }

  private isFactorisation(): boolean {
    return ["lu", "cholesky"].includes(this.text("PCGetType", this.preconditioner));
  }

  private requireConvergence(iterations: number): void {
    const { petsc } = this.world;
    const { preconditioner, krylov } = this;
    if (
      this.isFactorisation() &&
      this.text("PCFactorGetMatSolverType", preconditioner) === "mumps"
    ) {
      const factors = petsc.create("PCFactorGetMatrix", "p", preconditioner);
      if (petsc.integer("MatMumpsGetInfog", "pi", factors, NULL_PIVOTS) > 0)
        throw new SolveError(SINGULAR);
    }
    if (petsc.integer("KSPGetConvergedReason", "p", krylov) > 0) return;
    throw new SolveError(
      `PETSc stopped with ${this.text("KSPGetConvergedReasonString", krylov)} after ${iterations} iterations; ` +
        "choose another preconditioner in --petsc-options, or check that the problem is not singular",
    );
  }

  /** ‖b − A x‖ / ‖b‖, with each row divided by the sum of its entries' sizes. */
  private residualOf(values: Float64Array, rightSide: Float64Array): number {
    const product = multiply(this.part, values);
    const sizes = multiplyAbsolute(this.part, new Float64Array(values.length).fill(1));
    this.world.reduce(product, "sum");
    this.world.reduce(sizes, "sum");
    let left = 0;
    let whole = 0;
    for (let row = 0; row < values.length; row++) {
      left += ((rightSide[row] - product[row]) / (sizes[row] || 1)) ** 2;
      whole += (rightSide[row] / (sizes[row] || 1)) ** 2;
    }
    return left === 0 ? 0 : Math.sqrt(left / whole);
  }
}
