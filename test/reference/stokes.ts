/** Stokes flow with Taylor–Hood triangles: six values of u₀, six of u₁, then three of p. */
import { times, zeroMatrix } from "./textbook/algebra.ts";
import type { Cell } from "./textbook/inputs.ts";
import { NODES, quadraticSlopes } from "./textbook/quadratic.ts";
import { EDGE_MIDPOINTS } from "./textbook/quadrature.ts";
import { simplex } from "./textbook/simplex.ts";

const PRESSURE = 2 * NODES;

/** [νA Bᵀ; B 0], with A = ∫ ∇φᵢ·∇φⱼ for each component and B = −∫ λₖ div φⱼ. */
export function jacobian({ vertices, params }: Cell): number[][] {
  const { volume, gradients } = simplex(vertices);
  const matrix = zeroMatrix(PRESSURE + 3);
  for (const { lambda, weight } of EDGE_MIDPOINTS) {
    const slopes = quadraticSlopes(lambda, gradients);
    const [dx, dy] = slopes;
    const measure = weight * volume;
    for (let i = 0; i < NODES; i++) {
      for (let j = 0; j < NODES; j++) {
        const viscous = measure * params.nu * (dx[i] * dx[j] + dy[i] * dy[j]);
        matrix[i][j] += viscous;
        matrix[NODES + i][NODES + j] += viscous;
      }
      for (let axis = 0; axis < 2; axis++) {
        for (let k = 0; k < 3; k++) {
          const divergence = measure * lambda[k] * slopes[axis][i];
          matrix[axis * NODES + i][PRESSURE + k] -= divergence;
          matrix[PRESSURE + k][axis * NODES + i] -= divergence;
        }
      }
    }
  }
  return matrix;
}

export function residual(cell: Cell): number[] {
  return times(jacobian(cell), [...cell.values.u, ...cell.values.p]);
}
