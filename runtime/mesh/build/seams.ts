/* Finds cells that touch but are not connected, which would act as a wall that nobody asked for. */
import { sequence } from "../int-list.ts";
import { findTouch } from "../join/contacts.ts";
import type { Mesh } from "../mesh.ts";
import { facets } from "../topology/facets.ts";

/** A point where one facet lies on a part of another, as at a hanging vertex. */
export function findMismatch(mesh: Mesh): number[] | undefined {
  return findTouch(mesh, (_first, _second, coincide) => !coincide);
}

/** A point where two parts of the mesh that share no facet touch. A slit within a part may stay. */
export function findSeam(mesh: Mesh): number[] | undefined {
  const { cells } = facets(mesh);
  const leaders = sequence(mesh.cellCount);

  function partOf(cell: number): number {
    let root = cell;
    for (; leaders[root] !== root; root = leaders[root]) leaders[root] = leaders[leaders[root]];
    return root;
  }

  let parts = mesh.cellCount;
  for (let side = 0; side < cells.length; side += 2) {
    if (cells[side + 1] < 0) continue;
    const first = partOf(cells[side]);
    const second = partOf(cells[side + 1]);
    if (first === second) continue;
    leaders[Math.max(first, second)] = Math.min(first, second);
    parts--;
  }
  if (parts === 1) return undefined;
  return findTouch(mesh, (first, second) => partOf(cells[2 * first]) !== partOf(cells[2 * second]));
}
