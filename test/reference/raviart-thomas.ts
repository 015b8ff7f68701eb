/** Darcy flow, u/K + grad p = 0 and div u = f: three outward fluxes, then the cell's pressure. */
import { times, zeros } from "./textbook/algebra.ts";
import { fluxMass } from "./textbook/fluxes.ts";
import type { BoundaryFacet, Cell } from "./textbook/inputs.ts";
import { pointAt, simplex } from "./textbook/simplex.ts";

/** Each function's divergence integrates to 1. */
export function jacobian({ vertices, params }: Cell): number[][] {
  const rows = fluxMass(vertices).map((row) => [...row.map((entry) => entry / params.K), -1]);
  return [...rows, [-1, -1, -1, 0]];
}

export function residual(cell: Cell): number[] {
  const vector = times(jacobian(cell), [...cell.values.u, ...cell.values.p]);
  vector[3] += cell.params.f * simplex(cell.vertices).volume;
  return vector;
}

/** The pressure x + 2y on the boundary, whose mean on an edge is its value at the midpoint. */
export function boundaryResidual({ vertices, facet }: BoundaryFacet): number[] {
  const [x, y] = pointAt(vertices, [0.5, 0.5, 0.5].with(facet, 0));
  return zeros(4).with(facet, x + 2 * y);
}
