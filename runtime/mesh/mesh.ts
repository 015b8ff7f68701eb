import type { CellShape } from "../element/cell.ts";

/** A set of cells or of facets: 1 for each member, 0 for the rest. */
export type Mask = Uint8Array;

/** The consecutive cells `first`, …, `first + count - 1`, which have one shape. */
export interface CellBlock {
  readonly shape: CellShape;
  readonly first: number;
  readonly count: number;
  /**
   * `[cell][corner]`. A simplex lists its vertices in ascending order, so that neighbours agree
   * on shared edges and faces; its Jacobian determinant may therefore have either sign.
   */
  readonly vertices: Int32Array;
  /**
   * `[cell][node]`: the geometry's nodes, in the dof order of `P(geometryDegree)`, which is one
   * node for each entity by dimension and index. For degree 1 it is `vertices` itself.
   */
  readonly nodes: Int32Array;
}

/** A region that a mesh carries by name. A Gmsh group's number is a name too, such as "3". */
export interface NamedRegion {
  readonly names: readonly string[];
  readonly of: "cells" | "facets";
  readonly members: Int32Array;
}

/** Where joined blocks touch: the common refinement of their facets, as simplices. */
export interface Contacts {
  readonly count: number;
  /** `[piece][2]`: the facet of either block that holds the piece. */
  readonly facets: Int32Array;
  /** `[piece][corner][axis]`, with as many corners as the mesh has dimensions. */
  readonly corners: Float64Array;
}

/** Immutable. Topology and measures are derived on demand and remembered. */
export interface Mesh {
  readonly dimension: number;
  /** One less than `dimension` in a mesh of facets. */
  readonly cellDimension: number;
  readonly geometryDegree: number;
  /** `[node][axis]`: the vertices first, then the further nodes of curved cells. */
  readonly coordinates: Float64Array;
  readonly vertexCount: number;
  readonly cellCount: number;
  /** At most one block of each shape. */
  readonly blocks: readonly CellBlock[];
  readonly regions: readonly NamedRegion[];
  readonly contacts?: Contacts;
}

/** The vertices, edges, faces or cells of a mesh. */
export interface Entities {
  readonly count: number;
  /** For each block, `[cell][local entity]`. */
  readonly ofCells: readonly Int32Array[];
}

export interface Facets extends Entities {
  readonly shape: CellShape;
  /**
   * `[facet][corner]`, in the order that both neighbours agree on: ascending for a simplex; for a
   * quadrilateral the lowest vertex, its lower neighbour, its higher one, the opposite one.
   */
  readonly vertices: Int32Array;
  /** `[facet][2]`: the cells beside it; the second is -1 on the boundary and at contacts. */
  readonly cells: Int32Array;
  /** `[facet][2]`: its local index in each of those cells. */
  readonly localIndices: Int8Array;
  /** The facets with one cell that touch no other block. */
  readonly boundary: Mask;
}
