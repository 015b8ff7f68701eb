import type { Arena } from "../../wasm/arena.ts";
import { LeastSquares } from "../least-squares.ts";
import type { Factors } from "./factors.ts";
import type { ScaledMatrix } from "./matrix.ts";

/**
 * One cycle of flexible GMRES, preconditioned by the factors: adds to `solution` the correction
 * for `residual`. After each step, `proceed` is told the norm that is left and says whether to go
 * on. Gives the number of steps.
 */
export function correctByGmres(
  matrix: ScaledMatrix,
  factors: Factors,
  { solution, residual }: { solution: Float64Array; residual: Float64Array },
  proceed: (steps: number, norm: number) => boolean,
  arena: Arena,
): number {
  const initial = matrix.norm(residual);
  const basis = [arena.float64(matrix.size)];
  const directions: Float64Array[] = [];
  const problem = new LeastSquares(initial);
  matrix.assign(basis[0], residual, 1 / initial);
  for (;;) {
    const [direction, next] = [arena.float64(matrix.size), arena.float64(matrix.size)];
    factors.solve(basis[directions.length], direction);
    matrix.multiply(direction, next);
    const column = basis.map((vector) => {
      const share = matrix.dot(next, vector);
      matrix.add(next, vector, -share);
      return share;
    });
    const length = matrix.norm(next);
    if (!problem.append(column, length)) break;
    directions.push(direction);
    if (length === 0 || !proceed(directions.length, problem.residualNorm)) break;
    matrix.assign(next, next, 1 / length);
    basis.push(next);
  }
  for (const [step, weight] of problem.solve().entries()) {
    matrix.add(solution, directions[step], weight);
  }
  return directions.length;
}
