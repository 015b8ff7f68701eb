/** Kernels that prepare, once for a pattern, what every factorisation needs. */
export const STRUCTURE_SOURCE = `
/** Fills in the fronts' fixed fields. "rowOf" and "places" are as long as "order" and "lists". */
export function linkFronts(
  factors: Factors, parents: int[], own: int[], outer: int[],
  lists: int[], places: int[], rowOf: int[],
) {
  let first = 0;
  for (let i = 0; i < factors.frontCount; i++) {
    const front = factors.fronts + i;
    front.first = first;
    front.own = own[i];
    front.outer = outer[i];
    front.outerUnknowns = lists;
    front.places = places;
    for (let j = 0; j < front.own; j++) {
      factors.ranks[factors.order[first + j]] = first + j;
      rowOf[factors.order[first + j]] = j;
    }
    for (let j = 0; j < front.outer; j++) rowOf[lists[j]] = front.own + j;
    for (let child = front.firstChild; child; child = child.sibling) {
      for (let j = 0; j < child.outer; j++) child.places[j] = rowOf[child.outerUnknowns[j]];
    }
    first += front.own;
    lists += front.outer;
    places += front.outer;
    if (parents[i] < 0) continue;
    front.parent = factors.fronts + parents[i];
    front.sibling = front.parent.firstChild;
    front.parent.firstChild = front;
  }
}

export function placeBlocks(factors: Factors, offsets: int[], kept: int[]) {
  for (let i = 0; i < factors.frontCount; i++) {
    (factors.fronts + i).blockOffset = offsets[i];
    (factors.fronts + i).kept = kept[i];
  }
}

/** Leaves each column's start one place late in "lowerStarts", and gives the total. */
export function countLowerEntries(factors: Factors): int {
  const matrix = factors.matrix;
  const ranks = factors.ranks;
  const counts = factors.lowerStarts + 2;
  for (let row = 0; row < matrix.size; row++) {
    const rank = ranks[row];
    const end = matrix.columns + matrix.rowStarts[row + 1];
    for (let column = matrix.columns + matrix.rowStarts[row]; column < end; column++) {
      counts[column[0]] += ranks[column[0]] < rank;
    }
  }
  for (let column = 1; column < matrix.size; column++) counts[column] += counts[column - 1];
  return factors.lowerStarts[matrix.size + 1];
}

export function listLowerEntries(factors: Factors) {
  const matrix = factors.matrix;
  const ranks = factors.ranks;
  const columns = matrix.columns;
  const entries = factors.lowerEntries;
  const ends = factors.lowerStarts + 1;
  for (let row = 0; row < matrix.size; row++) {
    const rank = ranks[row];
    const end = matrix.rowStarts[row + 1];
    for (let index = matrix.rowStarts[row]; index < end; index++) {
      const column = columns[index];
      if (ranks[column] >= rank) continue;
      const entry = entries + 2 * ends[column];
      entry[0] = row;
      entry[1] = index;
      ends[column]++;
    }
  }
}
`;
