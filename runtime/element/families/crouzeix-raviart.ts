import { dualBasis } from "../basis/dual.ts";
import { scalarSpace } from "../basis/spaces.ts";
import { type CellShape, referenceCell } from "../cell.ts";
import { type Definition, type FamilyDefinition, onEntities } from "../definition.ts";

/** Linear functions, by their means over the facets. */
export const CROUZEIX_RAVIART: FamilyDefinition = {
  degrees: { interval: [1, 1], triangle: [1, 1], tetrahedron: [1, 1] },
  define(shape: CellShape): Definition {
    const { dimension, facetShape } = referenceCell(shape);
    const mean = { direction: [1 / referenceCell(facetShape).volume], degrees: [0] };
    const entities = onEntities(shape, dimension - 1, () => ({ kind: "moments", sets: [mean] }));
    return {
      mapping: "identity",
      polynomialDegree: 1,
      entities,
      basis: dualBasis(shape, scalarSpace(shape, 1), entities),
    };
  },
};
