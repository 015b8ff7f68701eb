import type { SparseMatrix } from "./matrix.ts";

/**
 * Factors s that bring the entries s_i a_ij s_j to about one or less, by Bunch's rule: each unknown
 * in turn is scaled against its diagonal and the unknowns scaled before it. Unlike repeated
 * balancing of row maxima, the result does not depend on the units of the fields of a saddle point.
 * Entries below the share `noise` of their row's largest are passed over.
 */
export function symmetricScales(matrix: SparseMatrix, noise = 0): Float64Array {
  const scales = new Float64Array(matrix.rowCount);
  let waiting = matrix.rowCount;
  while (waiting > 0) {
    const left = scaleReachableRows(matrix, scales, noise);
    if (left === waiting) break;
    waiting = left;
  }
  for (let row = 0; row < scales.length; row++) if (scales[row] === 0) scales[row] = 1;
  return scales;
}

function largestInRow({ rowStarts, values }: SparseMatrix, row: number): number {
  let largest = 0;
  for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
    const magnitude = Math.abs(values[entry]);
    if (magnitude > largest) largest = magnitude;
  }
  return largest;
}

/** Returns how many rows still have no scale: those with a zero diagonal and no scaled neighbour. */
function scaleReachableRows(matrix: SparseMatrix, scales: Float64Array, noise: number): number {
  const { rowCount, rowStarts, columns, values } = matrix;
  let left = 0;
  for (let row = 0; row < rowCount; row++) {
    if (scales[row] > 0) continue;
    const floor = noise > 0 ? noise * largestInRow(matrix, row) : 0;
    let largest = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const magnitude = Math.abs(values[entry]);
      const column = columns[entry];
      const size = column === row ? Math.sqrt(magnitude) : magnitude * scales[column];
      if (size > largest && magnitude >= floor) largest = size;
    }
    if (largest > 0 && largest < Infinity) scales[row] = 1 / largest;
    else left++;
  }
  return left;
}

/** Factors that equilibrate the rows, so that the residuals of all equations can be compared. */
export function rowWeights(matrix: SparseMatrix, noise = 0): Float64Array {
  const { rowCount, rowStarts, columns, values } = matrix;
  const scales = symmetricScales(matrix, noise);
  const weights = new Float64Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    let largest = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const size = Math.abs(values[entry]) * scales[columns[entry]];
      if (size > largest) largest = size;
    }
    weights[row] = largest > 0 ? 1 / largest : 1;
  }
  return weights;
}
