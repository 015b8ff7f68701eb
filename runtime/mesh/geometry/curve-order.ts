import { sequence } from "../int-list.ts";

/** Fewer points than this are left in the order they came in. */
const SMALLEST_GROUP = 5;
/** Ends the search for a cut between points that coincide. */
const DEEPEST_CUT = 200;

/**
 * The order of points, given as `[point][axis]`, along a Z-shaped space-filling curve. Their box is
 * halved across its longest side again and again, so the curve is as fine as a graded mesh needs.
 */
export function curveOrder(points: Float64Array, dimension: number): Int32Array {
  const order = sequence(points.length / dimension);
  const { low, high } = pointBounds(points, dimension);
  // Moving the points along with their numbers keeps every pass sequential in memory.
  const sorted = points.slice();

  function sort(start: number, end: number, depth: number): void {
    if (end - start < SMALLEST_GROUP || depth > DEEPEST_CUT) return;
    let axis = 0;
    for (let k = 1; k < dimension; k++) if (high[k] - low[k] > high[axis] - low[axis]) axis = k;
    const from = low[axis];
    const to = high[axis];
    const cut = (from + to) / 2;
    const middle = partition(sorted, order, start, end, axis, cut);
    high[axis] = cut;
    sort(start, middle, depth + 1);
    high[axis] = to;
    low[axis] = cut;
    sort(middle, end, depth + 1);
    low[axis] = from;
  }

  sort(0, order.length, 0);
  return order;
}

/** Moves the points below `cut` to the front of a range, and returns where the others begin. */
function partition(
  points: Float64Array,
  order: Int32Array,
  start: number,
  end: number,
  axis: number,
  cut: number,
): number {
  const dimension = (points.length / order.length) | 0;
  let front = start;
  for (let back = end - 1; ; front++, back--) {
    while (front <= back && points[front * dimension + axis] < cut) front++;
    while (front <= back && points[back * dimension + axis] >= cut) back--;
    if (front >= back) return front;
    const number = order[front];
    order[front] = order[back];
    order[back] = number;
    for (let k = 0; k < dimension; k++) {
      const value = points[front * dimension + k];
      points[front * dimension + k] = points[back * dimension + k];
      points[back * dimension + k] = value;
    }
  }
}

/** The least and greatest value along each axis of points given as `[point][axis]`. */
export function pointBounds(
  points: Float64Array,
  dimension: number,
): { low: Float64Array; high: Float64Array } {
  const low = new Float64Array(dimension).fill(Number.POSITIVE_INFINITY);
  const high = new Float64Array(dimension).fill(Number.NEGATIVE_INFINITY);
  for (let start = 0; start < points.length; start += dimension) {
    for (let axis = 0; axis < dimension; axis++) {
      const value = points[start + axis];
      if (value < low[axis]) low[axis] = value;
      if (value > high[axis]) high[axis] = value;
    }
  }
  return { low, high };
}
