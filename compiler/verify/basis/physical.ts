/*
 * Basis functions on a physical cell, for the interpreter. Everything is a Taylor series in the
 * reference coordinates, so derivatives of any order are exact on curved cells with no pull-back
 * formula beyond the first-order chain rule. This shares nothing with the lowering that it checks.
 */
import {
  createElement,
  type Element,
  type EntityDofs,
  type Mapping,
  referenceCell,
} from "../../../runtime/element/index.ts";
import { InputError } from "../../../runtime/errors.ts";
import type { PartLayout } from "../../../runtime/space/space.ts";
import { type LocalMap, localMap, type PhysicalCell, range, referenceSeries } from "./geometry.ts";
import { type Series, type TaylorAlgebra, taylorAlgebra } from "./taylor.ts";

export type { PhysicalCell };

type Direction = NonNullable<PartLayout["direction"]>;

function pushForward(
  algebra: TaylorAlgebra,
  map: LocalMap,
  mapping: Mapping,
  value: readonly Series[],
): readonly Series[] {
  switch (mapping) {
    case "identity":
      return value;
    case "contravariant":
      return map.jacobian.map((row) =>
        algebra.multiply(algebra.dot(row, value), map.inverseDeterminant),
      );
    case "covariant":
      return map.inverseTranspose.map((row) => algebra.dot(row, value));
  }
}

/** ∂f/∂x_i = Σ_a (J⁻ᵀ)_ia ∂f/∂X_a */
function physicalDerivative(
  algebra: TaylorAlgebra,
  map: LocalMap,
  series: Series,
  axis: number,
): Series {
  const row = map.inverseTranspose[axis];
  const gradient = row.map((_, along) => algebra.differentiate(series, along));
  return algebra.dot(row, gradient);
}

/** Its length is the measure of what the edges span. */
export function perpendicular(edges: readonly (readonly number[])[]): number[] {
  const [s, t] = edges;
  if (edges.length === 0) return [1];
  if (edges.length === 1) return [s[1], -s[0]];
  return [s[1] * t[2] - s[2] * t[1], s[2] * t[0] - s[0] * t[2], s[0] * t[1] - s[1] * t[0]];
}

function entityVector(cell: PhysicalCell, owner: EntityDofs, direction: Direction): number[] {
  const { dimension, nodes } = cell;
  const { simplex, entities } = referenceCell(cell.shape);
  const isNormal = direction === "normal";
  if (!simplex || owner.dimension !== (isNormal ? dimension - 1 : 1)) {
    throw new InputError(
      `\`${direction}\` met a function that belongs to no ${isNormal ? "facet" : "edge"} of a simplex; apply it to \`${isNormal ? "FacetBubble" : "EdgeBubble"}\` on triangles or tetrahedra`,
    );
  }
  const [first, ...others] = entities[owner.dimension][owner.entity];
  const edges = others.map((vertex) =>
    range(dimension).map(
      (axis) => nodes[vertex * dimension + axis] - nodes[first * dimension + axis],
    ),
  );
  if (!isNormal) return edges[0];
  const normal = perpendicular(edges);
  return normal.map((component) => component / Math.hypot(...normal));
}

/** Multiplies each scalar function by its entity's vector, which is constant over the cell. */
function directed(
  cell: PhysicalCell,
  element: Element,
  direction: Direction,
  scalars: readonly number[],
): number[] {
  return element.entityDofs.flatMap((owner) => {
    const vector = entityVector(cell, owner, direction);
    const own = scalars.slice(owner.first, owner.first + owner.count);
    return own.flatMap((scalar) => vector.map((component) => scalar * component));
  });
}

/** The bases of a cell about one reference point, good for derivatives up to an order. */
export class PointBasis {
  readonly map: LocalMap;
  private readonly cell: PhysicalCell;
  private readonly point: readonly number[];
  private readonly algebra: TaylorAlgebra;
  private readonly series = new Map<string, readonly Series[]>();

  constructor(cell: PhysicalCell, reference: readonly number[], order: number) {
    this.cell = cell;
    this.point = reference.slice(0, referenceCell(cell.shape).dimension);
    this.algebra = taylorAlgebra(this.point.length, order);
    this.map = localMap(this.algebra, cell, this.point);
  }

  /**
   * `[dof][component]`: a part's local basis, differentiated along physical axes, the last listed
   * first; `[0, 1]` is ∂x ∂y. A mapped or directed basis has `cell.dimension` components, any
   * other has one. On a cell of lower dimension the derivatives are tangential.
   */
  values(part: PartLayout, axes: readonly number[]): number[] {
    const element = createElement(part.element, this.cell.shape);
    const values = this.derivative(element, axes).map((series) => series[0]);
    return part.direction ? directed(this.cell, element, part.direction, values) : values;
  }

  private derivative(element: Element, axes: readonly number[]): readonly Series[] {
    const { algebra, map } = this;
    const key = `${element.name.family} ${element.name.degree} ${axes.join("")}`;
    const known = this.series.get(key);
    if (known !== undefined) return known;
    const series =
      axes.length === 0
        ? referenceSeries(algebra, element, this.point).flatMap((value) =>
            pushForward(algebra, map, element.mapping, value),
          )
        : this.derivative(element, axes.slice(1)).map((inner) =>
            physicalDerivative(algebra, map, inner, axes[0]),
          );
    this.series.set(key, series);
    return series;
  }
}

/** One derivative of a part's basis at one point; see `PointBasis.values`. */
export function physicalBasis(
  cell: PhysicalCell,
  part: PartLayout,
  reference: readonly number[],
  axes: readonly number[],
): Float64Array {
  return Float64Array.from(new PointBasis(cell, reference, axes.length).values(part, axes));
}
