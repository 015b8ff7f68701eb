import { layout } from "../direct/language/records.ts";

/** Where a node lies relative to the latest cut of its piece. Separators are `fixed` for good. */
export const SIDE = { left: 0, right: 1, fixed: 2 } as const;

/** Pieces of at most this many unknowns are ordered by minimum degree. */
export const LEAF_WEIGHT = 96;

/**
 * Nested dissection. A piece is a range of `order`, and all its nodes' neighbours are in it or
 * fixed, so threads can cut different pieces at once.
 */
export const DISSECTION = layout("Dissection", {
  graph: "Graph",
  /** The nodes, in the end in the order of elimination. */
  order: "int[]",
  /** For each place in `order`, whether a group of nodes that are eliminated together starts. */
  opensGroup: "int[]",
  sides: "int[]",
  directionCount: "int",
  /** `[direction][axis]` */
  directions: "real[]",
  /** `[node][direction][own, farthest neighbour's]`: coordinates along each direction. */
  extents: "real[]",
  /** `[piece][first, end]`, for this round of tasks and the next. */
  pieces: "int[]",
  halves: "int[]",
  cutters: "Cutter",
});

/** One thread's scratch space. */
export const CUTTER = layout("Cutter", {
  /** For each node; zero between uses. */
  local: "int[]",
  /** A list of nodes. */
  queue: "int[]",
  /** A few pages for histograms and bit sets. */
  table: "int[]",
  network: "int[]",
  networkLength: "int",
  /** The sizes of the two sides of the latest cut. */
  leftCount: "int",
  rightCount: "int",
});

export const DISSECTION_SOURCE = `
export function countUp(values: int[], count: int) {
  for (let i = 0; i < count; i++) values[i] = i;
}

/** Cuts a piece once, leaving its halves for the next round. */
export function halveTask(dissection: Dissection, piece: int, thread: int) {
  const cutter = dissection.cutters + thread;
  const first = dissection.pieces[2 * piece];
  cutPiece(dissection, cutter, first, dissection.pieces[2 * piece + 1]);
  const halves = dissection.halves + 4 * piece;
  halves[0] = first;
  halves[1] = first + cutter.leftCount;
  halves[2] = halves[1];
  halves[3] = halves[1] + cutter.rightCount;
}

export function dissectTask(dissection: Dissection, piece: int, thread: int) {
  const range = dissection.pieces + 2 * piece;
  dissect(dissection, dissection.cutters + thread, range[0], range[1]);
}

function dissect(dissection: Dissection, cutter: Cutter, first: int, end: int) {
  while (first < end) {
    cutPiece(dissection, cutter, first, end);
    const middle = first + cutter.leftCount;
    end = middle + cutter.rightCount;
    dissect(dissection, cutter, first, middle);
    first = middle;
  }
}

/** Rearranges a piece as left, right, separator; or orders a small one whole, leaving no sides. */
function cutPiece(dissection: Dissection, cutter: Cutter, first: int, end: int) {
  const nodes = dissection.order + first;
  const count = end - first;
  cutter.leftCount = 0;
  cutter.rightCount = 0;
  if (count == 0) return;
  if (count == 1 || isLight(dissection.graph.weights, nodes, count)) {
    orderByDegree(dissection, cutter, first, count);
    return;
  }
  const boundary = cutByPlane(dissection, cutter, nodes, count);
  if (boundary >= 0) separateAtPlane(dissection, cutter, boundary, count);
  else separateAtSearch(dissection, cutter, cutBySearch(dissection, cutter, nodes, count), count);
  sortBySide(dissection.sides, cutter, nodes, count);
  const separator = first + cutter.leftCount + cutter.rightCount;
  if (separator < end) dissection.opensGroup[separator] = 1;
}

function isLight(weights: int[], nodes: int[], count: int): int {
  let weight = 0;
  for (let i = 0; i < count && weight <= ${LEAF_WEIGHT}; i++) weight += weights[nodes[i]];
  return weight <= ${LEAF_WEIGHT};
}

function sortBySide(sides: int[], cutter: Cutter, nodes: int[], count: int) {
  const others = cutter.queue;
  let left = 0;
  for (let i = 0; i < count; i++) {
    const node = nodes[i];
    nodes[left] = node;
    others[i - left] = node;
    left += sides[node] == ${SIDE.left};
  }
  let right = left;
  let separator = count;
  for (let i = 0; i < count - left; i++) {
    const node = others[i];
    if (sides[node] == ${SIDE.right}) {
      nodes[right] = node;
      right++;
    } else {
      separator--;
      nodes[separator] = node;
    }
  }
  cutter.leftCount = left;
  cutter.rightCount = right - left;
}
`;
