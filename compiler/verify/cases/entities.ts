/** Entities of the reference cell, with neighbours, facets and segments laid out round it. */
import type { Carrier } from "../../../runtime/description.ts";
import { type CellShape, referenceCell } from "../../../runtime/element/index.ts";
import { range } from "../basis/geometry.ts";
import { type Entity, type Point, pointBetween, type View } from "../interpreter/entity.ts";
import { cellThrough } from "./frames.ts";
import type { Random } from "./random.ts";

export interface SidePlan {
  readonly key: string;
  readonly carrier: Carrier;
  readonly shape: CellShape;
  /** For a cell across the facet, which of its own facets that is. */
  readonly across?: number;
}

export interface FacetPlan {
  readonly localFacet: number;
  /** The first is the reference cell itself. */
  readonly sides: readonly SidePlan[];
  readonly geometryDegree: number;
  /** Turns the facets of quadrilaterals and hexahedra, and lengthens segments. */
  readonly random?: Random;
  /** Only a piece of the facet is covered, as between blocks that do not match. */
  readonly partial?: boolean;
}

export function cellEntity(shape: CellShape, geometryDegree: number, key: string): Entity {
  const cell = cellThrough(shape, referenceCell(shape).vertices, geometryDegree);
  return { shape, views: [{ key, cell }] };
}

/** A cell's vertices at the facet's corners. Only a simplex is sure to have them ascending. */
function verticesOnFacet(shape: CellShape, facet: number, random: Random | undefined): number[] {
  const { entities, dimension, simplex } = referenceCell(shape);
  const vertices = entities[dimension - 1][facet];
  if (simplex || random === undefined) return [...vertices];
  const origin = random.below(vertices.length);
  const order =
    vertices.length === 4 && random.below(2) === 1 ? [0, 2, 1, 3] : range(vertices.length);
  return order.map((corner) => vertices[corner ^ origin]);
}

/** The vertices of a cell that has `shared` at the corners, and lies towards `normal`. */
function neighbourVertices(
  shape: CellShape,
  shared: readonly number[],
  corners: readonly Point[],
  normal: Point,
): Point[] {
  const { vertices, simplex } = referenceCell(shape);
  const beyond = (point: Point): Point => point.map((value, axis) => value + 0.8 * normal[axis]);
  return vertices.map((_, vertex) => {
    if (shared.includes(vertex)) return corners[shared.indexOf(vertex)];
    if (simplex) return beyond(pointBetween(corners, [0.4, 0.25].slice(0, corners.length - 1)));
    const isAdjacent = (other: number): boolean => [1, 2, 4].includes(other ^ vertex);
    return beyond(corners[shared.findIndex(isAdjacent)]);
  });
}

function facetView(side: SidePlan, plan: FacetPlan, corners: readonly Point[]): View {
  const { key, carrier, shape, across } = side;
  const { geometryDegree, random, localFacet, sides } = plan;
  const { vertices } = referenceCell(shape);
  if (typeof carrier === "object" && random !== undefined) {
    // The facet is the second quarter of its segment.
    const ends = [[-1], [3]].map((along) => pointBetween(corners, along));
    return { key, cell: cellThrough(shape, ends, 1), corners: [[0.25], [0.5]] };
  }
  if (carrier !== "cells") {
    const degree = typeof carrier === "object" ? 1 : geometryDegree;
    return { key, cell: cellThrough(shape, corners, degree), corners: vertices };
  }
  if (across === undefined)
    return { key, cell: cellThrough(shape, vertices, geometryDegree), corners };
  const shared = verticesOnFacet(shape, across, random);
  const normal = referenceCell(sides[0].shape).normals[localFacet];
  const cell = cellThrough(
    shape,
    neighbourVertices(shape, shared, corners, normal),
    geometryDegree,
  );
  return { key, cell, corners: shared.map((vertex) => vertices[vertex]) };
}

export function facetEntity(plan: FacetPlan): Entity {
  const { localFacet, sides, geometryDegree, random, partial } = plan;
  const own = referenceCell(sides[0].shape);
  const shape = own.facetShape;
  const corners = verticesOnFacet(own.shape, localFacet, random).map((one) => own.vertices[one]);
  const facet = cellThrough(shape, corners, geometryDegree);
  const views = sides.map((side) => ({ ...facetView(side, plan, corners), facet }));
  if (!partial) return { shape, views, localFacet };
  const inner = referenceCell(shape).vertices.map((vertex) => vertex.map((x) => 0.1 + 0.6 * x));
  const shrunk = (whole: readonly Point[]): Point[] => inner.map((at) => pointBetween(whole, at));
  return {
    shape,
    localFacet,
    views: views.map((view) => ({ ...view, corners: view.corners && shrunk(view.corners) })),
    piece: cellThrough(shape, shrunk(corners), 1),
  };
}
