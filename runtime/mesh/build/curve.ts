import { referenceCell } from "../../element/cell.ts";
import { nodeCorners, nodesPerCell, referenceNodes } from "../blocks.ts";
import { cellDiameters } from "../geometry/measures.ts";
import type { CellBlock, Mesh } from "../mesh.ts";
import { entities } from "../topology/entities.ts";

/**
 * Numbers the nodes of a degree-2 geometry, as `[block][cell][node]`: the vertices, the edges, and
 * then the faces and cells that are not simplices.
 */
export function quadraticNodes(mesh: Mesh): { count: number; ofBlocks: Int32Array[] } {
  const shared = Math.min(mesh.cellDimension, mesh.blocks[0].shape === "hexahedron" ? 3 : 2);
  const firsts = [0];
  for (let dimension = 0; dimension < shared; dimension++) {
    firsts.push(firsts[dimension] + entities(mesh, dimension).count);
  }
  let count = firsts[shared];
  const ofBlocks = mesh.blocks.map((block, index) => {
    const size = nodeCorners(block.shape, 2).length;
    const nodes = new Int32Array(block.count * size);
    let column = 0;
    for (let dimension = 0; dimension < shared; dimension++) {
      const width = referenceCell(block.shape).entities[dimension].length;
      const numbers = entities(mesh, dimension).ofCells[index];
      for (let cell = 0; cell < block.count; cell++) {
        for (let k = 0; k < width; k++) {
          nodes[cell * size + column + k] = firsts[dimension] + numbers[cell * width + k];
        }
      }
      column += width;
    }
    if (column === size) return nodes;
    for (let cell = 0; cell < block.count; cell++) nodes[cell * size + column] = count++;
    return nodes;
  });
  return { count, ofBlocks };
}

/** A straight mesh with a geometry of degree 2, whose nodes lie where `position` puts them. */
export function curved(
  straight: Mesh,
  position: (cell: number, reference: readonly number[]) => ArrayLike<number>,
): Mesh {
  const { count, ofBlocks } = quadraticNodes(straight);
  const blocks = straight.blocks.map((block, k): CellBlock => ({ ...block, nodes: ofBlocks[k] }));
  const coordinates = new Float64Array(count * straight.dimension);
  const placed = new Uint8Array(count);
  for (const block of blocks) {
    const references = referenceNodes(block.shape, 2);
    const size = nodesPerCell(block);
    for (const [place, node] of block.nodes.entries()) {
      if (placed[node]) continue;
      placed[node] = 1;
      const cell = block.first + Math.floor(place / size);
      coordinates.set(position(cell, references[place % size]), node * straight.dimension);
    }
  }
  return { ...straight, geometryDegree: 2, coordinates, blocks };
}

/** The same curved cells with exactly one node on each entity, where a file gave each cell its own. */
export function withSharedNodes(mesh: Mesh): Mesh {
  const { dimension } = mesh;
  const { count, ofBlocks } = quadraticNodes(mesh);
  const coordinates = new Float64Array(count * dimension);
  const blocks = mesh.blocks.map((block, index): CellBlock => {
    const nodes = ofBlocks[index];
    for (let k = 0; k < nodes.length; k++) {
      for (let axis = 0; axis < dimension; axis++) {
        coordinates[nodes[k] * dimension + axis] =
          mesh.coordinates[block.nodes[k] * dimension + axis];
      }
    }
    return { ...block, nodes };
  });
  return { ...mesh, coordinates, blocks };
}

/** A node is where a straight cell has it if it is off by these shares of the cell and the position. */
const UNBENT = { ofSize: 1e-9, ofPosition: 256 * Number.EPSILON };

/** The mesh with a geometry of degree 1, if that changes no cell. */
export function straightIfFlat(mesh: Mesh): Mesh {
  if (mesh.geometryDegree === 1 || mesh.blocks.some((block) => isBent(mesh, block))) return mesh;
  const coordinates = mesh.coordinates.slice(0, mesh.vertexCount * mesh.dimension);
  const blocks = mesh.blocks.map((block): CellBlock => ({ ...block, nodes: block.vertices }));
  return { ...mesh, geometryDegree: 1, coordinates, blocks };
}

function isBent(mesh: Mesh, { shape, first, count, nodes }: CellBlock): boolean {
  const { coordinates, dimension } = mesh;
  const diameters = cellDiameters(mesh);
  const all = nodeCorners(shape, 2);
  return all.some((corners, local) => {
    for (let cell = 0; cell < count; cell++) {
      for (let axis = 0; axis < dimension; axis++) {
        const own = coordinates[nodes[cell * all.length + local] * dimension + axis];
        let offset = 0;
        for (const k of corners)
          offset += coordinates[nodes[cell * all.length + k] * dimension + axis] - own;
        const allowed = UNBENT.ofSize * diameters[first + cell] + UNBENT.ofPosition * Math.abs(own);
        if (Math.abs(offset) > allowed * corners.length) return true;
      }
    }
    return false;
  });
}
