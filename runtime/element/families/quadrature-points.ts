import type { Tabulator } from "../basis/products.ts";
import { type CellShape, referenceCell } from "../cell.ts";
import { type Definition, type FamilyDefinition, onEntities } from "../definition.ts";
import type { QuadratureRule } from "../element.ts";
import { quadrature } from "../quadrature/quadrature.ts";

/** Shepard's weights: 1 at a function's own point and 0 at the others. They have no derivatives. */
function inverseDistanceBasis(nodes: QuadratureRule, dimension: number): Tabulator {
  function valuesAt(points: ArrayLike<number>, point: number): number[] {
    const squares = Array.from({ length: nodes.pointCount }, (_, node) =>
      nodes.points
        .subarray(node * dimension, (node + 1) * dimension)
        .reduce((sum, value, axis) => sum + (value - points[point * dimension + axis]) ** 2, 0),
    );
    const weights = squares.map((square) => (squares.includes(0) ? Number(!square) : 1 / square));
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  }
  return (points, pointCount, orders) => {
    const table = new Float64Array(pointCount * nodes.pointCount);
    if (orders.some((order) => order > 0)) return table;
    for (let point = 0; point < pointCount; point++) {
      table.set(valuesAt(points, point), point * nodes.pointCount);
    }
    return table;
  };
}

/** A value at each point of the rule of a degree. Integrals that hold it must use that rule. */
export const QUADRATURE_POINTS: FamilyDefinition = {
  degrees: {
    interval: [0, 30],
    triangle: [0, 30],
    tetrahedron: [0, 15],
    quadrilateral: [0, 30],
    hexahedron: [0, 15],
  },
  define(shape: CellShape, degree: number): Definition {
    const { dimension } = referenceCell(shape);
    const rule = quadrature(shape, degree);
    const { pointCount: count, points } = rule;
    return {
      mapping: "identity",
      polynomialDegree: degree,
      entities: onEntities(shape, dimension, () => ({ kind: "values", count, points })),
      basis: inverseDistanceBasis(rule, dimension),
    };
  },
};
