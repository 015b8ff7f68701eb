import { referenceCell } from "../../element/cell.ts";
import { quadrature } from "../../element/index.ts";
import { nodesPerCell, referenceCentre } from "../blocks.ts";
import { remembered } from "../cache.ts";
import type { CellBlock, Mesh } from "../mesh.ts";
import { facetMesh } from "../topology/facet-mesh.ts";
import { evaluateFrame, isAffine, measureScale, newFrame } from "./map.ts";
import { type ShapeValues, shapeValues } from "./shape-functions.ts";

/** The greatest distance between two nodes of each cell. */
export const cellDiameters: (mesh: Mesh) => Float64Array = remembered((mesh: Mesh) => {
  const diameters = new Float64Array(mesh.cellCount);
  for (const block of mesh.blocks) {
    for (let index = 0; index < block.count; index++) {
      diameters[block.first + index] = diameter(mesh, block, index);
    }
  }
  return diameters;
});

function diameter({ coordinates, dimension }: Mesh, block: CellBlock, index: number): number {
  const size = nodesPerCell(block);
  const end = (index + 1) * size;
  let longest = 0;
  for (let from = index * size; from < end; from++) {
    const a = block.nodes[from] * dimension;
    for (let to = from + 1; to < end; to++) {
      const b = block.nodes[to] * dimension;
      let squared = 0;
      for (let axis = 0; axis < dimension; axis++) {
        const difference = coordinates[a + axis] - coordinates[b + axis];
        squared += difference * difference;
      }
      if (squared > longest) longest = squared;
    }
  }
  return Math.sqrt(longest);
}

/** Lengths, areas or volumes; 1 for a point. */
export const cellVolumes: (mesh: Mesh) => Float64Array = remembered((mesh: Mesh) => {
  const volumes = new Float64Array(mesh.cellCount);
  const frame = newFrame();
  for (const block of mesh.blocks) {
    for (const { values, weight } of volumeRule(mesh, block)) {
      for (let index = 0; index < block.count; index++) {
        evaluateFrame(mesh, block, index, values, frame);
        volumes[block.first + index] += weight * measureScale(frame, mesh);
      }
    }
  }
  return volumes;
});

/** The measure of a bent facet is the root of a polynomial, so no degree is exact: a heuristic. */
const BENT_FACET_DEGREE = { straightEdges: 7, curvedEdges: 13 };

function volumeDegree(mesh: Mesh, block: CellBlock): number {
  const { geometryDegree, dimension } = mesh;
  if (isAffine(mesh, block) || mesh.cellDimension === 0) return 0;
  if (mesh.cellDimension < dimension) {
    return geometryDegree === 1 ? BENT_FACET_DEGREE.straightEdges : BENT_FACET_DEGREE.curvedEdges;
  }
  return dimension * geometryDegree - (referenceCell(block.shape).simplex ? dimension : 1);
}

function volumeRule(mesh: Mesh, block: CellBlock): { values: ShapeValues; weight: number }[] {
  const { shape } = block;
  const degree = volumeDegree(mesh, block);
  if (degree <= 1) {
    const values = shapeValues(shape, mesh.geometryDegree, referenceCentre(shape));
    return [{ values, weight: referenceCell(shape).volume }];
  }
  const { points, weights } = quadrature(shape, degree);
  return Array.from(weights, (weight, index) => {
    const point = points.subarray(index * mesh.cellDimension, (index + 1) * mesh.cellDimension);
    return { values: shapeValues(shape, mesh.geometryDegree, point), weight };
  });
}

export function facetAreas(mesh: Mesh): Float64Array {
  return cellVolumes(facetMesh(mesh));
}

export function facetDiameters(mesh: Mesh): Float64Array {
  return cellDiameters(facetMesh(mesh));
}
