import { type CellShape, referenceCell } from "../element/cell.ts";
import type { CellBlock, Mesh } from "./mesh.ts";

/** The index in `mesh.blocks` of the block that holds the cell. */
export function blockOf(mesh: Mesh, cell: number): number {
  let index = mesh.blocks.length - 1;
  while (index > 0 && cell < mesh.blocks[index].first) index--;
  return index;
}

export function cornerCount(shape: CellShape): number {
  return referenceCell(shape).vertices.length;
}

/** `[node]`: the corners of the entity at whose centre each node of a cell's geometry lies. */
export function nodeCorners(shape: CellShape, degree: number): readonly (readonly number[])[] {
  const { entities, simplex } = referenceCell(shape);
  if (degree === 1) return entities[0];
  return (simplex ? entities.slice(0, 2) : entities).flat();
}

/** `[node][axis]`: where the nodes of a cell's geometry lie in the reference cell. */
export function referenceNodes(shape: CellShape, degree: number): number[][] {
  return nodeCorners(shape, degree).map((corners) => referenceCentre(shape, corners));
}

/** The mean of some corners of the reference cell; by default, of all. */
export function referenceCentre(shape: CellShape, corners?: readonly number[]): number[] {
  const { vertices } = referenceCell(shape);
  const chosen = corners?.map((corner) => vertices[corner]) ?? vertices;
  return vertices[0].map(
    (_, axis) => chosen.reduce((sum, vertex) => sum + vertex[axis], 0) / chosen.length,
  );
}

/**
 * `[node]`: the nodes of a cell that make up the cell of shape `part` on the given corners of it,
 * be that a facet or the whole cell with its corners in another order.
 */
export function nodesOn(
  shape: CellShape,
  degree: number,
  part: CellShape,
  corners: ArrayLike<number>,
): number[] {
  const bits = (list: readonly number[]): number => list.reduce((set, k) => set | (1 << k), 0);
  const known = nodeCorners(shape, degree).map(bits);
  return nodeCorners(part, degree).map((own) => known.indexOf(bits(own.map((k) => corners[k]))));
}

export function nodesPerCell(block: CellBlock): number {
  return block.nodes.length / block.count;
}

export function cellVertices(mesh: Mesh, cell: number): Int32Array {
  const block = mesh.blocks[blockOf(mesh, cell)];
  const size = cornerCount(block.shape);
  const start = (cell - block.first) * size;
  return block.vertices.subarray(start, start + size);
}

export function nodePosition(mesh: Mesh, node: number): number[] {
  return [...mesh.coordinates.subarray(node * mesh.dimension, (node + 1) * mesh.dimension)];
}

/** A point as messages show it. */
export function pointText(point: ArrayLike<number>): string {
  return `(${Array.from(point, (value) => Number(value.toPrecision(7))).join(", ")})`;
}

export function verticesText(mesh: Mesh, vertices: ArrayLike<number>): string {
  return Array.from(vertices, (vertex) => pointText(nodePosition(mesh, vertex))).join(", ");
}
