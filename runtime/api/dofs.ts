/** Where a space's dofs lie in its mesh. */
import type { Element } from "../element/index.ts";
import { entities, physicalPoint } from "../mesh/index.ts";
import { dofLocations, type Part, type Space } from "../space/index.ts";

/** Each array runs over the field's dofs. */
export interface Dofs {
  /** `[dof][axis]`: the node of a `P` dof; for any other, the centre of its entity. */
  readonly locations: Float64Array;
  /** The first component of the value that the dof's function adds to. */
  readonly components: Int32Array;
  /** Of the entity that holds the dof: 0 for a vertex, 1 for an edge, and so on. */
  readonly dimensions: Int32Array;
  /** That entity's number among the mesh's vertices, edges, facets or cells. */
  readonly entities: Int32Array;
}

export function dofsOfCell({ mesh, parts }: Space, block: number, cell: number): Int32Array {
  const row = cell - mesh.blocks[block].first;
  const dofs: number[] = [];
  for (const { dofMap, offset } of parts) {
    const size = dofMap.elements[block]?.size ?? 0;
    for (const dof of dofMap.cellDofs[block].subarray(row * size, (row + 1) * size)) {
      dofs.push(dof < 0 ? -1 : offset + dof);
    }
  }
  return Int32Array.from(dofs);
}

/** The reference point at which each dof of one of a Lagrange element's entities takes a value. */
function nodesOf(element: Element, index: number): Float64Array[] {
  const { points, pointCount, weights } = element.functionals(index, 0);
  const width = points.length / pointCount;
  return Array.from({ length: element.entityDofs[index].count }, (_, dof) => {
    const own = weights.subarray(dof * pointCount, (dof + 1) * pointCount);
    const point = own.findIndex((weight) => weight !== 0);
    return points.subarray(point * width, (point + 1) * width);
  });
}

function describeBlock({ mesh }: Space, part: Part, block: number, dofs: Dofs): void {
  const element = part.dofMap.elements[block];
  if (element === undefined) return;
  const { first, count } = mesh.blocks[block];
  const cellDofs = part.dofMap.cellDofs[block];
  for (const [index, own] of element.entityDofs.entries()) {
    const ofCells = entities(mesh, own.dimension).ofCells[block];
    const perCell = ofCells.length / count;
    const nodes = element.name.family === "P" ? nodesOf(element, index) : undefined;
    for (let row = 0; row < count; row++) {
      for (let local = 0; local < own.count; local++) {
        const inPart = cellDofs[row * element.size + own.first + local];
        const dof = part.offset + inPart;
        if (inPart < 0 || dofs.entities[dof] >= 0) continue;
        dofs.components[dof] = part.component;
        dofs.dimensions[dof] = own.dimension;
        dofs.entities[dof] = ofCells[row * perCell + own.entity];
        if (nodes === undefined) continue;
        dofs.locations.set(physicalPoint(mesh, first + row, nodes[local]), dof * mesh.dimension);
      }
    }
  }
}

export function dofsOfSpace(space: Space): Dofs {
  const dofs = {
    locations: dofLocations(space),
    components: new Int32Array(space.size),
    dimensions: new Int32Array(space.size),
    entities: new Int32Array(space.size).fill(-1),
  };
  for (const part of space.parts) {
    for (const block of space.mesh.blocks.keys()) describeBlock(space, part, block, dofs);
  }
  return dofs;
}
