import { cellVertices, nodePosition, referenceCentre } from "../../runtime/mesh/blocks.ts";
import {
  blockOf,
  box,
  cellVolumes,
  facetAreas,
  facets,
  type Mask,
  type Mesh,
  meshFrom,
  namedRegion,
  physicalPoint,
  rectangle,
  unitInterval,
} from "../../runtime/mesh/index.ts";

export function sum(values: ArrayLike<number>, mask?: Mask): number {
  return Array.from(values).reduce((total, value, k) => total + (mask?.[k] === 0 ? 0 : value), 0);
}

export function volume(mesh: Mesh): number {
  return sum(cellVolumes(mesh));
}

export function boundaryArea(mesh: Mesh): number {
  return sum(facetAreas(mesh), facets(mesh).boundary);
}

/** The measure of a named region, or NaN if there is none. */
export function measure(mesh: Mesh, name: string, of: "cells" | "facets" = "facets"): number {
  const mask = namedRegion(mesh, name, of);
  if (mask === undefined) return Number.NaN;
  return sum(of === "cells" ? cellVolumes(mesh) : facetAreas(mesh), mask);
}

export function centre(mesh: Mesh, cell: number): number[] {
  return physicalPoint(mesh, cell, referenceCentre(mesh.blocks[blockOf(mesh, cell)].shape));
}

export function cellsWhere(mesh: Mesh, test: (centre: number[]) => boolean): Mask {
  return Uint8Array.from({ length: mesh.cellCount }, (_, cell) => Number(test(centre(mesh, cell))));
}

export function corners(mesh: Mesh, cell: number): number[][] {
  return Array.from(cellVertices(mesh, cell), (vertex) => nodePosition(mesh, vertex));
}

/** The cells by their corners, in a form that does not depend on any numbering. */
export function cellSet(mesh: Mesh): string[] {
  const text = (point: number[]): string => point.map((x) => Math.round(x * 1e9) / 1e9).join();
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) => corners(mesh, cell));
  return cells.map((points) => points.map(text).sort().join(" ")).sort();
}

/** Meshes of the unit interval, square and cube. */
export const UNIT_MESHES: Record<string, Mesh> = {
  intervals: unitInterval(4),
  triangles: rectangle([0, 0], [1, 1], 4, 2),
  quadrilaterals: rectangle([0, 0], [1, 1], 4, 2, { cell: "quadrilateral" }),
  tetrahedra: box([0, 0, 0], [1, 1, 1], 2, 2, 2),
  hexahedra: box([0, 0, 0], [1, 1, 1], 2, 2, 2, { cell: "hexahedron" }),
};

/** The unit square: a trapezium of area 0.5 and two triangles. */
export const MIXED: Mesh = meshFrom(
  [
    [0, 0],
    [0.4, 0],
    [1, 0],
    [0, 1],
    [0.6, 1],
    [1, 1],
  ],
  [
    [0, 1, 4, 3],
    [1, 2, 5],
    [1, 5, 4],
  ],
);
