import type { CellShape } from "../cell.ts";
import type { Definition, FamilyDefinition } from "../definition.ts";
import { DISCONTINUOUS } from "./discontinuous.ts";

/** The constant, by its mean. It is the space that gives all cells the same dof. */
export const REAL: FamilyDefinition = {
  degrees: {
    point: [0, 0],
    interval: [0, 0],
    triangle: [0, 0],
    tetrahedron: [0, 0],
    quadrilateral: [0, 0],
    hexahedron: [0, 0],
  },
  define(shape: CellShape): Definition {
    return DISCONTINUOUS.define(shape, 0);
  },
};
