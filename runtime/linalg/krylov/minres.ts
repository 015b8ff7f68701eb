import { addProduct } from "../sparse.ts";
import { addMultiple, dot, scale, weightedNorm } from "../vector.ts";
import type { KrylovProblem, Progress } from "./iteration.ts";

/**
 * Paige and Saunders's minimal residual method, for a symmetric matrix and a positive definite
 * preconditioner M⁻¹. The Lanczos vectors v are orthonormal in M⁻¹, and z = M⁻¹ v.
 */
export function minimalResidual(
  { matrix, preconditioner, weights }: KrylovProblem,
  x: Float64Array,
  residual: Float64Array,
  progress: Progress,
): "indefinite" | undefined {
  const vector = (): Float64Array => new Float64Array(x.length);
  let v: Float64Array = residual.slice();
  let [olderV, z, nextZ] = [vector(), vector(), vector()];
  let [direction, olderDirection] = [vector(), vector()];
  let [cos, sin, olderCos, olderSin] = [1, 0, 1, 0];
  preconditioner.apply(v, z);
  let beta = Math.sqrt(dot(v, z));
  if (!(beta > 0)) return "indefinite";
  let remaining = beta;
  do {
    scale(v, 1 / beta);
    scale(z, 1 / beta);
    const nextV = olderV;
    scale(nextV, -beta);
    addProduct(matrix, 1, z, nextV);
    const alpha = dot(nextV, z);
    addMultiple(-alpha, v, nextV);
    preconditioner.apply(nextV, nextZ);
    const nextBeta = Math.sqrt(dot(nextV, nextZ));
    if (Number.isNaN(nextBeta)) return "indefinite";

    // The new column of the tridiagonal matrix, after the two earlier rotations.
    const far = olderSin * beta;
    const near = cos * olderCos * beta + sin * alpha;
    const lead = cos * alpha - sin * olderCos * beta;
    const pivot = Math.hypot(lead, nextBeta);
    if (pivot === 0) return undefined;
    [olderCos, olderSin, cos, sin] = [cos, sin, lead / pivot, nextBeta / pivot];

    scale(olderDirection, -far / pivot);
    addMultiple(-near / pivot, direction, olderDirection);
    addMultiple(1 / pivot, z, olderDirection);
    addMultiple(cos * remaining, olderDirection, x);
    // The method minimises another norm than ours, so the residual itself is carried along.
    scale(residual, sin * sin);
    addMultiple((-cos * remaining) / pivot, nextV, residual);
    remaining *= -sin;

    [v, olderV, z, nextZ] = [nextV, v, nextZ, z];
    [direction, olderDirection] = [olderDirection, direction];
    beta = nextBeta;
  } while (progress.step(weightedNorm(residual, weights)) && beta > 0);
  return undefined;
}
