import type { Contents, ElementList } from "./contents.ts";

/** A mesh is flat along an axis if its extent there is below this share of its size. */
const FLAT = 1e-9;

/**
 * The axes along which the cells extend: as many as they have dimensions, the others being
 * constant. Undefined for a curve or a surface that is bent or tilted.
 */
export function spannedAxes(
  { points }: Contents,
  lists: readonly ElementList[],
): number[] | undefined {
  const { dimension } = lists[0];
  const allFlat = [0, 1, 2]
    .slice(dimension)
    .every((axis) => extentAlong(points, lists, axis) === 0);
  if (allFlat) return [0, 1, 2].slice(0, dimension);
  const extents = [0, 1, 2].map((axis) => extentAlong(points, lists, axis));
  const size = Math.max(...extents);
  const flat = [2, 1, 0].filter((axis) => extents[axis] <= FLAT * size).slice(0, 3 - dimension);
  return flat.length < 3 - dimension ? undefined : [0, 1, 2].filter((axis) => !flat.includes(axis));
}

function extentAlong(points: Float64Array, lists: readonly ElementList[], axis: number): number {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (const { nodes } of lists) {
    for (let k = 0; k < nodes.length; k++) {
      const value = points[3 * nodes.values[k] + axis];
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return high - low;
}

/** `[node][axis]`, for these axes only. */
export function flattened({ points, nodeCount }: Contents, axes: readonly number[]): Float64Array {
  if (axes.length === 3) return points.subarray(0, 3 * nodeCount);
  const coordinates = new Float64Array(nodeCount * axes.length);
  for (const [place, axis] of axes.entries()) {
    for (let node = 0; node < nodeCount; node++) {
      coordinates[node * axes.length + place] = points[3 * node + axis];
    }
  }
  return coordinates;
}
