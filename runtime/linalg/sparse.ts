import type { SparseMatrix, SparsePattern } from "./matrix.ts";

export function withValues(pattern: SparsePattern, values: Float64Array): SparseMatrix {
  const { rowCount, columnCount, rowStarts, columns } = pattern;
  return { rowCount, columnCount, rowStarts, columns, values };
}

/** A x. */
export function multiply(matrix: SparseMatrix, x: Float64Array): Float64Array {
  const product = new Float64Array(matrix.rowCount);
  addProduct(matrix, 1, x, product);
  return product;
}

/** y += factor · A x. */
export function addProduct(
  matrix: SparseMatrix,
  factor: number,
  x: Float64Array,
  y: Float64Array,
): void {
  const { rowCount, rowStarts, columns, values } = matrix;
  for (let row = 0; row < rowCount; row++) {
    const end = rowStarts[row + 1];
    let sum = 0;
    for (let entry = rowStarts[row]; entry < end; entry++) sum += values[entry] * x[columns[entry]];
    y[row] += factor * sum;
  }
}

/** |A| |x|, the size of the terms that make up A x. */
export function multiplyAbsolute(
  matrix: SparseMatrix,
  x: Float64Array,
  product: Float64Array = new Float64Array(matrix.rowCount),
): Float64Array {
  const { rowCount, rowStarts, columns, values } = matrix;
  for (let row = 0; row < rowCount; row++) {
    const end = rowStarts[row + 1];
    let sum = 0;
    for (let entry = rowStarts[row]; entry < end; entry++) {
      sum += Math.abs(values[entry] * x[columns[entry]]);
    }
    product[row] = sum;
  }
  return product;
}

export function diagonalOf(matrix: SparseMatrix): Float64Array {
  const { rowCount, rowStarts, columns, values } = matrix;
  const diagonal = new Float64Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    const end = rowStarts[row + 1];
    let entry = rowStarts[row];
    while (entry < end && columns[entry] < row) entry++;
    if (entry < end && columns[entry] === row) diagonal[row] = values[entry];
  }
  return diagonal;
}

/** Multiplies each row by its factor, in place. */
export function scaleRows(matrix: SparseMatrix, factors: ArrayLike<number>): void {
  const { rowCount, rowStarts, values } = matrix;
  for (let row = 0; row < rowCount; row++) {
    const factor = factors[row];
    if (factor === 1) continue;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) values[entry] *= factor;
  }
}

export function transpose(matrix: SparseMatrix): SparseMatrix {
  const count = matrix.rowStarts[matrix.rowCount];
  const rowStarts = new Int32Array(matrix.columnCount + 1);
  for (let entry = 0; entry < count; entry++) rowStarts[matrix.columns[entry] + 1]++;
  for (let row = 0; row < matrix.columnCount; row++) rowStarts[row + 1] += rowStarts[row];
  const next = rowStarts.slice();
  const columns = new Int32Array(count);
  const values = new Float64Array(count);
  for (let row = 0; row < matrix.rowCount; row++) {
    for (let entry = matrix.rowStarts[row]; entry < matrix.rowStarts[row + 1]; entry++) {
      const place = next[matrix.columns[entry]]++;
      columns[place] = row;
      values[place] = matrix.values[entry];
    }
  }
  return { rowCount: matrix.columnCount, columnCount: matrix.rowCount, rowStarts, columns, values };
}

/** The positions of the entries that are not negative, ascending. */
export function numberedPositions(numbering: Int32Array): Int32Array {
  const positions = new Int32Array(numbering.length);
  let count = 0;
  for (let position = 0; position < numbering.length; position++) {
    if (numbering[position] >= 0) positions[count++] = position;
  }
  return positions.subarray(0, count);
}

/**
 * Some rows and columns of a matrix, each list ascending. Entries up to `negligible` times the
 * largest of their row's are left out, so zeros always are.
 */
export function submatrix(
  matrix: SparseMatrix,
  rows: Int32Array,
  keptColumns: Int32Array,
  negligible = 0,
): SparseMatrix {
  const index = new Int32Array(matrix.columnCount).fill(-1);
  for (let i = 0; i < keptColumns.length; i++) index[keptColumns[i]] = i;
  const { rowStarts: starts, columns: allColumns, values: allValues } = matrix;
  const rowStarts = new Int32Array(rows.length + 1);
  // The unused ends are never touched, so they cost no memory and save a counting pass.
  const columns = new Int32Array(allColumns.length);
  const values = new Float64Array(allColumns.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const end = starts[rows[i] + 1];
    let largest = 0;
    for (let entry = starts[rows[i]]; entry < end; entry++) {
      const magnitude = Math.abs(allValues[entry]);
      if (magnitude > largest && index[allColumns[entry]] >= 0) largest = magnitude;
    }
    for (let entry = starts[rows[i]]; entry < end; entry++) {
      const column = index[allColumns[entry]];
      if (column < 0 || Math.abs(allValues[entry]) <= negligible * largest) continue;
      columns[count] = column;
      values[count++] = allValues[entry];
    }
    rowStarts[i + 1] = count;
  }
  return {
    rowCount: rows.length,
    columnCount: keptColumns.length,
    rowStarts,
    columns: columns.subarray(0, count),
    values: values.subarray(0, count),
  };
}

/** y += Aᵀ x. */
export function addTransposedProduct(matrix: SparseMatrix, x: Float64Array, y: Float64Array): void {
  const { rowCount, rowStarts, columns, values } = matrix;
  for (let row = 0; row < rowCount; row++) {
    const end = rowStarts[row + 1];
    const factor = x[row];
    for (let entry = rowStarts[row]; entry < end; entry++) {
      y[columns[entry]] += factor * values[entry];
    }
  }
}
