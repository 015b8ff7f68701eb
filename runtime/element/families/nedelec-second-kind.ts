import { dualBasis } from "../basis/dual.ts";
import { fluxSpace, type PolynomialSpace, vectorSpace } from "../basis/spaces.ts";
import { type CellShape, referenceCell } from "../cell.ts";
import {
  type Definition,
  type FamilyDefinition,
  onEntities,
  tangentMoments,
} from "../definition.ts";
import { entityFrame, entityShape } from "../entity.ts";

/** `RT(degree)` on a face or on the cell itself, with its vectors in the cell's axes. */
function fluxesOn(
  shape: CellShape,
  dimension: number,
  entity: number,
  degree: number,
): PolynomialSpace {
  const { tangents } = entityFrame(shape, dimension, entity);
  const inCell = (vector: readonly number[]): number[] =>
    tangents[0].map((_, axis) =>
      vector.reduce((sum, value, along) => sum + value * tangents[along][axis], 0),
    );
  const space = fluxSpace(entityShape(shape, dimension), degree);
  const functions = space.functions.map((terms) =>
    terms.map(({ powers, vector }) => ({ powers, vector: inCell(vector) })),
  );
  return { ...space, functions };
}

/** All vector polynomials of degree k: tangential moments on edges, and against `RT` elsewhere. */
export const NEDELEC_SECOND_KIND: FamilyDefinition = {
  degrees: { triangle: [1, 8], tetrahedron: [1, 6] },
  define(shape: CellShape, degree: number): Definition {
    const entities = tangentMoments(shape, 1, () => [degree]);
    const highest = Math.min(degree, referenceCell(shape).dimension);
    for (let dimension = 2; dimension <= highest; dimension++) {
      entities.push(
        ...onEntities(shape, dimension, (entity) => ({
          kind: "field moments",
          space: fluxesOn(shape, dimension, entity, degree - dimension),
        })),
      );
    }
    return {
      mapping: "covariant",
      polynomialDegree: degree,
      entities,
      basis: dualBasis(shape, vectorSpace(shape, degree), entities),
    };
  },
};
