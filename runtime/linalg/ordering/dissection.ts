import { layout } from "../../wasm/language/records.ts";

/** Where a node lies relative to the latest cut of its piece. Separators are `fixed` for good. */
export const SIDE = { left: 0, right: 1, fixed: 2 } as const;

/** Pieces of at most this many unknowns are ordered by minimum degree. */
const LEAF_WEIGHT = 96;
/** From this many nodes, a plane's separator that is this much too thick has to beat a search's. */
const SECOND_OPINION_FROM = 200;
const THICKNESS = 1.3;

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
  planeSides: "int[]",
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
  separate(dissection, cutter, nodes, count);
  sortBySide(dissection.sides, cutter, nodes, count);
  const separator = first + cutter.leftCount + cutter.rightCount;
  if (separator < end) dissection.opensGroup[separator] = 1;
}

/** Gives each node a side. Planes do badly on curved layers of thin cells; a search does not. */
function separate(dissection: Dissection, cutter: Cutter, nodes: int[], count: int) {
  const sides = dissection.sides;
  const boundary = cutByPlane(dissection, cutter, nodes, count);
  let planeCost = 1e300;
  if (boundary >= 0) {
    separateAtPlane(dissection, cutter, boundary, count);
    if (count < ${SECOND_OPINION_FROM} || isThin(dissection, nodes, count)) return;
    planeCost = separatorCost(dissection, nodes, count);
    for (let i = 0; i < count; i++) {
      dissection.planeSides[nodes[i]] = sides[nodes[i]];
      sides[nodes[i]] = ${SIDE.left};
    }
  }
  separateAtSearch(dissection, cutter, cutBySearch(dissection, cutter, nodes, count), count);
  if (boundary < 0 || separatorCost(dissection, nodes, count) < planeCost) return;
  for (let i = 0; i < count; i++) sides[nodes[i]] = dissection.planeSides[nodes[i]];
}

/** Whether the separator is about as thin as a plane through a cube of that many nodes. */
function isThin(dissection: Dissection, nodes: int[], count: int): int {
  let size = 0;
  for (let i = 0; i < count; i++) size += dissection.sides[nodes[i]] == ${SIDE.fixed};
  let power = count as real;
  for (let axis = 0; axis < dissection.graph.dimension; axis++) {
    power *= size / (${THICKNESS} * count);
  }
  return power <= 1.0;
}

function separatorCost(dissection: Dissection, nodes: int[], count: int): real {
  let left = 0;
  let right = 0;
  let separator = 0;
  for (let i = 0; i < count; i++) {
    const side = dissection.sides[nodes[i]];
    const weight = dissection.graph.weights[nodes[i]];
    left += weight * (side == ${SIDE.left});
    right += weight * (side == ${SIDE.right});
    separator += weight * (side == ${SIDE.fixed});
  }
  return cutCost(separator, left, right);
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
