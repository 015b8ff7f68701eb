/* Meshes: making them, their topology and geometry, their regions, and meshes derived from them. */
export { blockOf } from "./blocks.ts";
export { meshFrom } from "./build/from-lists.ts";
export { box, type LatticeOptions, rectangle, unitInterval } from "./build/structured.ts";
export { type Bisection, bisect } from "./derive/bisect.ts";
export { type Coarsening, coarsen } from "./derive/coarsen.ts";
export { refined } from "./derive/refine.ts";
export { submesh } from "./derive/submesh.ts";
export { transformed } from "./derive/transform.ts";
export { type Location, locate } from "./geometry/locate.ts";
export { frameAt, physicalPoint, referencePoint } from "./geometry/map.ts";
export { cellDiameters, cellVolumes, facetAreas, facetDiameters } from "./geometry/measures.ts";
export { join, type NamedMesh } from "./join/join.ts";
export { cross, length, measureOf, vectorOf } from "./join/patch.ts";
export {
  asQuadrilateral,
  type Overlap,
  overlapAt,
  overlapHolding,
  overlaps,
  pieceCorners,
} from "./join/pieces.ts";
export type { CellBlock, Contacts, Entities, Facets, Mask, Mesh, NamedRegion } from "./mesh.ts";
export {
  boundaryOf,
  facetsInside,
  facetsOf,
  interfaceBetween,
  namedRegion,
  type UnusableGroup,
  unusableGroupError,
  unusableGroupsOf,
} from "./regions.ts";
export { entities } from "./topology/entities.ts";
export { facetMesh, sideMesh } from "./topology/facet-mesh.ts";
export { facets } from "./topology/facets.ts";
