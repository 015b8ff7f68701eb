/* Facets as flat convex figures in space, and their intersections. */
import { referenceCell } from "../../element/cell.ts";
import { blockOf, nodePosition, nodesPerCell, referenceCentre } from "../blocks.ts";
import { physicalPoint } from "../geometry/map.ts";
import type { Mesh } from "../mesh.ts";
import { facetMesh } from "../topology/facet-mesh.ts";
import { facets } from "../topology/facets.ts";

/** Always three coordinates, padded with zeros. */
export type Vector = readonly [number, number, number];

export function vectorOf(point: ArrayLike<number>): Vector {
  return [point[0], point[1] ?? 0, point[2] ?? 0];
}

export function minus(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

/** The point at the share `t` of the way from a to b. */
export function between(a: Vector, b: Vector, t: number): Vector {
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), a[2] + t * (b[2] - a[2])];
}

export function centreOf(points: readonly Vector[]): Vector {
  return points.reduce((centre, point, k) => between(centre, point, 1 / (k + 1)));
}

export interface Patch {
  readonly facet: number;
  /** Round the perimeter. */
  readonly corners: readonly Vector[];
  /** The unit normal out of the facet's first cell. */
  readonly normal: Vector;
  readonly cellCentre: Vector;
  /** The facet's diameter; for a point, its cell's. */
  readonly size: number;
  /** How far the facet's nodes stray from its plane. */
  readonly bend: number;
}

export function patchOf(mesh: Mesh, facet: number): Patch {
  const [block] = facetMesh(mesh).blocks;
  const count = nodesPerCell(block);
  const nodes = Array.from(block.nodes.subarray(facet * count, (facet + 1) * count), (node) =>
    vectorOf(nodePosition(mesh, node)),
  );
  const corners = nodes.slice(0, referenceCell(block.shape).vertices.length);
  if (corners.length === 4) corners.push(...corners.splice(2, 1));
  const cell = facets(mesh).cells[2 * facet];
  const { shape } = mesh.blocks[blockOf(mesh, cell)];
  const cellCentre = vectorOf(physicalPoint(mesh, cell, referenceCentre(shape)));
  const outward = minus(corners[0], cellCentre);
  const across = perpendicular(corners);
  const normal = between([0, 0, 0], across, Math.sign(dot(across, outward)) / length(across));
  const spans = corners.flatMap((a) => corners.map((b) => length(minus(a, b))));
  const size = corners.length === 1 ? 2 * length(outward) : Math.max(...spans);
  const bend = Math.max(...nodes.map((node) => Math.abs(dot(minus(node, corners[0]), normal))));
  return { facet, corners, normal, cellCentre, size, bend };
}

function perpendicular([a, b, c, d = a]: readonly Vector[]): Vector {
  if (b === undefined) return [1, 0, 0];
  return c === undefined ? cross(minus(b, a), [0, 0, 1]) : cross(minus(c, a), minus(d, b));
}

/** The part of `subject` that lies over `window`, seen along the window's normal. */
export function clip(subject: readonly Vector[], window: Patch): readonly Vector[] {
  const { corners, normal } = window;
  if (corners.length === 1) return subject;
  const centre = centreOf(corners);
  let figure = subject;
  for (const [k, corner] of corners.entries()) {
    const edge = minus(corners[(k + 1) % corners.length], corner);
    const across = corners.length === 2 ? edge : cross(normal, edge);
    const sign = Math.sign(dot(across, minus(centre, corner)));
    figure = keepPositive(figure, (point) => sign * dot(across, minus(point, corner)));
    if (figure.length < Math.min(3, corners.length)) return [];
  }
  return figure;
}

/** Cuts a segment or a convex polygon where the affine function `height` vanishes. */
function keepPositive(figure: readonly Vector[], height: (point: Vector) => number): Vector[] {
  const heights = figure.map(height);
  const kept: Vector[] = [];
  for (const [k, point] of figure.entries()) {
    if (heights[k] >= 0) kept.push(point);
    if (figure.length === 2 && k === 1) break;
    const next = (k + 1) % figure.length;
    if (Math.sign(heights[k]) * Math.sign(heights[next]) >= 0) continue;
    kept.push(between(point, figure[next], heights[k] / (heights[k] - heights[next])));
  }
  return kept;
}

/** A point or a segment itself; the fan of triangles in a convex polygon. */
export function simplicesOf(figure: readonly Vector[]): (readonly Vector[])[] {
  if (figure.length <= 2) return figure.length === 0 ? [] : [figure];
  return figure.slice(2).map((corner, k) => [figure[0], figure[k + 1], corner]);
}

export function measureOf(figure: readonly Vector[]): number {
  let total = 0;
  for (const [a, b, c] of simplicesOf(figure)) {
    if (b === undefined) total += 1;
    else if (c === undefined) total += length(minus(b, a));
    else total += length(cross(minus(b, a), minus(c, a))) / 2;
  }
  return total;
}
