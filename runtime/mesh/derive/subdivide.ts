/* What uniform refinement and bisection share: placing the new vertices and passing on regions. */
import { referenceCell } from "../../element/cell.ts";
import { blockOf, cellVertices, cornerCount } from "../blocks.ts";
import { createMesh, type DraftBlock } from "../build/create.ts";
import { curved } from "../build/curve.ts";
import { physicalPoint } from "../geometry/map.ts";
import { shapeValues } from "../geometry/shape-functions.ts";
import type { Mesh } from "../mesh.ts";
import { facets } from "../topology/facets.ts";
import { inherit } from "./inherit.ts";

export interface Lineage {
  /** For each new cell, the old cell that holds it. */
  readonly parents: Int32Array;
  /**
   * `[new vertex][2]`: the vertices, both with lower numbers, that it lies midway between in the
   * reference cell. New vertices are numbered after the old ones.
   */
  readonly newVertices: Int32Array;
}

/** The mesh of the `children`, which list their corners only. */
export function subdivide(parent: Mesh, children: readonly DraftBlock[], lineage: Lineage): Mesh {
  const { dimension } = parent;
  const coordinates = withMidpoints(parent, lineage.newVertices);
  const draft = { dimension, geometryDegree: 1, coordinates, blocks: children };
  const straight = createMesh(draft, coordinates.length / dimension);
  const child = parent.geometryDegree === 1 ? straight : curvedLike(parent, straight, lineage);
  const origins = { cells: lineage.parents, facets: parentFacets(parent, child, lineage) };
  return inherit(parent, child, origins);
}

function withMidpoints(mesh: Mesh, newVertices: Int32Array): Float64Array {
  const { dimension, vertexCount } = mesh;
  const coordinates = new Float64Array((vertexCount + newVertices.length / 2) * dimension);
  coordinates.set(mesh.coordinates.subarray(0, vertexCount * dimension));
  for (let pair = 0, next = vertexCount * dimension; pair < newVertices.length; pair += 2) {
    const a = newVertices[pair] * dimension;
    const b = newVertices[pair + 1] * dimension;
    for (let axis = 0; axis < dimension; axis++) {
      coordinates[next++] = (coordinates[a + axis] + coordinates[b + axis]) / 2;
    }
  }
  return coordinates;
}

/** Each child follows its parent's map, so the domain stays exactly as it was. */
function curvedLike(parent: Mesh, straight: Mesh, { parents, newVertices }: Lineage): Mesh {
  return curved(straight, (cell, reference) => {
    const { shape } = straight.blocks[blockOf(straight, cell)];
    const corners = cellVertices(parent, parents[cell]);
    const point = reference.map(() => 0);

    function add(vertex: number, weight: number): void {
      if (weight === 0) return;
      const pair = 2 * (vertex - parent.vertexCount);
      if (pair >= 0) {
        add(newVertices[pair], weight / 2);
        add(newVertices[pair + 1], weight / 2);
        return;
      }
      const corner = referenceCell(shape).vertices[corners.indexOf(vertex)];
      for (let axis = 0; axis < point.length; axis++) point[axis] += weight * corner[axis];
    }

    const weights = shapeValues(shape, 1, reference);
    for (const [k, vertex] of cellVertices(straight, cell).entries()) add(vertex, weights[4 * k]);
    return physicalPoint(parent, parents[cell], point);
  });
}

/** For each facet of the child, the facet of the parent that holds it, or -1. */
function parentFacets(parent: Mesh, child: Mesh, { parents, newVertices }: Lineage): Int32Array {
  const { count, cells, vertices, shape } = facets(child);
  const size = cornerCount(shape);
  const { ofCells } = facets(parent);
  const cornerBits = parent.blocks.map((block) => {
    const { entities, dimension } = referenceCell(block.shape);
    return entities[0].map(([corner]) =>
      entities[dimension - 1].reduce(
        (bits, on, k) => (on.includes(corner) ? bits | (1 << k) : bits),
        0,
      ),
    );
  });

  /** A bit for each local facet of the parent cell on which the vertex lies. */
  function facetBits(vertex: number, block: number, index: number): number {
    const pair = 2 * (vertex - parent.vertexCount);
    if (pair >= 0) {
      return (
        facetBits(newVertices[pair], block, index) & facetBits(newVertices[pair + 1], block, index)
      );
    }
    const base = index * cornerBits[block].length;
    let corner = 0;
    while (parent.blocks[block].vertices[base + corner] !== vertex) corner++;
    return cornerBits[block][corner];
  }

  const origins = new Int32Array(count).fill(-1);
  for (let facet = 0; facet < count; facet++) {
    const cell = parents[cells[2 * facet]];
    const across = cells[2 * facet + 1];
    if (across >= 0 && parents[across] === cell) continue;
    const block = blockOf(parent, cell);
    const index = cell - parent.blocks[block].first;
    let bits = -1;
    for (let k = 0; k < size; k++) bits &= facetBits(vertices[facet * size + k], block, index);
    const perCell = ofCells[block].length / parent.blocks[block].count;
    origins[facet] = ofCells[block][index * perCell + 31 - Math.clz32(bits)];
  }
  return origins;
}

export function squaredDistance({ coordinates, dimension }: Mesh, a: number, b: number): number {
  let sum = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const difference = coordinates[a * dimension + axis] - coordinates[b * dimension + axis];
    sum += difference * difference;
  }
  return sum;
}
