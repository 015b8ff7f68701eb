import type { Vector } from "./algebra.ts";

export interface Cell {
  readonly vertices: readonly Vector[];
  readonly params: Readonly<Record<string, number>>;
  readonly values: Readonly<Record<string, Vector>>;
}

export interface BoundaryFacet extends Cell {
  readonly facet: number;
  readonly regions: readonly string[];
}

export interface InteriorFacet extends BoundaryFacet {
  readonly neighbour: { readonly vertices: readonly Vector[] };
}
