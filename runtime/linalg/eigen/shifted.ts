import { createDirectSolver } from "../direct/index.ts";
import type { SparseMatrix } from "../matrix.ts";
import { symmetricScales } from "../scaling.ts";
import { type LinearSolver, SingularMatrixError } from "../solver.ts";
import { addProduct, withValues } from "../sparse.ts";
import { condensingSolver } from "../system/condensation.ts";
import type { Resources } from "../system/structure.ts";
import { addMultiple, weightedNorm } from "../vector.ts";
import type { Pencil } from "./pencil.ts";

/** What is added to the diagonal of an equilibrated singular matrix. */
const REGULARISATION = 1e-10;
const MOST_CORRECTIONS = 10;

/**
 * Solves (a − σ m) x = b for b in the range of m. Directions null in both a and m make the matrix
 * singular for every σ, but b is orthogonal to them: so a slightly regularised matrix is factorised,
 * and refinement takes the regularisation out again.
 */
export class ShiftedSolver {
  private readonly pencil: Pencil;
  private readonly solver: LinearSolver;
  private matrix: SparseMatrix;
  /** The equilibration, once the pencil has shown itself singular. */
  private scales: Float64Array | undefined;

  constructor(pencil: Pencil, options: Resources) {
    this.pencil = pencil;
    this.matrix = pencil.a;
    this.solver = condensingSolver(pencil.layout, ({ pattern, hints }) =>
      createDirectSolver(pattern, hints, options),
    );
  }

  setShift(shift: number): void {
    const values = this.pencil.a.values.slice();
    addMultiple(-shift, this.pencil.m.values, values);
    this.matrix = withValues(this.matrix, values);
    try {
      if (this.scales) this.regularise();
      else this.solver.update(values);
    } catch (error) {
      this.recover(error);
    }
  }

  solve(rightSide: Float64Array): Float64Array {
    if (this.scales) return this.refine(rightSide, this.scales);
    try {
      return this.solver.solve(rightSide).values;
    } catch (error) {
      this.recover(error);
      return this.solve(rightSide);
    }
  }

  release(): void {
    this.solver.release();
  }

  private recover(error: unknown): void {
    if (this.scales || !(error instanceof SingularMatrixError)) throw error;
    this.regularise();
  }

  private regularise(): void {
    const { rowCount, rowStarts, columns } = this.matrix;
    const values = this.matrix.values.slice();
    this.scales = symmetricScales(this.matrix);
    for (let row = 0; row < rowCount; row++) {
      const entry = columns.indexOf(row, rowStarts[row]);
      values[entry] += (values[entry] < 0 ? -1 : 1) * (REGULARISATION / this.scales[row] ** 2);
    }
    this.solver.update(values);
  }

  private refine(rightSide: Float64Array, weights: Float64Array): Float64Array {
    const x = this.solver.solve(rightSide).values;
    const goal = 1e-13 * weightedNorm(rightSide, weights);
    let previous = Infinity;
    for (let step = 0; step < MOST_CORRECTIONS; step++) {
      const remainder = rightSide.slice();
      addProduct(this.matrix, -1, x, remainder);
      const error = weightedNorm(remainder, weights);
      if (error <= goal || error > previous / 2) break;
      addMultiple(1, this.solver.solve(remainder, 1e-6).values, x);
      previous = error;
    }
    return x;
  }
}
