/* Bubbles: the barycentric monomials of a degree that have an entity's coordinates and no others. */
import { entityPowers, interiorDegree } from "../basis/powers.ts";
import { monomialBasis } from "../basis/products.ts";
import { type CellShape, referenceCell } from "../cell.ts";
import { type Definition, type FamilyDefinition, onEntities } from "../definition.ts";

function bubbles(shape: CellShape, dimension: number, degree: number): Definition {
  const entities = onEntities(shape, dimension, () => ({
    kind: "dual moments",
    degree: interiorDegree(shape, dimension, degree),
  }));
  const powers = entities.flatMap(({ entity }) => entityPowers(shape, dimension, entity, degree));
  return {
    mapping: "identity",
    polynomialDegree: degree,
    entities,
    basis: monomialBasis(shape, degree, powers),
  };
}

/** On a quadrilateral or hexahedron the degree counts along each axis. */
export const CELL_BUBBLE: FamilyDefinition = {
  degrees: {
    interval: [2, 10],
    triangle: [3, 10],
    tetrahedron: [4, 10],
    quadrilateral: [2, 6],
    hexahedron: [2, 5],
  },
  define(shape: CellShape, degree: number): Definition {
    return bubbles(shape, referenceCell(shape).dimension, degree);
  },
};

export const FACET_BUBBLE: FamilyDefinition = {
  degrees: { triangle: [2, 10], tetrahedron: [3, 10] },
  define(shape: CellShape, degree: number): Definition {
    return bubbles(shape, referenceCell(shape).dimension - 1, degree);
  },
};

export const EDGE_BUBBLE: FamilyDefinition = {
  degrees: { interval: [2, 10], triangle: [2, 10], tetrahedron: [2, 10] },
  define(shape: CellShape, degree: number): Definition {
    return bubbles(shape, 1, degree);
  },
};
