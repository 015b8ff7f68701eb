import { blockOf } from "../mesh/index.ts";
import { type Basis, basesAt } from "./basis.ts";
import type { Space } from "./space.ts";

/** The physical value of a finite element function at a reference point of a cell. */
export function evaluate(
  space: Space,
  coefficients: ArrayLike<number>,
  cell: number,
  reference: ArrayLike<number>,
): number[] {
  const at = { points: Float64Array.from(reference), pointCount: 1 };
  const value = new Float64Array(space.valueSize);
  addValue(basesAt(space, blockOf(space.mesh, cell), at), coefficients, cell, 0, value, 0);
  return [...value];
}

/** Adds a function's value at one point of one cell to the components from `out[start]` on. */
export function addValue(
  bases: readonly Basis[],
  coefficients: ArrayLike<number>,
  cell: number,
  point: number,
  out: Float64Array,
  start: number,
): void {
  for (const basis of bases) {
    for (const own of basis.element.entityDofs) {
      basis.addEntity(cell, point, own, coefficients, 1, out, start);
    }
  }
}
