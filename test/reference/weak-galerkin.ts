/** The lowest weak Galerkin method: a value in the triangle, then one on each edge. */
import { dot, invert, times } from "./textbook/algebra.ts";
import { fluxMass } from "./textbook/fluxes.ts";
import type { Cell } from "./textbook/inputs.ts";
import { simplex } from "./textbook/simplex.ts";

/** For each basis function w, the moments ∫ ∇w·φᵢ = −w₀ + wᵢ of its weak gradient. */
const MOMENTS = [
  [-1, -1, -1],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** κ ZᵀM⁻¹Z, with the moments Z and the fluxes' mass matrix M. */
export function jacobian({ vertices, params }: Cell): number[][] {
  const { rows: inverse } = invert(fluxMass(vertices));
  const gradients = MOMENTS.map((moments) => times(inverse, moments));
  return MOMENTS.map((moments) => gradients.map((other) => params.kappa * dot(moments, other)));
}

export function residual(cell: Cell): number[] {
  const vector = times(jacobian(cell), [...cell.values.u0, ...cell.values.ub]);
  vector[0] -= cell.params.f * simplex(cell.vertices).volume;
  return vector;
}
