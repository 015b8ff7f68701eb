/** Navier–Stokes flow with the drag (α + β|u|)u, whose derivative is (α + β|u|)I + β u⊗u/|u|. */
import * as navierStokes from "./navier-stokes.ts";
import { length, times } from "./textbook/algebra.ts";
import type { Cell } from "./textbook/inputs.ts";
import { components, NODES, quadratics } from "./textbook/quadratic.ts";
import { RADON } from "./textbook/quadrature.ts";
import { simplex } from "./textbook/simplex.ts";

export function residual(cell: Cell): number[] {
  const { alpha, beta } = cell.params;
  const { volume } = simplex(cell.vertices);
  const nodal = components(cell.values.u);
  const vector = navierStokes.residual(cell);
  for (const { lambda, weight } of RADON) {
    const shapes = quadratics(lambda);
    const u = times(nodal, shapes);
    const drag = weight * volume * (alpha + beta * length(u));
    for (let a = 0; a < 2; a++) {
      for (let i = 0; i < NODES; i++) vector[a * NODES + i] += drag * u[a] * shapes[i];
    }
  }
  return vector;
}

export function jacobian(cell: Cell): number[][] {
  const { alpha, beta } = cell.params;
  const { volume } = simplex(cell.vertices);
  const nodal = components(cell.values.u);
  const matrix = navierStokes.jacobian(cell);
  for (const { lambda, weight } of RADON) {
    const shapes = quadratics(lambda);
    const u = times(nodal, shapes);
    const speed = length(u);
    for (let a = 0; a < 2; a++) {
      for (let b = 0; b < 2; b++) {
        const frozen = a === b ? alpha + beta * speed : 0;
        const newton = speed > 0 ? (beta * u[a] * u[b]) / speed : 0;
        const drag = weight * volume * (frozen + newton);
        for (let i = 0; i < NODES; i++) {
          const row = matrix[a * NODES + i];
          for (let j = 0; j < NODES; j++) row[b * NODES + j] += drag * shapes[i] * shapes[j];
        }
      }
    }
  }
  return matrix;
}
