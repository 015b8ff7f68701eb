import type { ReferenceCell } from "../cell.ts";
import type { QuadratureRule } from "../element.ts";

const NEWTON_STEPS = 50;

/** The Jacobi polynomial P_n^(α,0), n ≥ 1, and its slope at an x inside (−1, 1). */
function jacobi(n: number, alpha: number, x: number): { value: number; slope: number } {
  let previous = 1;
  let value = ((alpha + 2) * x + alpha) / 2;
  for (let m = 2; m <= n; m++) {
    const s = 2 * m + alpha;
    const rising = (s - 1) * (s * (s - 2) * x + alpha * alpha) * value;
    const falling = 2 * (m + alpha - 1) * (m - 1) * s * previous;
    previous = value;
    value = (rising - falling) / (2 * m * (m + alpha) * (s - 2));
  }
  const s = 2 * n + alpha;
  const slope = (n * (alpha - s * x) * value + 2 * n * (n + alpha) * previous) / (s * (1 - x * x));
  return { value, slope };
}

/** The roots of P_n^(α,0), ascending: Newton's method, with the known roots divided out. */
function jacobiRoots(n: number, alpha: number): number[] {
  const roots: number[] = [];
  for (let index = 0; index < n; index++) {
    let x = -Math.cos(((2 * index + 1) * Math.PI) / (2 * n));
    if (index > 0) x = (x + roots[index - 1]) / 2;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const { value, slope } = jacobi(n, alpha, x);
      let poles = 0;
      for (const root of roots) poles += 1 / (x - root);
      const change = value / (slope - poles * value);
      x -= change;
      if (Math.abs(change) < 1e-15) break;
    }
    roots.push(x);
  }
  return roots;
}

/** The Gauss rule for ∫ f(t) (1 − t)^α dt over [0, 1]. */
function gaussJacobi(pointCount: number, alpha: number): QuadratureRule {
  const roots = jacobiRoots(pointCount, alpha);
  return {
    pointCount,
    points: Float64Array.from(roots, (x) => (1 + x) / 2),
    weights: Float64Array.from(
      roots,
      (x) => 1 / ((1 - x * x) * jacobi(pointCount, alpha, x).slope ** 2),
    ),
  };
}

/**
 * A product of Gauss rules. A simplex is the cube with each axis collapsing the earlier ones;
 * the Jacobi weights absorb that map's determinant.
 */
export function gaussRule(cell: ReferenceCell, degree: number): QuadratureRule {
  const { dimension, simplex } = cell;
  const perAxis = Math.floor(degree / 2) + 1;
  const pointCount = perAxis ** dimension;
  const points = new Float64Array(pointCount * dimension);
  const weights = new Float64Array(pointCount).fill(1);
  for (let axis = 0; axis < dimension; axis++) {
    const line = gaussJacobi(perAxis, simplex ? axis : 0);
    const stride = perAxis ** axis;
    for (let point = 0; point < pointCount; point++) {
      const index = Math.floor(point / stride) % perAxis;
      points[point * dimension + axis] = line.points[index];
      weights[point] *= line.weights[index];
      for (let earlier = 0; simplex && earlier < axis; earlier++) {
        points[point * dimension + earlier] *= 1 - line.points[index];
      }
    }
  }
  return { pointCount, points, weights };
}
