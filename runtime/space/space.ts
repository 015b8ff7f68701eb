import type { Element, ElementName } from "../element/element.ts";
import type { Mask, Mesh } from "../mesh/mesh.ts";

/**
 * A space is a sum of parts, each one element placed among the components of the value.
 * `vector(P(2))` in 2D has two parts, at components 0 and 1; `rows(RT(0))` at 0 and 2.
 */
export interface PartLayout {
  readonly element: ElementName;
  /** The first component of the (row-major) value that this part adds to. */
  readonly component: number;
  /** Every cell has its own dofs. */
  readonly broken?: boolean;
  /**
   * Multiplies each scalar basis function by a vector of its entity, whose vertices a, b(, c)
   * ascend: "tangential" by b − a; "normal" by the unit vector along (b − a) turned clockwise in
   * 2D, or along (b − a) × (c − a) in 3D. For simplices only.
   */
  readonly direction?: "normal" | "tangential";
}

export interface PartRequest extends PartLayout {
  /** The cells that the part lives on; all by default. */
  readonly cells?: Mask;
  /** Keeps only the dofs on the closure of these facets. */
  readonly facets?: Mask;
}

/** The numbering of one element over a mesh. Equal parts share one, by identity. */
export interface DofMap {
  readonly size: number;
  /** For each block of the mesh; undefined where the part has no cell of that shape. */
  readonly elements: readonly (Element | undefined)[];
  /** For each block, `[cell][local dof]`; -1 where the function is absent. */
  readonly cellDofs: readonly Int32Array[];
  /** Like `cellDofs`: 1 where the local function is minus the global one. Absent if none is. */
  readonly flips: readonly (Int32Array | undefined)[];
}

export interface Part extends PartLayout {
  readonly dofMap: DofMap;
  /** Where the part's coefficients start among the space's. */
  readonly offset: number;
}

export interface Space {
  /** For a space on facets, a mesh whose cells are those facets. */
  readonly mesh: Mesh;
  readonly valueSize: number;
  readonly size: number;
  readonly parts: readonly Part[];
  /** The cells on which some part lives. */
  readonly cells: Mask;
}

/**
 * Evaluates a formula at the same reference points of several cells of one block, giving
 * `[cell][point][component]`. With `facet`, the points lie on that local facet, and the formula
 * may use its normal.
 */
export type Sampler = (
  cells: Int32Array,
  points: Float64Array,
  pointCount: number,
  facet?: number,
) => Float64Array;
