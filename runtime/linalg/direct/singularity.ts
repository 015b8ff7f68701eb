import type { Arena } from "../../wasm/arena.ts";
import type { Factors } from "./factors.ts";
import type { ScaledMatrix } from "./matrix.ts";

/** A random right side that grows less than this has met no singular value near round-off. */
const HARMLESS_GROWTH = 1e8;
/** A vector is null if the matrix shrinks it to this share of the terms that cancel in A x. */
const ROUND_OFF = 2 * Number.EPSILON;
/** Factors that get a nearly null vector this wrong cannot tell it from a null one. */
const UNRESOLVED = 0.25;
const NEARLY_NULL = 1e-11;

/**
 * Looks for a null vector by inverse iteration. Small pivots alone prove nothing: a regular matrix
 * can have them, and those of a large singular matrix are far above round-off.
 */
export function findNullVector(
  matrix: ScaledMatrix,
  factors: Factors,
  arena: Arena,
): Float64Array | undefined {
  const { kernels, size } = matrix;
  // The vector in the caller's units, and as the equilibrated matrix sees it.
  const [vector, scaled] = [arena.float64(size), arena.float64(size)];
  kernels.call("fillRandom", scaled, 0.5, size);
  let growth = matrix.norm(scaled);
  // The left null vector may be at right angles to the right one, so the middle step is transposed.
  for (const transposed of [false, true, false]) {
    const result = transposed ? scaled : vector;
    matrix.assign(scaled, scaled, 1 / growth);
    factors.solve(scaled, result, transposed);
    kernels.call("divideEach", scaled, result, matrix.columnScales, size);
    growth = matrix.norm(scaled);
    if (growth < HARMLESS_GROWTH) return undefined;
    if (!Number.isFinite(growth)) return vector;
  }
  const [image, recovered] = [arena.float64(size), arena.float64(size)];
  matrix.multiply(vector, image);
  const magnitude = matrix.productMagnitude();
  // The factors map the vector to one of norm 1, free of the rounding errors in `image`. Those of
  // the matrix's own entries average out less when there are few.
  const roundOff = ROUND_OFF * (1 + 10 / Math.sqrt(size));
  if (1 <= roundOff * Math.max(magnitude, growth)) return vector;
  if (matrix.norm(image) > NEARLY_NULL * Math.max(magnitude, growth)) return undefined;
  factors.solve(image, recovered);
  kernels.call("divideEach", recovered, recovered, matrix.columnScales, size);
  matrix.add(recovered, scaled, -1);
  return matrix.norm(recovered) < UNRESOLVED * growth ? undefined : vector;
}

/** A random vector's share in any one direction is above this, all but once in a thousand. */
const GONE = 1e-3;
const SLOWEST_CONTRACTION = 0.1;

/**
 * Whether refinement with these factors quickly removes a random error. It cannot remove a null
 * vector, so this shows the matrix to be regular as well as the factors to be good enough.
 */
export function removesErrors(
  matrix: ScaledMatrix,
  factors: Factors,
  arena: Arena,
  contraction = SLOWEST_CONTRACTION,
): boolean {
  const { kernels, size, columnScales } = matrix;
  const [error, step] = [arena.float64(size), arena.float64(size)];
  kernels.call("fillRandom", error, 0, size);
  let norm = matrix.norm(error);
  kernels.call("multiplyEach", error, error, columnScales, size);
  while (norm > GONE) {
    matrix.multiply(error, step);
    factors.solve(step, step);
    matrix.add(error, step, -1);
    kernels.call("divideEach", step, error, columnScales, size);
    const before = norm;
    norm = matrix.norm(step);
    if (!(norm <= Math.min(contraction, SLOWEST_CONTRACTION) * before)) return false;
  }
  return true;
}
