import { SolveError } from "../../errors.ts";
import { addMultiple, dot, norm, scale } from "../vector.ts";

export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
}

const MOST_SWEEPS = 100;

/** All eigenpairs of a symmetric matrix, given by its rows, in descending order. */
export function symmetricEigenpairs(matrix: readonly Float64Array[]): Eigenpair[] {
  const size = matrix.length;
  const rows = matrix.map((row) => row.slice());
  const vectors = rows.map((_, i) => new Float64Array(size).fill(1, i, i + 1));
  const beside = new Float64Array(size);
  for (let step = 0; step + 1 < size; step++) beside[step] = reflect(rows, vectors, step);
  const diagonal = Float64Array.from(rows, (row, i) => row[i]);
  diagonalise(diagonal, beside, vectors);
  const pairs = vectors.map((vector, i) => ({ value: diagonal[i], vector }));
  return pairs.sort((first, second) => second.value - first.value);
}

/**
 * A Householder reflection of the trailing rows and columns, which leaves row `step` one entry
 * right of its diagonal. Returns that entry.
 */
function reflect(rows: Float64Array[], vectors: Float64Array[], step: number): number {
  const normal = rows[step].slice(step + 1);
  const length = norm(normal);
  if (length === 0) return 0;
  const image = normal[0] > 0 ? -length : length;
  normal[0] -= image;
  scale(normal, Math.SQRT2 / norm(normal));

  // With H = I − v vᵀ, p = A v and w = p − (vᵀp / 2) v, the product H A H is A − v wᵀ − w vᵀ.
  const trailing = rows.slice(step + 1).map((row) => row.subarray(step + 1));
  const w = Float64Array.from(trailing, (row) => dot(row, normal));
  addMultiple(-dot(w, normal) / 2, normal, w);
  const sum = new Float64Array(rows.length);
  for (const [i, row] of trailing.entries()) {
    addMultiple(-normal[i], w, row);
    addMultiple(-w[i], normal, row);
    addMultiple(normal[i], vectors[step + 1 + i], sum);
  }
  for (let i = 0; i < normal.length; i++) addMultiple(-normal[i], sum, vectors[step + 1 + i]);
  return image;
}

/** Shifted QR steps on a tridiagonal matrix; `beside[i]` joins i and i + 1. */
function diagonalise(diagonal: Float64Array, beside: Float64Array, vectors: Float64Array[]): void {
  const negligible = Number.EPSILON * (norm(diagonal) + norm(beside));
  for (let last = diagonal.length - 1; last > 0; last--) {
    for (let sweep = 0; Math.abs(beside[last - 1]) > negligible; sweep++) {
      if (sweep === MOST_SWEEPS) throw new SolveError("the eigenvalue iteration broke down");
      let first = last - 1;
      while (first > 0 && Math.abs(beside[first - 1]) > negligible) first--;
      chaseBulge(diagonal, beside, vectors, first, last);
    }
  }
}

/** One implicit step with Wilkinson's shift, on the unreduced part from `first` to `last`. */
function chaseBulge(
  diagonal: Float64Array,
  beside: Float64Array,
  vectors: Float64Array[],
  first: number,
  last: number,
): void {
  const half = (diagonal[last - 1] - diagonal[last]) / 2;
  const root = (half < 0 ? -1 : 1) * Math.hypot(half, beside[last - 1]);
  const shift = diagonal[last] - beside[last - 1] ** 2 / (half + root);
  let lead = diagonal[first] - shift;
  let bulge = beside[first];
  for (let i = first; i < last; i++) {
    const radius = Math.hypot(lead, bulge);
    const cos = radius === 0 ? 1 : lead / radius;
    const sin = radius === 0 ? 0 : bulge / radius;
    if (i > first) beside[i - 1] = radius;
    const gap = diagonal[i + 1] - diagonal[i];
    const moved = sin * (sin * gap + 2 * cos * beside[i]);
    diagonal[i] += moved;
    diagonal[i + 1] -= moved;
    beside[i] = cos * sin * gap + (cos * cos - sin * sin) * beside[i];
    lead = beside[i];
    if (i + 1 < last) {
      bulge = sin * beside[i + 1];
      beside[i + 1] *= cos;
    }
    rotate(vectors[i], vectors[i + 1], cos, sin);
  }
}

function rotate(x: Float64Array, y: Float64Array, cos: number, sin: number): void {
  for (let i = 0; i < x.length; i++) {
    const held = x[i];
    x[i] = cos * held + sin * y[i];
    y[i] = cos * y[i] - sin * held;
  }
}
