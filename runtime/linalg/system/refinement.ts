import { SolveError } from "../../errors.ts";
import type { SparseMatrix, SparsePattern } from "../matrix.ts";
import { rowWeights } from "../scaling.ts";
import type { LinearSolution, LinearSolver } from "../solver.ts";
import { addProduct, multiplyAbsolute, withValues } from "../sparse.ts";
import { addMultiple, weightedNorm } from "../vector.ts";

/** Residuals relative to |A||x|: the one to stop at, and the worst to accept when steps stall. */
const ROUND_OFF = 1e-15;
const ACCEPTABLE = 1e-12;
/** Round-off on the diagonal of a local problem must not set a scale: it would hide whole rows. */
const NOISE = 1e-14;
/** A correction needs only its leading digits. */
const CORRECTION_TOLERANCE = 1e-5;

export class LostAccuracyError extends SolveError {
  constructor(residual: number) {
    super(
      `eliminating the cellwise unknowns left a relative residual of ${residual.toExponential(1)}; ` +
        "check that the local problems are well posed and the coefficients finite",
    );
  }
}

/**
 * Checks and refines, against the matrix as it was before any elimination, the solutions of a
 * solver that only sees what the elimination left.
 */
export class RefiningSolver implements LinearSolver {
  private readonly inner: LinearSolver;
  private matrix: SparseMatrix;
  private weights: Float64Array = new Float64Array(0);

  constructor(pattern: SparsePattern, inner: LinearSolver) {
    this.inner = inner;
    this.matrix = withValues(pattern, new Float64Array(0));
  }

  update(values: Float64Array): void {
    this.matrix = withValues(this.matrix, values);
    this.weights = rowWeights(this.matrix, NOISE);
    this.inner.update(values);
  }

  solve(rightSide: Float64Array, tolerance?: number): LinearSolution {
    const { matrix, weights } = this;
    const first = this.inner.solve(rightSide, tolerance);
    const values = first.values;
    const size = weightedNorm(rightSide, weights);
    const terms = weightedNorm(multiplyAbsolute(matrix, values), weights);
    const goal = Math.max(ROUND_OFF * terms, (tolerance ?? 0) * size);
    let iterations = first.iterations;
    for (let previous = Infinity; ; ) {
      const remainder = rightSide.slice();
      addProduct(matrix, -1, values, remainder);
      const error = weightedNorm(remainder, weights);
      const residual = size > 0 ? error / size : 0;
      const stalled = !(error < previous / 2);
      if (error <= goal || (stalled && error <= ACCEPTABLE * terms)) {
        return { values, residual, iterations };
      }
      if (stalled) throw new LostAccuracyError(residual);
      const needed = Math.max(CORRECTION_TOLERANCE, (0.1 * goal) / error);
      const correction = this.inner.solve(remainder, needed);
      addMultiple(1, correction.values, values);
      iterations += Math.max(1, correction.iterations);
      previous = error;
    }
  }

  release(): void {
    this.inner.release();
  }
}
