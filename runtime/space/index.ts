/* Function spaces: their dofs, interpolation through them, and essential conditions on them. */
export { buildConstraints } from "./constraints/build.ts";
export type * from "./constraints/constraints.ts";
export { createSpace } from "./create-space.ts";
export { evaluate } from "./evaluate.ts";
export { type InterpolationOptions, interpolate } from "./interpolation/interpolate.ts";
export { dofLocations } from "./locations.ts";
export type * from "./space.ts";
export { transfer } from "./transfer.ts";
