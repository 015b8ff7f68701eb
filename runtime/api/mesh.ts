/** What callers need of meshes beyond the runtime's own needs. */
import { referenceCell } from "../element/index.ts";
import {
  box,
  entities,
  facets,
  type LatticeOptions,
  type Mask,
  type Mesh,
  rectangle,
} from "../mesh/index.ts";

export function unitSquare(n: number, options?: LatticeOptions): Mesh {
  return rectangle([0, 0], [1, 1], n, n, options);
}

export function unitCube(n: number, options?: LatticeOptions): Mesh {
  return box([0, 0, 0], [1, 1, 1], n, n, n, options);
}

export interface Edges {
  readonly count: number;
  /** `[edge][2]`, the lower number first. An edge's dofs point from that one to the other. */
  readonly vertices: Int32Array;
  /** For each of the mesh's blocks, `[cell][local edge]`. */
  readonly ofCells: readonly Int32Array[];
  /** 1 for an edge that lies in a boundary facet. */
  readonly boundary: Mask;
}

function markEdges(mesh: Mesh, block: number, into: Edges): void {
  const { shape, count, vertices } = mesh.blocks[block];
  const reference = referenceCell(shape);
  const [corners, localEdges] = reference.entities;
  const localFacets = reference.entities[reference.dimension - 1];
  const { boundary, ofCells } = facets(mesh);
  for (const [local, ends] of localEdges.entries()) {
    const holders = [...localFacets.keys()].filter((facet) =>
      ends.every((end) => localFacets[facet].includes(end)),
    );
    for (let cell = 0; cell < count; cell++) {
      const edge = into.ofCells[block][cell * localEdges.length + local];
      const one = vertices[cell * corners.length + ends[0]];
      const other = vertices[cell * corners.length + ends[1]];
      into.vertices[2 * edge] = Math.min(one, other);
      into.vertices[2 * edge + 1] = Math.max(one, other);
      for (const facet of holders) {
        into.boundary[edge] |= boundary[ofCells[block][cell * localFacets.length + facet]];
      }
    }
  }
}

export function edges(mesh: Mesh): Edges {
  const { count, ofCells } = entities(mesh, 1);
  const found = {
    count,
    ofCells,
    vertices: new Int32Array(2 * count),
    boundary: new Uint8Array(count),
  };
  for (const block of mesh.blocks.keys()) markEdges(mesh, block, found);
  return found;
}

/** 1 for each vertex of a boundary facet. */
export function boundaryVertices(mesh: Mesh): Mask {
  const { count, vertices, boundary } = facets(mesh);
  const corners = vertices.length / count;
  const mask = new Uint8Array(mesh.vertexCount);
  for (let index = 0; index < vertices.length; index++) {
    mask[vertices[index]] |= boundary[Math.floor(index / corners)];
  }
  return mask;
}
