import { entityPowers, uniformDegrees } from "../basis/powers.ts";
import { nodalBasis } from "../basis/products.ts";
import { type CellShape, referenceCell } from "../cell.ts";
import { type Definition, type FamilyDefinition, onEntities } from "../definition.ts";
import { latticePowers, nodePoints } from "../lattice.ts";

/** Polynomials of a degree (along each axis, on a box), by their values at equispaced nodes. */
export const LAGRANGE: FamilyDefinition = {
  degrees: {
    point: [0, Infinity],
    interval: [1, 16],
    triangle: [1, 16],
    tetrahedron: [1, 10],
    quadrilateral: [1, 12],
    hexahedron: [1, 8],
  },
  define(shape: CellShape, requested: number): Definition {
    const degree = shape === "point" ? 1 : requested;
    const entities = referenceCell(shape).entities.flatMap((_, dimension) =>
      onEntities(shape, dimension, (entity) => {
        const nodes = entityPowers(shape, dimension, entity, degree);
        return { kind: "values", count: nodes.length, points: nodePoints(shape, degree, nodes) };
      }),
    );
    return {
      mapping: "identity",
      polynomialDegree: shape === "point" ? 0 : degree,
      entities,
      basis: nodalBasis(shape, uniformDegrees(shape, degree), latticePowers(shape, degree)),
    };
  },
};
