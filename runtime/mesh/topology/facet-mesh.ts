import { blockOf, cellVertices, cornerCount, nodeCorners, nodesOn } from "../blocks.ts";
import { remembered } from "../cache.ts";
import type { CellBlock, Mesh } from "../mesh.ts";
import { facets } from "./facets.ts";

/** The mesh whose cell f is facet f. It shares its parent's coordinates and vertex numbers. */
export const facetMesh: (mesh: Mesh) => Mesh = remembered((mesh: Mesh): Mesh => {
  const { shape, count, vertices } = facets(mesh);
  const nodes = mesh.geometryDegree === 1 ? vertices : curvedFacetNodes(mesh);
  return meshOfFacets(mesh, { shape, first: 0, count, vertices, nodes });
});

/** Like `facetMesh`, with cells 2f and 2f + 1 for the two sides of facet f. */
export const sideMesh: (mesh: Mesh) => Mesh = remembered((mesh: Mesh): Mesh => {
  const [single] = facetMesh(mesh).blocks;
  const vertices = doubled(single.vertices, single.count);
  const nodes = mesh.geometryDegree === 1 ? vertices : doubled(single.nodes, single.count);
  return meshOfFacets(mesh, { ...single, count: 2 * single.count, vertices, nodes });
});

function meshOfFacets(parent: Mesh, block: CellBlock): Mesh {
  return {
    dimension: parent.dimension,
    cellDimension: parent.cellDimension - 1,
    geometryDegree: parent.geometryDegree,
    coordinates: parent.coordinates,
    vertexCount: parent.vertexCount,
    cellCount: block.count,
    blocks: [block],
    regions: [],
  };
}

function doubled(rows: Int32Array, count: number): Int32Array {
  const size = rows.length / count;
  const result = new Int32Array(2 * rows.length);
  for (let row = 0; row < 2 * count; row++) {
    for (let k = 0; k < size; k++) result[row * size + k] = rows[(row >> 1) * size + k];
  }
  return result;
}

function curvedFacetNodes(mesh: Mesh): Int32Array {
  const { shape, count, vertices, cells } = facets(mesh);
  const corners = new Int32Array(cornerCount(shape));
  const size = nodeCorners(shape, mesh.geometryDegree).length;
  const nodes = new Int32Array(count * size);
  // For each block, the local nodes of a facet, by its local corners read as octal digits.
  const patterns = mesh.blocks.map((): number[][] => []);
  for (let facet = 0; facet < count; facet++) {
    const cell = cells[2 * facet];
    const index = blockOf(mesh, cell);
    const block = mesh.blocks[index];
    const own = cellVertices(mesh, cell);
    let key = 0;
    for (let k = 0; k < corners.length; k++) {
      corners[k] = own.indexOf(vertices[facet * corners.length + k]);
      key = 8 * key + corners[k];
    }
    patterns[index][key] ??= nodesOn(block.shape, mesh.geometryDegree, shape, corners);
    const base = (cell - block.first) * (block.nodes.length / block.count);
    const pattern = patterns[index][key];
    for (let k = 0; k < size; k++) nodes[facet * size + k] = block.nodes[base + pattern[k]];
  }
  return nodes;
}
