import { addProduct } from "../sparse.ts";
import { addMultiple, dot, scale, weightedNorm } from "../vector.ts";
import type { KrylovProblem, Progress } from "./iteration.ts";

/** Conjugate gradients, for a matrix and a preconditioner that are definite with the same sign. */
export function conjugateGradients(
  { matrix, preconditioner, weights }: KrylovProblem,
  x: Float64Array,
  residual: Float64Array,
  progress: Progress,
): "indefinite" | undefined {
  const direction = new Float64Array(x.length);
  const work = new Float64Array(x.length);
  let previous = Infinity;
  do {
    preconditioner.apply(residual, work);
    const product = dot(residual, work);
    scale(direction, product / previous);
    addMultiple(1, work, direction);
    work.fill(0);
    addProduct(matrix, 1, direction, work);
    const length = product / dot(direction, work);
    if (!(length > 0) || (previous < Infinity && product / previous < 0)) return "indefinite";
    addMultiple(length, direction, x);
    addMultiple(-length, work, residual);
    previous = product;
  } while (progress.step(weightedNorm(residual, weights)));
  return undefined;
}
