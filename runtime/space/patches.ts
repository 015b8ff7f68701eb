import { referenceCell } from "../element/cell.ts";
import { blockOf, facets } from "../mesh/index.ts";
import type { Mask } from "../mesh/mesh.ts";
import { membersOf } from "../mesh/regions.ts";
import type { Space } from "./space.ts";

/** Cells of one block, either whole or with the same local facet singled out. */
export interface Patch {
  readonly block: number;
  readonly facet?: number;
  readonly cells: Int32Array;
}

/** The cells of a space, or those of them that are `chosen`. */
export function cellPatches(space: Space, chosen?: Mask): Patch[] {
  const patches = space.mesh.blocks.map(({ first, count }, block) => {
    const cells = new Int32Array(count);
    let found = 0;
    for (let cell = first; cell < first + count; cell++) {
      if (space.cells[cell] === 1 && (chosen === undefined || chosen[cell] === 1)) {
        cells[found++] = cell;
      }
    }
    return { block, cells: cells.subarray(0, found) };
  });
  return patches.filter((patch) => patch.cells.length > 0);
}

/** The cells of a space beside the chosen facets, on either side. */
export function facetPatches(space: Space, chosen: Mask): Patch[] {
  const { mesh } = space;
  const topology = facets(mesh);
  const lists = mesh.blocks.map(({ shape }) =>
    referenceCell(shape).normals.map((): number[] => []),
  );
  if (mesh.cellDimension === mesh.dimension) {
    for (const facet of membersOf(chosen)) {
      for (let side = 2 * facet; side < 2 * facet + 2; side++) {
        const cell = topology.cells[side];
        if (cell < 0 || space.cells[cell] === 0) continue;
        lists[blockOf(mesh, cell)][topology.localIndices[side]].push(cell);
      }
    }
  } else {
    // A mesh of facets branches, so two recorded neighbours need not be all of them.
    for (const cell of membersOf(space.cells)) {
      const block = blockOf(mesh, cell);
      const start = (cell - mesh.blocks[block].first) * lists[block].length;
      lists[block].forEach((list, local) => {
        if (chosen[topology.ofCells[block][start + local]]) list.push(cell);
      });
    }
  }
  return lists
    .flatMap((list, block) =>
      list.map((cells, facet) => ({ block, facet, cells: Int32Array.from(cells) })),
    )
    .filter((patch) => patch.cells.length > 0);
}
