import type { LinearSolver, SparsePattern, SystemHints } from "../linalg/index.ts";
import type { Mask, Mesh } from "../mesh/index.ts";

/**
 * The processes that run one form together, seen from one of them. Each holds the whole mesh and
 * the whole of every field, but integrates over its own cells only, so a matrix is the sum of all
 * the processes' parts. Every process must make the same calls in the same order.
 */
export interface Cluster {
  readonly rank: number;
  readonly size: number;
  /** Replaces the values by their sums over the processes. */
  sum(values: Float64Array): void;
  /** This process's cells. A facet goes with its '+' cell. */
  ownCells(mesh: Mesh): Mask;
  /**
   * A solver for the sum of the processes' matrices and right sides, which gives each the whole
   * solution. `names` has one for each of the hints' fields; equal ones form one field split.
   */
  createSolver(pattern: SparsePattern, hints: SystemHints, names: readonly string[]): LinearSolver;
}
