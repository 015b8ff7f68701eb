import { type CellShape, referenceCell } from "../../runtime/element/cell.ts";
import { cornerCount, nodesOn, nodesPerCell } from "../../runtime/mesh/blocks.ts";
import { createMesh } from "../../runtime/mesh/build/create.ts";
import { curved } from "../../runtime/mesh/build/curve.ts";
import { inherit } from "../../runtime/mesh/derive/inherit.ts";
import { facets, type Mesh, physicalPoint, transformed } from "../../runtime/mesh/index.ts";
import { findFacet } from "../../runtime/mesh/topology/facets.ts";

/** Numbers in [0, 1) from a linear congruential generator. */
export function seededRandom(seed: number): () => number {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

function permutation(count: number, random: () => number): number[] {
  const order = Array.from({ length: count }, (_, k) => k);
  for (let k = count - 1; k > 0; k--) {
    const other = Math.floor(random() * (k + 1));
    [order[k], order[other]] = [order[other], order[k]];
  }
  return order;
}

/** The corners of a cell after a random rotation or reflection. */
function symmetry(shape: CellShape, random: () => number): number[] {
  const { simplex, dimension, vertices } = referenceCell(shape);
  if (simplex) return permutation(vertices.length, random);
  const axes = permutation(dimension, random);
  const mirror = Math.floor(random() * vertices.length);
  return vertices.map(
    (vertex) => axes.reduce((k, axis, bit) => k | (vertex[axis] << bit), 0) ^ mirror,
  );
}

/** The same cells and regions, with random vertex numbers, cell order and cell orientations. */
export function shuffled(mesh: Mesh, seed: number): Mesh {
  const random = seededRandom(seed);
  const { dimension, vertexCount } = mesh;
  const oldVertices = permutation(vertexCount, random);
  const newVertices: number[] = [];
  const coordinates = mesh.coordinates.slice();
  for (const [vertex, old] of oldVertices.entries()) {
    newVertices[old] = vertex;
    coordinates.set(
      mesh.coordinates.subarray(old * dimension, (old + 1) * dimension),
      vertex * dimension,
    );
  }
  const oldCells: number[] = [];
  const blocks = mesh.blocks.map((block) => {
    const { shape } = block;
    const nodes = permutation(block.count, random).flatMap((index) => {
      oldCells.push(block.first + index);
      return nodesOn(shape, mesh.geometryDegree, shape, symmetry(shape, random))
        .map((local) => block.nodes[index * nodesPerCell(block) + local])
        .map((node) => newVertices[node] ?? node);
    });
    return { shape, nodes: Int32Array.from(nodes) };
  });
  const result = createMesh({ ...mesh, coordinates, blocks }, vertexCount);
  const { count, vertices, shape } = facets(result);
  const size = cornerCount(shape);
  const oldFacets = Int32Array.from({ length: count }, (_, facet) => {
    const corners = [...vertices.subarray(facet * size, (facet + 1) * size)];
    return findFacet(
      facets(mesh),
      corners.map((vertex) => oldVertices[vertex]),
    );
  });
  return inherit(mesh, result, { cells: Int32Array.from(oldCells), facets: oldFacets });
}

/** The mesh with `map` applied to every node. */
export function mapped(mesh: Mesh, map: (point: number[]) => number[]): Mesh {
  const coordinates = mesh.coordinates.slice();
  for (let start = 0; start < coordinates.length; start += mesh.dimension) {
    coordinates.set(map([...coordinates.subarray(start, start + mesh.dimension)]), start);
  }
  return transformed(mesh, coordinates);
}

/** The same cells with a geometry of degree 2, which `mapped` can then bend. */
export function quadratic(mesh: Mesh): Mesh {
  return curved(mesh, (cell, reference) => physicalPoint(mesh, cell, reference));
}
