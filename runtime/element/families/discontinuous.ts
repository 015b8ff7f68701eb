import { uniformDegrees } from "../basis/powers.ts";
import { nodalBasis } from "../basis/products.ts";
import { type CellShape, referenceCell } from "../cell.ts";
import { type Definition, type FamilyDefinition, onEntities } from "../definition.ts";
import { latticePowers } from "../lattice.ts";

/** The Lagrange basis with moments as dofs, so that interpolation is the L² projection. */
export const DISCONTINUOUS: FamilyDefinition = {
  degrees: {
    point: [-1, Infinity],
    interval: [-1, 16],
    triangle: [-1, 16],
    tetrahedron: [-1, 10],
    quadrilateral: [-1, 12],
    hexahedron: [-1, 8],
  },
  define(shape: CellShape, requested: number): Definition {
    const degree = shape === "point" ? Math.min(requested, 0) : requested;
    const { dimension } = referenceCell(shape);
    return {
      mapping: "identity",
      polynomialDegree: Math.max(degree, 0),
      entities: onEntities(shape, dimension, () => ({ kind: "dual moments", degree })),
      basis: nodalBasis(shape, uniformDegrees(shape, degree), latticePowers(shape, degree)),
    };
  },
};
