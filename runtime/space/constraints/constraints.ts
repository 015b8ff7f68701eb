import type { Place } from "../../errors.ts";
import type { Mask } from "../../mesh/mesh.ts";
import type { Sampler } from "../space.ts";

/**
 * Evaluates the equations Σ c·u + constant = 0 at the same points of several facets. The points lie
 * in the reference facet, whose corners are ordered as in `Facets.vertices`. The result is
 * `[facet][point][equation][term]`, where the terms are the coefficient of each value component of
 * each unknown in turn, and then the constant.
 */
export type FacetSampler = (
  facets: Int32Array,
  points: Float64Array,
  pointCount: number,
) => Float64Array;

interface Statement {
  readonly place?: Place;
  /** The names of the fields, for messages. */
  readonly names: readonly string[];
  /** The polynomial degree of data for which moments are exact. */
  readonly degree: number;
}

/** `u == g` or `u[1] == g`. The masks and the sampler refer to the mesh of the unknown's space. */
export interface ValueCondition extends Statement {
  readonly kind: "value";
  readonly unknown: number;
  readonly components: readonly number[];
  readonly facets?: Mask;
  readonly cells?: Mask;
  readonly sample: Sampler;
}

/** `dot(u, n) == g` or `dot(u - w, n) == 0`, imposed through the dofs of the first unknown. */
export interface RelationCondition extends Statement {
  readonly kind: "relation";
  readonly unknowns: readonly number[];
  readonly equations: number;
  readonly facets: Mask;
  readonly sample: FacetSampler;
}

/** The unknown on the facets `to` repeats itself on the facets `from`, which are a translate. */
export interface PeriodicCondition extends Statement {
  readonly kind: "periodic";
  readonly unknown: number;
  readonly from: Mask;
  readonly to: Mask;
}

/** An essential condition. An `unknown` is an index into the list of spaces being solved for. */
export type Condition = ValueCondition | RelationCondition | PeriodicCondition;

/** Constrained unknowns that follow free ones, as compressed rows. */
export interface Ties {
  /** Ascending. */
  readonly unknowns: Int32Array;
  /** `unknowns.length + 1` offsets into `masters` and `weights`. */
  readonly starts: Int32Array;
  /** Free unknowns, in the full numbering. */
  readonly masters: Int32Array;
  readonly weights: Float64Array;
}

/**
 * Conditions on the unknowns of several spaces, concatenated. A constrained unknown equals its
 * shift plus, if it is tied, the weighted sum of its masters.
 */
export interface Constraints {
  readonly size: number;
  readonly freeCount: number;
  /** For each unknown, its index among the free ones (ascending), or -1. */
  readonly freeIndex: Int32Array;
  /** For each unknown; zero for a free one. */
  readonly shift: Float64Array;
  readonly ties: Ties;
}
