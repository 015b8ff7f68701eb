import { type CellShape, referenceCell } from "../element/cell.ts";

/** A vertex, edge or face of a reference cell, or the cell itself. */
export interface LocalEntity {
  readonly dimension: number;
  readonly entity: number;
}

export function cornersOf(shape: CellShape, local: LocalEntity): readonly number[] {
  return referenceCell(shape).entities[local.dimension][local.entity];
}

export function inClosure(shape: CellShape, inner: LocalEntity, outer: LocalEntity): boolean {
  const corners = cornersOf(shape, outer);
  return cornersOf(shape, inner).every((corner) => corners.includes(corner));
}

export function sameEntity(a: LocalEntity, b: LocalEntity): boolean {
  return a.dimension === b.dimension && a.entity === b.entity;
}

export function wholeCell(shape: CellShape): LocalEntity {
  return { dimension: referenceCell(shape).dimension, entity: 0 };
}

export function localFacet(shape: CellShape, facet: number): LocalEntity {
  return { dimension: referenceCell(shape).dimension - 1, entity: facet };
}

/** An entity and all that bound it, by ascending dimension. */
export function closureOf(shape: CellShape, outer: LocalEntity): LocalEntity[] {
  return referenceCell(shape)
    .entities.flatMap((list, dimension) => list.map((_, entity) => ({ dimension, entity })))
    .filter((inner) => inClosure(shape, inner, outer));
}
