/** −div(κ grad u) = f with linear elements, and κ ∂u/∂n + αu = 0 on the right side. */
import { dot, times } from "./textbook/algebra.ts";
import type { BoundaryFacet, Cell } from "./textbook/inputs.ts";
import { facetOf, simplex } from "./textbook/simplex.ts";

/** κ |K| ∇λᵢ·∇λⱼ */
export function jacobian({ vertices, params }: Cell): number[][] {
  const { volume, gradients } = simplex(vertices);
  return gradients.map((a) => gradients.map((b) => params.kappa * volume * dot(a, b)));
}

export function residual(cell: Cell): number[] {
  const load = (cell.params.f * simplex(cell.vertices).volume) / cell.vertices.length;
  return times(jacobian(cell), cell.values.u).map((entry) => entry - load);
}

/** On a facet with d vertices, ∫ λᵢλⱼ = |F| (1 + δᵢⱼ) / d(d + 1). */
export function boundaryJacobian({ vertices, params, facet, regions }: BoundaryFacet): number[][] {
  const alpha = regions.includes("right") ? params.alpha : 0;
  const count = vertices.length - 1;
  const unit = (alpha * facetOf(simplex(vertices), facet).area) / (count * (count + 1));
  return vertices.map((_, i) =>
    vertices.map((_, j) => (i === facet || j === facet ? 0 : i === j ? 2 * unit : unit)),
  );
}

export function boundaryResidual(facet: BoundaryFacet): number[] {
  return times(boundaryJacobian(facet), facet.values.u);
}
