import { InputError } from "../../errors.ts";
import { blockOf, nodesPerCell } from "../blocks.ts";
import { createCompactMesh } from "../build/create.ts";
import { pickRows } from "../int-list.ts";
import type { Mask, Mesh } from "../mesh.ts";
import { membersOf } from "../regions.ts";
import { facets } from "../topology/facets.ts";
import { inherit } from "./inherit.ts";

/** The mesh of these cells. Cells and vertices keep their order, and regions their members. */
export function submesh(mesh: Mesh, cells: Mask): Mesh {
  const kept = membersOf(cells);
  if (kept.length === 0) {
    throw new InputError("the submesh would have no cells; check the region that selects them");
  }
  const blocks = mesh.blocks.map((block) => {
    const rows = membersOf(cells.subarray(block.first, block.first + block.count));
    return { shape: block.shape, nodes: pickRows(block.nodes, nodesPerCell(block), rows) };
  });
  const part = createCompactMesh({ ...mesh, blocks }, "given").mesh;
  return inherit(mesh, part, { cells: kept, facets: sameFacets(part, mesh, kept) });
}

/** The facet of `whole` for each one of `part`, whose cells are cells of `whole` with like corners. */
export function sameFacets(part: Mesh, whole: Mesh, sameCells: Int32Array): Int32Array {
  const { count, cells, localIndices } = facets(part);
  const { ofCells } = facets(whole);
  const same = new Int32Array(count);
  for (let facet = 0; facet < count; facet++) {
    const cell = sameCells[cells[2 * facet]];
    const index = blockOf(whole, cell);
    const block = whole.blocks[index];
    const perCell = ofCells[index].length / block.count;
    same[facet] = ofCells[index][(cell - block.first) * perCell + localIndices[2 * facet]];
  }
  return same;
}
