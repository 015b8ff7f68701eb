/** Fewer points than this are left in the order they came in. */
const SMALLEST_GROUP = 5;
/** Ends the search for a cut between points that coincide. */
const DEEPEST_CUT = 200;

/**
 * The order of points, given as `[point][axis]`, along a Z-shaped space-filling curve. Their box is
 * halved across its longest side again and again, so the curve is as fine as a graded mesh needs.
 */
export function curveOrder(points: Float64Array, dimension: number): Int32Array {
  const order = new Int32Array(points.length / dimension);
  for (let index = 0; index < order.length; index++) order[index] = index;
  const { low, high } = pointBounds(points, dimension);

  function sort(start: number, end: number, depth: number): void {
    if (end - start < SMALLEST_GROUP || depth > DEEPEST_CUT) return;
    let axis = 0;
    for (let k = 1; k < dimension; k++) if (high[k] - low[k] > high[axis] - low[axis]) axis = k;
    const from = low[axis];
    const to = high[axis];
    const cut = (from + to) / 2;
    let middle = start;
    for (let index = start; index < end; index++) {
      const point = order[index];
      if (points[point * dimension + axis] >= cut) continue;
      order[index] = order[middle];
      order[middle++] = point;
    }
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
