import { dualBasis } from "../basis/dual.ts";
import { circulationSpace, vectorSpace } from "../basis/spaces.ts";
import { type CellShape, referenceCell } from "../cell.ts";
import {
  type Definition,
  type FamilyDefinition,
  normalMoments,
  onEntities,
} from "../definition.ts";

/** All vector polynomials of degree k: normal moments, and moments against `Nedelec(k − 2)`. */
export const BREZZI_DOUGLAS_MARINI: FamilyDefinition = {
  degrees: { triangle: [1, 8], tetrahedron: [1, 6] },
  define(shape: CellShape, degree: number): Definition {
    const interior = onEntities(shape, referenceCell(shape).dimension, () => ({
      kind: "field moments",
      space: circulationSpace(shape, degree - 2),
    }));
    const entities = [...normalMoments(shape, degree), ...interior];
    return {
      mapping: "contravariant",
      polynomialDegree: degree,
      entities,
      basis: dualBasis(shape, vectorSpace(shape, degree), entities),
    };
  },
};
