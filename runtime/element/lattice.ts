import {
  allPowers,
  entityPowers,
  type Powers,
  risingCoordinate,
  uniformDegrees,
} from "./basis/powers.ts";
import { type CellShape, referenceCell } from "./cell.ts";
import { quadrature } from "./quadrature/quadrature.ts";

/** The equispaced nodes of a degree, entity by entity. */
export function latticePowers(shape: CellShape, degree: number): Powers[] {
  if (degree <= 0) return allPowers(shape, uniformDegrees(shape, degree));
  return referenceCell(shape).entities.flatMap((entities, dimension) =>
    entities.flatMap((_, entity) => entityPowers(shape, dimension, entity, degree)),
  );
}

/** `[node][axis]` */
export function nodePoints(
  shape: CellShape,
  degree: number,
  nodes: readonly Powers[],
): Float64Array {
  const cell = referenceCell(shape);
  const points = new Float64Array(nodes.length * cell.dimension);
  for (let node = 0; node < nodes.length; node++) {
    for (let axis = 0; axis < cell.dimension; axis++) {
      points[node * cell.dimension + axis] = nodes[node][risingCoordinate(cell, axis)] / degree;
    }
  }
  return points;
}

/** The nodes of `P(degree)` and `DG(degree)` in dof order, as `[point][axis]`; for 0, the centroid. */
export function lattice(
  shape: CellShape,
  degree: number,
): { pointCount: number; points: Float64Array } {
  if (degree === 0) return { pointCount: 1, points: quadrature(shape, 0).points.slice() };
  const nodes = latticePowers(shape, degree);
  return { pointCount: nodes.length, points: nodePoints(shape, degree, nodes) };
}
