import type { SparseMatrix } from "../matrix.ts";

/** Gauss–Seidel sweeps. A forward sweep and a backward one together are symmetric. */
export class Smoother {
  private readonly matrix: SparseMatrix;
  /** For each row, the place of its diagonal entry, which must be stored. */
  private readonly diagonalAt: Int32Array;
  private readonly inverseDiagonal: Float64Array;

  constructor(matrix: SparseMatrix) {
    const { rowCount, rowStarts, columns, values } = matrix;
    this.matrix = matrix;
    this.diagonalAt = new Int32Array(rowCount);
    this.inverseDiagonal = new Float64Array(rowCount);
    for (let row = 0; row < rowCount; row++) {
      let entry = rowStarts[row];
      while (columns[entry] < row) entry++;
      this.diagonalAt[row] = entry;
      this.inverseDiagonal[row] = values[entry] > 0 ? 1 / values[entry] : 0;
    }
  }

  /** A forward sweep from x = 0, and its residual: together they read each entry once. */
  start(rightSide: Float64Array, x: Float64Array, residual: Float64Array): void {
    const { rowCount, rowStarts, columns, values } = this.matrix;
    const { diagonalAt, inverseDiagonal } = this;
    for (let row = 0; row < rowCount; row++) {
      const end = diagonalAt[row];
      let sum = rightSide[row];
      for (let entry = rowStarts[row]; entry < end; entry++)
        sum -= values[entry] * x[columns[entry]];
      x[row] = sum * inverseDiagonal[row];
    }
    for (let row = 0; row < rowCount; row++) {
      const end = rowStarts[row + 1];
      let sum = 0;
      for (let entry = diagonalAt[row] + 1; entry < end; entry++) {
        sum -= values[entry] * x[columns[entry]];
      }
      residual[row] = sum;
    }
  }

  /** A backward sweep. */
  finish(rightSide: Float64Array, x: Float64Array): void {
    const { rowCount, rowStarts, columns, values } = this.matrix;
    const { inverseDiagonal } = this;
    for (let row = rowCount - 1; row >= 0; row--) {
      const start = rowStarts[row];
      let sum = rightSide[row];
      for (let entry = rowStarts[row + 1] - 1; entry >= start; entry--) {
        sum -= values[entry] * x[columns[entry]];
      }
      x[row] += sum * inverseDiagonal[row];
    }
  }
}
