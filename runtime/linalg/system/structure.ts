import { SolveError } from "../../errors.ts";
import type { Heap } from "../../platform/heap.ts";
import type { Constraints } from "../../space/constraints/constraints.ts";
import type { SparsePattern } from "../matrix.ts";
import type { LinearSolution, LinearSolver, SystemHints } from "../solver.ts";

export const SOLVER_NAMES = ["direct", "cg", "minres", "gmres"] as const;
export type SolverName = (typeof SOLVER_NAMES)[number];

export interface Resources {
  readonly heap: Heap;
  readonly threads: number;
}

export interface SystemOptions extends Resources {
  readonly method: SolverName;
  /** Takes the place of every stage after the constraints. */
  readonly external?: (pattern: SparsePattern, hints: SystemHints) => LinearSolver;
}

/**
 * An auxiliary field, the result of a local operator: the unknowns and rows from `first` on, one
 * for each of `cells`. Its diagonal block couples only within a cell, and it is never constrained.
 */
export interface Elimination {
  readonly first: number;
  /** The cell that owns each unknown. */
  readonly cells: Int32Array;
}

/** What is known about a system before its values are. Everything is in the full numbering. */
export interface SystemStructure {
  readonly constraints: Constraints;
  /** The border unknowns come last and are never constrained. */
  readonly hints: SystemHints;
  /** `hints.symmetric` holds after multiplying the rows by these. */
  readonly rowSigns?: Int8Array;
  /** The compiler could not tell, so the values are to be looked at. */
  readonly mayBeSymmetric?: boolean;
  /** Eliminated in this order. They depend on each other triangularly. */
  readonly eliminations: readonly Elimination[];
  /** For each unknown, the cell whose interior holds it, or -1. */
  readonly interior?: Int32Array;
}

/** Solves constrained systems that share one pattern and one structure. */
export interface SystemSolver {
  /** Takes new values for the pattern. The array stays unchanged until the next `update`. */
  update(values: Float64Array): void;
  /**
   * Finds x = T y + prescribed with Tᵀ(A x − rightSide) = 0, where T holds the constraints' ties.
   * `prescribed` is zero at the free unknowns, and takes the place of the constraints' shift.
   */
  solve(rightSide: Float64Array, prescribed: Float64Array, tolerance?: number): LinearSolution;
  /** How many unknowns were left for the global solver at the latest `update`. */
  readonly factorisedUnknowns: number;
  release(): void;
}

export class SingularBlockError extends SolveError {
  /** An index into `SystemStructure.eliminations`. */
  readonly elimination: number;
  readonly cell: number;

  constructor(elimination: number, cell: number) {
    super(
      `the local problem is singular on cell ${cell}; ` +
        "check that its equations determine every function of its space",
    );
    this.elimination = elimination;
    this.cell = cell;
  }
}
