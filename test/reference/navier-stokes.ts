/** Stokes flow with the convection (u·∇)u, whose derivative along δ is (u·∇)δ + (δ·∇)u. */
import * as stokes from "./stokes.ts";
import { dot, times } from "./textbook/algebra.ts";
import type { Cell } from "./textbook/inputs.ts";
import { components, NODES, quadraticSlopes, quadratics } from "./textbook/quadratic.ts";
import { RADON } from "./textbook/quadrature.ts";
import { simplex } from "./textbook/simplex.ts";

export function residual(cell: Cell): number[] {
  const { volume, gradients } = simplex(cell.vertices);
  const nodal = components(cell.values.u);
  const vector = stokes.residual(cell);
  for (const { lambda, weight } of RADON) {
    const [shapes, slopes] = [quadratics(lambda), quadraticSlopes(lambda, gradients)];
    const u = times(nodal, shapes);
    for (let a = 0; a < 2; a++) {
      const convection = weight * volume * dot(u, times(slopes, nodal[a]));
      for (let i = 0; i < NODES; i++) vector[a * NODES + i] += convection * shapes[i];
    }
  }
  return vector;
}

export function jacobian(cell: Cell): number[][] {
  const { volume, gradients } = simplex(cell.vertices);
  const nodal = components(cell.values.u);
  const matrix = stokes.jacobian(cell);
  for (const { lambda, weight } of RADON) {
    const [shapes, slopes] = [quadratics(lambda), quadraticSlopes(lambda, gradients)];
    const u = times(nodal, shapes);
    const gradU = nodal.map((component) => times(slopes, component));
    for (let i = 0; i < NODES; i++) {
      const test = weight * volume * shapes[i];
      for (let j = 0; j < NODES; j++) {
        const advection = u[0] * slopes[0][j] + u[1] * slopes[1][j];
        for (let a = 0; a < 2; a++) {
          const row = matrix[a * NODES + i];
          row[a * NODES + j] += test * advection;
          for (let b = 0; b < 2; b++) row[b * NODES + j] += test * gradU[a][b] * shapes[j];
        }
      }
    }
  }
  return matrix;
}
