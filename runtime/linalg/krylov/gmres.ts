import { LeastSquares } from "../least-squares.ts";
import { multiply } from "../sparse.ts";
import { addMultiple, dot, entrywise, norm, scale } from "../vector.ts";
import type { KrylovProblem, Progress } from "./iteration.ts";

/** The basis may hold this many numbers, within these bounds on its length. */
const BASIS_BUDGET = 5e7;
const SHORTEST_BASIS = 25;
const LONGEST_BASIS = 200;

/** One cycle of GMRES on the weighted rows, preconditioned from the right. */
export function generalisedMinimalResidual(
  { matrix, preconditioner, weights }: KrylovProblem,
  x: Float64Array,
  residual: Float64Array,
  progress: Progress,
): undefined {
  const longest = Math.min(LONGEST_BASIS, Math.max(SHORTEST_BASIS, BASIS_BUDGET / x.length));
  const inverseWeights = weights.map((weight) => 1 / weight);
  const work = new Float64Array(x.length);
  const basis: Float64Array[] = [];
  let next = entrywise(residual, weights);
  let length = norm(next);
  const fit = new LeastSquares(length);
  for (let going = true; going && length > 0 && basis.length < longest; ) {
    scale(next, 1 / length);
    basis.push(next);
    preconditioner.apply(entrywise(next, inverseWeights), work);
    next = entrywise(multiply(matrix, work), weights);
    const column = orthogonalise(next, basis);
    length = norm(next);
    going = progress.step(fit.append(column, length) ? fit.residualNorm : Number.NaN);
  }
  residual.fill(0);
  for (const [index, weight] of fit.solve().entries()) addMultiple(weight, basis[index], residual);
  preconditioner.apply(entrywise(residual, inverseWeights), work);
  addMultiple(1, work, x);
  return undefined;
}

function orthogonalise(vector: Float64Array, basis: readonly Float64Array[]): number[] {
  const overlaps: number[] = [];
  for (const member of basis) {
    const overlap = dot(member, vector);
    addMultiple(-overlap, member, vector);
    overlaps.push(overlap);
  }
  return overlaps;
}
