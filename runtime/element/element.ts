import type { CellShape } from "./cell.ts";

/** Only UFL files name "Nedelec2" and "Quadrature". */
export type Family =
  | "P"
  | "DG"
  | "CR"
  | "RT"
  | "BDM"
  | "Nedelec"
  | "Nedelec2"
  | "Bubble"
  | "FacetBubble"
  | "EdgeBubble"
  | "Real"
  | "Quadrature";

/** An element as a form names it. `RT` and `Nedelec` count from 0; `DG(-1)` is empty. */
export interface ElementName {
  readonly family: Family;
  readonly degree: number;
}

/**
 * How reference values V become physical ones, with J = dx/dX:
 * V itself, J V / det J (with the determinant's sign), or J⁻ᵀ V.
 */
export type Mapping = "identity" | "contravariant" | "covariant";

/** The consecutive dofs that belong to one entity of the reference cell. */
export interface EntityDofs {
  readonly dimension: number;
  readonly entity: number;
  readonly first: number;
  readonly count: number;
}

/** One entity's degrees of freedom as weighted sums of reference values at points. */
export interface Functionals {
  readonly pointCount: number;
  /** `[point][axis]`, in the reference cell. */
  readonly points: Float64Array;
  /** `[dof][point][component]` */
  readonly weights: Float64Array;
}

export interface Element {
  readonly name: ElementName;
  readonly shape: CellShape;
  /** The number of basis functions. */
  readonly size: number;
  /** Components of one reference basis function: 1, or the cell's dimension. */
  readonly valueSize: number;
  readonly mapping: Mapping;
  /** The basis's highest degree: total on a simplex, along one axis otherwise. */
  readonly polynomialDegree: number;
  /** Entities that hold dofs, by ascending dimension and then index; dofs follow this order. */
  readonly entityDofs: readonly EntityDofs[];
  /**
   * One reference derivative of every basis function, as `[point][dof][component]`.
   * `points` is `[point][axis]`; `orders` says how often to differentiate along each axis.
   */
  tabulate(points: ArrayLike<number>, pointCount: number, orders: readonly number[]): Float64Array;
  /** The dofs of `entityDofs[index]`. Moments are exact for data of degree `dataDegree`. */
  functionals(index: number, dataDegree: number): Functionals;
  /**
   * For a shared entity of a quadrilateral or hexahedron whose vertices, in the reference cell's
   * order, have these global numbers: `order[k]` is the place of its k-th local dof among the
   * dofs as all neighbours see them, and `flipped` says that their sign is reversed.
   * With ascending numbers, as on every simplex, nothing changes.
   */
  orient(index: number, vertices: readonly number[]): { order: number[]; flipped: boolean };
}

export interface QuadratureRule {
  readonly pointCount: number;
  /** `[point][axis]` */
  readonly points: Float64Array;
  /** Positive, adding up to the reference cell's volume. */
  readonly weights: Float64Array;
}
