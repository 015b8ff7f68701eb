/** The symmetric interior penalty method with linear triangles, and u = 0 by Nitsche's method. */
import { dot, times, type Vector, zeroMatrix } from "./textbook/algebra.ts";
import type { BoundaryFacet, Cell, InteriorFacet } from "./textbook/inputs.ts";
import { GAUSS } from "./textbook/quadrature.ts";
import { barycentric, diameter, facetOf, pointAt, simplex } from "./textbook/simplex.ts";

export function jacobian({ vertices }: Cell): number[][] {
  const { volume, gradients } = simplex(vertices);
  return gradients.map((a) => gradients.map((b) => volume * dot(a, b)));
}

/** ∫ σ/{h} [u][v] − {∂u/∂n}[v] − [u]{∂v/∂n}, for an edge with one cell or two. */
function edgeMatrix({ vertices, facet, params }: BoundaryFacet, others: Vector[][]): number[][] {
  const cells = [vertices, ...others];
  const { area, normal } = facetOf(simplex(vertices), facet);
  const size = cells.reduce((sum, cell) => sum + diameter(cell), 0) / cells.length;
  const fluxes = cells
    .flatMap((cell) => simplex(cell).gradients)
    .map((gradient) => dot(gradient, normal) / cells.length);
  const matrix = zeroMatrix(fluxes.length);
  for (const { lambda, weight } of GAUSS) {
    const point = pointAt(vertices.toSpliced(facet, 1), lambda);
    const jumps = cells.flatMap((cell, side) =>
      barycentric(cell, point).map((value) => (side === 0 ? value : -value)),
    );
    for (const [i, row] of matrix.entries()) {
      for (let j = 0; j < row.length; j++) {
        const penalty = (params.sigma / size) * jumps[i] * jumps[j];
        row[j] += weight * area * (penalty - fluxes[j] * jumps[i] - jumps[j] * fluxes[i]);
      }
    }
  }
  return matrix;
}

export function boundaryJacobian(facet: BoundaryFacet): number[][] {
  return edgeMatrix(facet, []);
}

export function interiorJacobian(facet: InteriorFacet): number[][] {
  return edgeMatrix(facet, [[...facet.neighbour.vertices]]);
}

export function residual(cell: Cell): number[] {
  return times(jacobian(cell), cell.values.u);
}

export function boundaryResidual(facet: BoundaryFacet): number[] {
  return times(boundaryJacobian(facet), facet.values.u);
}

export function interiorResidual(facet: InteriorFacet): number[] {
  return times(interiorJacobian(facet), facet.values.u);
}
