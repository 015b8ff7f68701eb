import { dualBasis } from "../basis/dual.ts";
import { uniformDegrees } from "../basis/powers.ts";
import { fluxSpace } from "../basis/spaces.ts";
import { tensorBasis } from "../basis/tensor.ts";
import { type CellShape, referenceCell } from "../cell.ts";
import {
  type Definition,
  type FamilyDefinition,
  normalMoments,
  tangentMoments,
} from "../definition.ts";

/**
 * Normal moments of degree k and interior ones of degree k − 1. On a box, each component has
 * degree k + 1 along its own axis, and degree k, with moments of degree k, along the others.
 */
export const RAVIART_THOMAS: FamilyDefinition = {
  degrees: {
    interval: [0, 10],
    triangle: [0, 10],
    tetrahedron: [0, 6],
    quadrilateral: [0, 10],
    hexahedron: [0, 6],
  },
  define(shape: CellShape, degree: number): Definition {
    const { dimension, simplex } = referenceCell(shape);
    const interior = tangentMoments(shape, dimension, (axis) =>
      uniformDegrees(shape, degree).with(simplex ? 0 : axis, degree - 1),
    );
    const entities = [...normalMoments(shape, degree), ...interior];
    const basis = simplex
      ? dualBasis(shape, fluxSpace(shape, degree), entities)
      : tensorBasis(shape, degree, RAVIART_THOMAS.define("interval", degree).basis, entities);
    return { mapping: "contravariant", polynomialDegree: degree + 1, entities, basis };
  },
};
