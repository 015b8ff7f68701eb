import type { SparseMatrix } from "../matrix.ts";
import type { Preconditioner } from "../multigrid/multigrid.ts";

export interface KrylovProblem {
  readonly matrix: SparseMatrix;
  readonly preconditioner: Preconditioner;
  /** Row weights, which define the norm of a residual. */
  readonly weights: Float64Array;
}

export interface Progress {
  /** Counts a step. Returns whether to go on, given an estimate of the weighted residual norm. */
  step(estimate: number): boolean;
}

/**
 * Improves x, whose residual is given and may be overwritten, until told to stop or unable to go
 * on. Returns "indefinite" if it met a direction that its theory rules out.
 */
export type KrylovMethod = (
  problem: KrylovProblem,
  x: Float64Array,
  residual: Float64Array,
  progress: Progress,
) => "indefinite" | undefined;
