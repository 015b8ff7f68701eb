import { dualBasis } from "../basis/dual.ts";
import { circulationSpace } from "../basis/spaces.ts";
import { type CellShape, referenceCell } from "../cell.ts";
import { type Definition, type FamilyDefinition, tangentMoments } from "../definition.ts";

/** The first kind: tangential moments of degree k on edges, k − 1 on faces and k − 2 in a volume. */
export const NEDELEC: FamilyDefinition = {
  degrees: { triangle: [0, 10], tetrahedron: [0, 6] },
  define(shape: CellShape, degree: number): Definition {
    const entities = referenceCell(shape).entities.flatMap((_, dimension) =>
      tangentMoments(shape, dimension, () => [degree + 1 - dimension]),
    );
    return {
      mapping: "covariant",
      polynomialDegree: degree + 1,
      entities,
      basis: dualBasis(shape, circulationSpace(shape, degree), entities),
    };
  },
};
