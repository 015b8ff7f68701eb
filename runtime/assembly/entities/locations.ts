/** Places in the mesh, as messages give them. */
import { lattice } from "../../element/index.ts";
import { blockOf, type Mesh, physicalPoint } from "../../mesh/index.ts";

export function printPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (coordinate) => Number(coordinate.toPrecision(4))).join(", ")})`;
}

export function centreOf(mesh: Mesh, cell: number): number[] {
  return physicalPoint(mesh, cell, lattice(mesh.blocks[blockOf(mesh, cell)].shape, 0).points);
}

export function nearCell(mesh: Mesh, cell: number): string {
  return `near ${printPoint(centreOf(mesh, cell))}`;
}
