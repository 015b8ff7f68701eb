import { referenceCell } from "../../element/cell.ts";
import { cornerCount } from "../blocks.ts";
import { remembered } from "../cache.ts";
import type { CellBlock, Facets, Mesh } from "../mesh.ts";
import { entities, orderCorners } from "./entities.ts";

/** Keyed by the blocks, as in `entities`. */
const withoutContacts = new WeakMap<readonly CellBlock[], Facets>();

/** Where more than two cells meet, as they do in a mesh of facets, the first two are listed. */
export const facets: (mesh: Mesh) => Facets = remembered((mesh: Mesh): Facets => {
  const plain = withoutContacts.get(mesh.blocks) ?? connect(mesh);
  withoutContacts.set(mesh.blocks, plain);
  if (mesh.contacts === undefined) return plain;
  const boundary = plain.boundary.slice();
  for (const facet of mesh.contacts.facets) boundary[facet] = 0;
  return { ...plain, boundary };
});

function connect(mesh: Mesh): Facets {
  const { count, ofCells } = entities(mesh, mesh.cellDimension - 1);
  const shape = referenceCell(mesh.blocks[0].shape).facetShape;
  const result: Facets = {
    count,
    ofCells,
    shape,
    vertices: new Int32Array(count * cornerCount(shape)),
    cells: new Int32Array(2 * count).fill(-1),
    localIndices: new Int8Array(2 * count).fill(-1),
    boundary: new Uint8Array(count),
  };
  if (count === 0) return result;
  // A vertex is a facet even if no cell uses it.
  if (shape === "point") for (let facet = 0; facet < count; facet++) result.vertices[facet] = facet;
  for (const [index, block] of mesh.blocks.entries()) connectBlock(block, ofCells[index], result);
  return result;
}

function connectBlock(block: CellBlock, numbers: Int32Array, result: Facets): void {
  const { entities: local, dimension, simplex } = referenceCell(block.shape);
  const table = Int32Array.from(local[dimension - 1].flat());
  const perCell = local[dimension - 1].length;
  const size = cornerCount(result.shape);
  const stride = cornerCount(block.shape);
  const { vertices, cells, localIndices, boundary } = result;
  for (let cell = 0; cell < block.count; cell++) {
    for (let index = 0; index < perCell; index++) {
      const facet = numbers[cell * perCell + index];
      const side = cells[2 * facet] < 0 ? 0 : 1;
      if (cells[2 * facet + side] >= 0) continue;
      cells[2 * facet + side] = block.first + cell;
      localIndices[2 * facet + side] = index;
      boundary[facet] = 1 - side;
      if (side === 1) continue;
      for (let k = 0; k < size; k++) {
        vertices[facet * size + k] = block.vertices[cell * stride + table[index * size + k]];
      }
      if (!simplex) orderCorners(vertices, facet * size, size);
    }
  }
}

/** The facet with these vertices, in any order, or -1. Facets ascend by their lowest vertex. */
export function findFacet({ count, vertices }: Facets, corners: readonly number[]): number {
  const size = vertices.length / count;
  if (corners.length !== size) return -1;
  const lowest = Math.min(...corners);
  let start = 0;
  for (let end = count; start < end; ) {
    const middle = (start + end) >>> 1;
    if (vertices[middle * size] < lowest) start = middle + 1;
    else end = middle;
  }
  for (let facet = start; facet < count && vertices[facet * size] === lowest; facet++) {
    let matched = 1;
    while (matched < size && corners.includes(vertices[facet * size + matched])) matched++;
    if (matched === size) return facet;
  }
  return -1;
}
