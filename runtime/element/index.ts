/*
 * Reference cells, elements and quadrature.
 *
 * To add an element: name it in element.ts, describe its space and dofs in a file of families/,
 * list that in create.ts, and give the tests in test/element/ its dimension.
 */
export * from "./cell.ts";
export { createElement } from "./create.ts";
export type * from "./element.ts";
export { entityPoints, entityShape } from "./entity.ts";
export { lattice } from "./lattice.ts";
export { MAXIMUM_QUADRATURE_DEGREE, quadrature } from "./quadrature/quadrature.ts";
