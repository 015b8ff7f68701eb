import { MatrixBuilder } from "../builder.ts";
import type { SparseMatrix } from "../matrix.ts";
import { createMultigrid, type Preconditioner } from "../multigrid/multigrid.ts";
import { addProduct, diagonalOf, multiply, scaleRows } from "../sparse.ts";
import { dot, entrywise, norm, randomVector, scale, signsOf } from "../vector.ts";

/** The diagonal is used alone if it overrates the complement's smoothest mode by less than this. */
const TOLERATED_EXCESS = 3;
const INVERSE_ITERATIONS = 3;

/** An approximate inverse of a block whose rows were multiplied by `signs` to make it positive. */
export interface SignedInverse {
  readonly positive: Preconditioner;
  readonly signs: Int8Array;
}

/** The blocks of [A, upper; lower, corner], and what is known of A. */
export interface SaddlePoint {
  readonly upper: SparseMatrix;
  readonly lower: SparseMatrix;
  readonly corner: SparseMatrix;
  readonly primalDiagonal: Float64Array;
  readonly primal: SignedInverse;
}

/**
 * Approximates the inverse of S = corner − lower A⁻¹ upper from Ŝ, which has diag(A) in place of A.
 * If A is like a Laplacian, S is like a mass matrix, and like diag(Ŝ). If A is like a mass matrix,
 * S is like Ŝ. In between the inverses add, as Cahouet and Chabard (1988) found: so this is
 * (1 − γ) diag(Ŝ)⁻¹ + γ Ŝ⁻¹, with γ fitted to what S does to a smooth vector.
 */
export function approximateSchurInverse(saddle: SaddlePoint, parts: Int32Array): SignedInverse {
  const sparse = sparseComplement(saddle);
  const signs = signsOf(diagonalOf(sparse));
  scaleRows(sparse, signs);
  const diagonal = fillZeros(diagonalOf(sparse));
  const cycle = createMultigrid(sparse, parts);
  const smooth = smoothVector(cycle, diagonal);
  const trueEnergy = dot(entrywise(smooth, signs), applyComplement(saddle, smooth));
  const excess = dot(smooth, entrywise(smooth, diagonal)) / trueEnergy;
  const ratio = dot(smooth, multiply(sparse, smooth)) / trueEnergy;
  const gamma = excess > TOLERATED_EXCESS && ratio > 0 ? Math.min(1, ratio) : 0;

  function apply(rightSide: Float64Array, x: Float64Array): void {
    if (gamma > 0) cycle.apply(rightSide, x);
    else x.fill(0);
    for (let i = 0; i < x.length; i++) {
      x[i] = gamma * x[i] + ((1 - gamma) * rightSide[i]) / diagonal[i];
    }
  }
  return { positive: { apply }, signs };
}

function sparseComplement({ upper, lower, corner, primalDiagonal }: SaddlePoint): SparseMatrix {
  const size = corner.rowCount;
  const builder = new MatrixBuilder(size, size, lower.values.length + corner.values.length);
  for (let row = 0; row < size; row++) {
    builder.add(row, 0);
    builder.addRow(1, corner, row);
    for (let entry = lower.rowStarts[row]; entry < lower.rowStarts[row + 1]; entry++) {
      const column = lower.columns[entry];
      builder.addRow(-lower.values[entry] / primalDiagonal[column], upper, column);
    }
    builder.endRow();
  }
  return builder.finish();
}

/** Unknowns that no primal one touches get the mean of the others' entries. */
function fillZeros(diagonal: Float64Array): Float64Array {
  const mean = diagonal.reduce((sum, entry) => sum + entry, 0) / diagonal.length;
  return diagonal.map((entry) => entry || mean || 1);
}

/** Inverse iteration, kept clear of the constant, which S may well annihilate. */
function smoothVector(cycle: Preconditioner, diagonal: Float64Array): Float64Array {
  const x = randomVector(diagonal.length, 0);
  const total = diagonal.reduce((sum, entry) => sum + entry, 0);
  for (let step = 0; step <= INVERSE_ITERATIONS; step++) {
    if (step > 0) cycle.apply(entrywise(x, diagonal), x);
    const mean = dot(x, diagonal) / total;
    for (let i = 0; i < x.length; i++) x[i] -= mean;
    scale(x, 1 / norm(x));
  }
  return x;
}

/** S x, with a multigrid cycle for A⁻¹. */
function applyComplement(saddle: SaddlePoint, x: Float64Array): Float64Array {
  const { upper, lower, corner, primal } = saddle;
  const response = new Float64Array(upper.rowCount);
  primal.positive.apply(entrywise(multiply(upper, x), primal.signs), response);
  const image = multiply(corner, x);
  addProduct(lower, -1, response, image);
  return image;
}
