import type { SparseMatrix } from "../matrix.ts";

/** Gauss–Seidel sweeps. A forward sweep and a backward one together are symmetric. */
export class Smoother {
  private readonly matrix: SparseMatrix;
  /** For each row, the place of its diagonal entry, which must be stored. */
  private readonly diagonalAt: Int32Array;
  private readonly inverseDiagonal: Float64Array;
  /** How far each row's divisor lies above its diagonal entry. */
  private readonly raise: Float64Array | undefined;

  /** Plain sweeps diverge under strong convection: `damped` ones divide by a dominant diagonal. */
  constructor(matrix: SparseMatrix, damped: boolean) {
    const { rowCount, rowStarts, columns, values } = matrix;
    this.matrix = matrix;
    this.diagonalAt = new Int32Array(rowCount);
    this.inverseDiagonal = new Float64Array(rowCount);
    this.raise = damped ? lackOfDominance(matrix) : undefined;
    for (let row = 0; row < rowCount; row++) {
      let entry = rowStarts[row];
      while (columns[entry] < row) entry++;
      this.diagonalAt[row] = entry;
      const divisor = values[entry] + (this.raise?.[row] ?? 0);
      this.inverseDiagonal[row] = divisor > 0 ? 1 / divisor : 0;
    }
  }

  /** A forward sweep from x = 0, and its residual: together they read each entry once. */
  start(rightSide: Float64Array, x: Float64Array, residual: Float64Array): void {
    const { rowCount, rowStarts, columns, values } = this.matrix;
    const { diagonalAt, inverseDiagonal, raise } = this;
    for (let row = 0; row < rowCount; row++) {
      const end = diagonalAt[row];
      let sum = rightSide[row];
      for (let entry = rowStarts[row]; entry < end; entry++)
        sum -= values[entry] * x[columns[entry]];
      x[row] = sum * inverseDiagonal[row];
    }
    for (let row = 0; row < rowCount; row++) {
      const end = rowStarts[row + 1];
      let sum = raise ? raise[row] * x[row] : 0;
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

function lackOfDominance({ rowCount, rowStarts, columns, values }: SparseMatrix): Float64Array {
  const lack = new Float64Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    let sum = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      sum += columns[entry] === row ? -values[entry] : Math.abs(values[entry]);
    }
    lack[row] = Math.max(0, sum);
  }
  return lack;
}
