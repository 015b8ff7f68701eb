/** What an integrand is evaluated on: one entity with the cells beside it, and the values there. */
import { type CellShape, type Element, quadrature } from "../../../runtime/element/index.ts";
import type { SizeName } from "../../symbolic/terminal.ts";
import { difference, nodesOf, type PhysicalCell, range } from "../basis/geometry.ts";
import { PointBasis } from "../basis/physical.ts";

export type Point = readonly number[];

/** One side of an entity: a cell, or a facet that carries fields. */
export interface View {
  /** Views with one key show the same functions. */
  readonly key: string;
  readonly cell: PhysicalCell;
  /** `[corner][axis]`: where a facet entity's corners lie in the reference cell. */
  readonly corners?: readonly Point[];
  /** The whole facet that the entity lies in. */
  readonly facet?: PhysicalCell;
}

export interface Entity {
  readonly shape: CellShape;
  /** One for each of the integral's sides. */
  readonly views: readonly View[];
  /** For a facet, its index in the first side. */
  readonly localFacet?: number;
  /** For a piece of a facet, that piece. */
  readonly piece?: PhysicalCell;
  /** Where a formula is sampled, in the entity's reference cell. */
  readonly sample?: Point;
}

/** The basis functions of one part of a field, in one view. */
export interface Functions {
  readonly field: string;
  readonly part: number;
  readonly view: string;
}

export interface State {
  number(name: string): number;
  coefficients(functions: Functions, element: Element): readonly number[];
  /** For each function, -1 if it is minus the global one, else 1. */
  signs(functions: Functions, element: Element): readonly number[];
  isIn(region: string, view: View): boolean;
}

export function functionsKey({ field, part, view }: Functions): string {
  return `${field} ${part} ${view}`;
}

/** The affine image of a point under the map that takes a reference cell to these corners. */
export function pointBetween(corners: readonly Point[], point: ArrayLike<number>): number[] {
  const [origin] = corners;
  return origin.map((start, axis) =>
    range(point.length).reduce(
      (sum, along) => sum + point[along] * (corners[along + 1][axis] - start),
      start,
    ),
  );
}

export function pointsOf(shape: CellShape, rule: number | "vertex"): number[][] {
  const { points, pointCount } = quadrature(shape, rule);
  const width = points.length / pointCount;
  return range(pointCount).map((point) => [...points.subarray(point * width, (point + 1) * width)]);
}

export function centreOf(shape: CellShape): number[] {
  return pointsOf(shape, 0)[0];
}

/** det J with its sign; for a cell of lower dimension, the ratio of measures. */
export function determinantAt(cell: PhysicalCell, point: Point): number {
  return 1 / new PointBasis(cell, point, 0).map.inverseDeterminant[0];
}

function measureOf(cell: PhysicalCell): number {
  const degree = cell.dimension * cell.geometryDegree;
  const { weights } = quadrature(cell.shape, degree);
  return pointsOf(cell.shape, degree).reduce(
    (sum, point, index) => sum + weights[index] * Math.abs(determinantAt(cell, point)),
    0,
  );
}

function diameterOf(cell: PhysicalCell): number {
  const nodes = nodesOf(cell);
  return Math.max(...nodes.flatMap((a) => nodes.map((b) => Math.hypot(...difference(a, b)))));
}

/** With no side, a facet's size is that of the entity. */
export function sizeOf(entity: Entity, size: SizeName, side: number | undefined): number {
  const { cell, facet = cell } = entity.views[side ?? 0];
  const ofFacet = side === undefined ? (entity.piece ?? facet) : facet;
  switch (size) {
    case "cellDiameter":
      return diameterOf(cell);
    case "cellVolume":
      return measureOf(cell);
    case "facetDiameter":
      return diameterOf(ofFacet);
    case "facetArea":
      return measureOf(ofFacet);
  }
}
