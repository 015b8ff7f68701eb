import { uniformDegrees } from "./basis/powers.ts";
import type { Tabulator } from "./basis/products.ts";
import type { PolynomialSpace } from "./basis/spaces.ts";
import { type CellShape, referenceCell } from "./cell.ts";
import type { Mapping } from "./element.ts";
import { entityFrame, orientedNormal } from "./entity.ts";

/** The integrals over an entity of (value · direction) times each of a nodal basis's functions. */
export interface MomentSet {
  readonly direction: readonly number[];
  /** The nodal basis's degree in each factor of the entity; a negative one leaves no moments. */
  readonly degrees: readonly number[];
}

export type Dofs =
  /** Values at `[point][axis]`. */
  | { readonly kind: "values"; readonly count: number; readonly points: Float64Array }
  /** Integrals are taken over the entity's own reference cell. */
  | { readonly kind: "moments"; readonly sets: readonly MomentSet[] }
  /** The integrals over a simplex of the dot product with each function of a space on it. */
  | { readonly kind: "field moments"; readonly space: PolynomialSpace }
  /** The combinations of the moments up to a degree that are dual to the entity's functions. */
  | { readonly kind: "dual moments"; readonly degree: number };

export interface EntityDefinition {
  readonly dimension: number;
  readonly entity: number;
  readonly dofs: Dofs;
}

/** What a family says about one of its elements. */
export interface Definition {
  readonly mapping: Mapping;
  readonly polynomialDegree: number;
  /** By ascending dimension and then index. Entities with no dofs may be listed. */
  readonly entities: readonly EntityDefinition[];
  readonly basis: Tabulator;
}

export interface FamilyDefinition {
  /** The lowest and highest degree on each shape that the family supports. */
  readonly degrees: Readonly<Partial<Record<CellShape, readonly [number, number]>>>;
  define(shape: CellShape, degree: number): Definition;
}

/** Gives dofs to every entity of one dimension. */
export function onEntities(
  shape: CellShape,
  dimension: number,
  dofsOf: (entity: number) => Dofs,
): EntityDefinition[] {
  const entities = referenceCell(shape).entities[dimension];
  return entities.map((_, entity) => ({ dimension, entity, dofs: dofsOf(entity) }));
}

/** Moments of the normal component on every facet. */
export function normalMoments(shape: CellShape, degree: number): EntityDefinition[] {
  const { dimension, facetShape } = referenceCell(shape);
  return onEntities(shape, dimension - 1, (facet) => {
    const direction = orientedNormal(entityFrame(shape, dimension - 1, facet));
    return { kind: "moments", sets: [{ direction, degrees: uniformDegrees(facetShape, degree) }] };
  });
}

/** Moments of the components along each of an entity's axes, on every entity of a dimension. */
export function tangentMoments(
  shape: CellShape,
  dimension: number,
  degreesFor: (axis: number) => readonly number[],
): EntityDefinition[] {
  return onEntities(shape, dimension, (entity) => {
    const { tangents } = entityFrame(shape, dimension, entity);
    const sets = tangents.map((direction, axis) => ({ direction, degrees: degreesFor(axis) }));
    return { kind: "moments", sets };
  });
}
