import { referenceCell } from "../element/cell.ts";
import type { Element } from "../element/element.ts";
import { cornersOf, wholeCell } from "./closure.ts";
import type { Part, Space } from "./space.ts";

/**
 * `[dof][axis]`: the centre of the mesh entity that holds each dof; of the cell, in a broken part.
 * Vertices are added in ascending order, so an entity has the very same centre in every space.
 */
export function dofLocations(space: Space): Float64Array {
  const { dimension } = space.mesh;
  const locations = new Float64Array(space.size * dimension);
  for (const part of space.parts) {
    const twin = space.parts.find((other) => other.dofMap === part.dofMap) ?? part;
    if (twin === part) {
      part.dofMap.elements.forEach((element, block) => {
        if (element) locateInBlock(space, part, block, element, locations);
      });
    } else {
      const end = twin.offset + twin.dofMap.size;
      locations.copyWithin(part.offset * dimension, twin.offset * dimension, end * dimension);
    }
  }
  return locations;
}

function locateInBlock(
  { mesh }: Space,
  part: Part,
  block: number,
  element: Element,
  locations: Float64Array,
): void {
  const { shape, count, vertices } = mesh.blocks[block];
  const { dimension, coordinates } = mesh;
  const { simplex, vertices: cellCorners } = referenceCell(shape);
  const cellDofs = part.dofMap.cellDofs[block];
  const located = new Uint8Array(part.dofMap.size);
  for (const own of element.entityDofs) {
    const corners = cornersOf(shape, part.broken ? wholeCell(shape) : own);
    const ascending = new Int32Array(corners.length);
    for (let cell = 0; cell < count; cell++) {
      const start = cell * element.size + own.first;
      if (cellDofs[start] < 0 || located[cellDofs[start]] === 1) continue;
      for (let k = 0; k < corners.length; k++) {
        ascending[k] = vertices[cell * cellCorners.length + corners[k]];
      }
      if (!simplex) ascending.sort();
      for (let axis = 0; axis < dimension; axis++) {
        let sum = 0;
        for (let k = 0; k < corners.length; k++)
          sum += coordinates[ascending[k] * dimension + axis];
        for (let k = 0; k < own.count; k++) {
          located[cellDofs[start + k]] = 1;
          locations[(part.offset + cellDofs[start + k]) * dimension + axis] = sum / corners.length;
        }
      }
    }
  }
}
