import { SolveError } from "../errors.ts";

/** What the caller knows about a square system, beyond its pattern. */
export interface SystemHints {
  /** The values will be symmetric, to round-off. Both triangles are stored all the same. */
  readonly symmetric: boolean;
  /** How many of the last unknowns are global ones, whose rows and columns may be dense. */
  readonly borderCount: number;
  /** `[unknown][axis]`: the centre of the mesh entity that holds each unknown. */
  readonly locations?: Float64Array;
  readonly dimension?: number;
  /** For each unknown, the field that it belongs to. */
  readonly fields?: Int32Array;
  /** For each unknown, its part: one number for each scalar component of each field. */
  readonly parts?: Int32Array;
}

export interface LinearSolution {
  readonly values: Float64Array;
  /** ‖b − A x‖ / ‖b‖, with the rows equilibrated. */
  readonly residual: number;
  /** Refinement or Krylov steps. */
  readonly iterations: number;
}

/** Solves systems that share one pattern, which is analysed once. */
export interface LinearSolver {
  /** Takes new values for the pattern. The array stays unchanged until the next `update`. */
  update(values: Float64Array): void;
  /**
   * Solves to round-off, or only to the relative residual `tolerance` when that saves work.
   * Never returns a solution whose residual was not checked.
   */
  solve(rightSide: Float64Array, tolerance?: number): LinearSolution;
  /** Gives back all memory taken from the heap. */
  release(): void;
}

export class SingularMatrixError extends SolveError {
  /** An approximate solution of A x = 0, which shows what was left free. */
  readonly nullVector: Float64Array;

  constructor(nullVector: Float64Array) {
    super("the matrix is singular");
    this.nullVector = nullVector;
  }
}
