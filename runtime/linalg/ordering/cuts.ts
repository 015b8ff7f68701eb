import { layout } from "../../wasm/language/records.ts";
import { SIDE } from "./dissection.ts";

export const NODES_PER_TASK = 4096;

/** Positions of the cut that are compared along each direction. */
const BINS = 32;
const SAMPLES = 16;
/** Neither side of a first cut has less than this share of the piece. */
const SMALLEST_SHARE = 0.2;

/** The candidate cuts along one direction. */
export const SWEEP = layout("Sweep", {
  origin: "real",
  binsPerUnit: "real",
  /** The weight of the nodes in each bin. */
  weights: "int[]",
  /** The weight of the nodes whose farthest neighbour is in each bin. */
  reaches: "int[]",
});

/** `[direction][axis]`: the axes and all diagonals, each with its first nonzero entry positive. */
export function cutDirections(dimension: number): number[][] {
  if (dimension === 0) return [];
  const lower = cutDirections(dimension - 1);
  const lastAxis = [...Array<number>(dimension - 1).fill(0), 1];
  return [lastAxis, ...[0, 1, -1].flatMap((last) => lower.map((start) => [...start, last]))];
}

/**
 * First cuts. Each gives every node of a piece a side, and lists in `cutter.queue` the left nodes
 * that may touch the right side, returning their number.
 */
export const CUT_SOURCE = `
/** Sets each node's own coordinates. */
export function projectTask(dissection: Dissection, task: int, thread: int) {
  const graph = dissection.graph;
  const dimension = graph.dimension;
  const first = task * ${NODES_PER_TASK};
  const last = min(first + ${NODES_PER_TASK}, graph.nodeCount - graph.borderCount);
  let extent = dissection.extents + 2 * first * dissection.directionCount;
  for (let node = first; node < last; node++) {
    const location = graph.locations + graph.members[graph.memberStarts[node]] * dimension;
    let direction = dissection.directions;
    for (let k = 0; k < dissection.directionCount; k++) {
      let along = 0.0;
      for (let axis = 0; axis < dimension; axis++) along += direction[axis] * location[axis];
      lanesAt(extent)[0] = along;
      direction += dimension;
      extent += 2;
    }
  }
}

/** Sets the coordinates of each node's farthest neighbours, the border aside. */
export function reachTask(dissection: Dissection, task: int, thread: int) {
  const graph = dissection.graph;
  const interior = graph.nodeCount - graph.borderCount;
  const last = min((task + 1) * ${NODES_PER_TASK}, interior);
  const stride = 2 * dissection.directionCount;
  for (let node = task * ${NODES_PER_TASK}; node < last; node++) {
    const first = graph.neighbours + graph.starts[node];
    const end = graph.neighbours + graph.starts[node + 1];
    for (let k = 0; k < stride; k += 2) {
      const coordinates = dissection.extents + k;
      let farthest = coordinates[node * stride] as pair;
      for (let other = first; other < end; other++) {
        if (other[0] < interior) farthest = larger(farthest, coordinates[other[0] * stride]);
      }
      coordinates[node * stride + 1] = lane0(farthest);
    }
  }
}

/** A heuristic, to be minimised: a light separator counts for less when the sides are uneven. */
function cutCost(separator: real, left: real, right: real): real {
  return (separator + 0.5) / ((left + 0.5) * (right + 0.5));
}

/**
 * Takes the best of many planes. A node is on a plane's boundary if the plane passes between it
 * and its farthest neighbour, so two histograms judge all of them. Gives −1 if none will do.
 */
function cutByPlane(dissection: Dissection, cutter: Cutter, nodes: int[], count: int): int {
  const sweeps = cutter.table as Sweep;
  const total = fillSweeps(dissection, sweeps, nodes, count);
  let bestCost = 1e300;
  let bestDirection = -1;
  let bestBin = 0;
  for (let k = 0; k < dissection.directionCount; k++) {
    let before = 0;
    let inside = 0;
    for (let bin = 0; bin < ${BINS}; bin++) {
      before += (sweeps + k).weights[bin];
      inside += (sweeps + k).reaches[bin];
      if (min(before, total - before) < ${SMALLEST_SHARE} * total) continue;
      const cost = cutCost(before - inside, inside, total - before);
      if (cost >= bestCost) continue;
      bestCost = cost;
      bestDirection = k;
      bestBin = bin;
    }
  }
  if (bestDirection < 0) return -1;
  const sweep = sweeps + bestDirection;
  let boundary = 0;
  for (let i = 0; i < count; i++) {
    const node = nodes[i];
    const extent = dissection.extents + 2 * (node * dissection.directionCount + bestDirection);
    const bins = (lanesAt(extent)[0] - sweep.origin) * sweep.binsPerUnit;
    const right = lane0(bins) >= bestBin + 1;
    dissection.sides[node] = right;
    cutter.queue[boundary] = node;
    boundary += !right & (lane1(bins) >= bestBin + 1);
  }
  return boundary;
}

/** Gives the piece's weight. */
function fillSweeps(dissection: Dissection, sweeps: Sweep, nodes: int[], count: int): int {
  const directions = dissection.directionCount;
  const last = sweeps + directions;
  for (let k = 0; k < directions; k++) {
    const sweep = sweeps + k;
    sweep.weights = (last as int[]) + k * ${2 * BINS};
    sweep.reaches = sweep.weights + ${BINS};
    aimSweep(sweep, dissection.extents + 2 * k, 2 * directions, nodes, count);
    clear(sweep.weights as real[], ${BINS});
  }
  const lowest = 0.0 as pair;
  const highest = ${BINS - 1}.0 as pair;
  let total = 0;
  for (let i = 0; i < count; i++) {
    const weight = dissection.graph.weights[nodes[i]];
    let extent = lanesAt(dissection.extents) + nodes[i] * directions;
    for (let sweep = sweeps; sweep < last; sweep++) {
      const position = (extent[0] - sweep.origin) * sweep.binsPerUnit;
      const bins = truncate(smaller(highest, larger(lowest, position)));
      sweep.weights[lowInteger(bins)] += weight;
      sweep.reaches[highInteger(bins)] += weight;
      extent++;
    }
    total += weight;
  }
  return total;
}

/** Spreads the bins over the middle of a sample, which follows the nodes on a graded mesh. */
function aimSweep(sweep: Sweep, coordinates: real[], stride: int, nodes: int[], count: int) {
  const sorted = sweep.weights as real[];
  for (let i = 0; i < ${SAMPLES}; i++) {
    const value = coordinates[nodes[((i + 0.5) * count * ${1 / SAMPLES}) as int] * stride];
    let at = i;
    for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
    sorted[at] = value;
  }
  const width = sorted[${SAMPLES - 3}] - sorted[2];
  // Odd factors keep the bins' edges off the lines of a regular grid.
  sweep.origin = sorted[2] - 0.0137 * width;
  sweep.binsPerUnit = width > 0.0 ? ${BINS} / (1.0713 * width) : 0.0;
}

/** Cuts a breadth-first order that starts far out. It needs no locations, and always succeeds. */
function cutBySearch(dissection: Dissection, cutter: Cutter, nodes: int[], count: int): int {
  const queue = cutter.queue;
  search(dissection, cutter, nodes, count);
  // Reversed, the order starts each connected part from the node that was reached last.
  for (let i = 0; i < count; i++) {
    nodes[i] = queue[count - 1 - i];
    cutter.local[nodes[i]] = 0;
  }
  search(dissection, cutter, nodes, count);
  for (let i = 0; i < count; i++) nodes[i] = queue[i];
  const cut = bestSearchCut(dissection.graph.weights, cutter.local, nodes, count);
  let boundary = 0;
  for (let i = 0; i < count; i++) {
    const node = nodes[i];
    dissection.sides[node] = i < cut ? ${SIDE.left} : ${SIDE.right};
    queue[boundary] = node;
    boundary += i < cut && cutter.local[node] > cut;
    cutter.local[node] = 0;
  }
  return boundary;
}

/** Orders all of a piece into the queue. "local" gets the queue's length after each visit. */
function search(dissection: Dissection, cutter: Cutter, nodes: int[], count: int) {
  const graph = dissection.graph;
  const queue = cutter.queue;
  const local = cutter.local;
  let length = 0;
  let unseen = 0;
  for (let head = 0; head < count; head++) {
    if (head == length) {
      while (local[nodes[unseen]]) unseen++;
      queue[length] = nodes[unseen];
      length++;
    }
    const node = queue[head];
    local[node] = 1;
    for (let edge = graph.starts[node]; edge < graph.starts[node + 1]; edge++) {
      const other = graph.neighbours[edge];
      if (local[other] || dissection.sides[other] == ${SIDE.fixed}) continue;
      local[other] = 1;
      queue[length] = other;
      length++;
    }
    local[node] = length;
  }
}

/** The nodes that were queued but not yet visited separate the visited from the rest. */
function bestSearchCut(weights: int[], lengths: int[], nodes: int[], count: int): int {
  let total = 0;
  for (let i = 0; i < count; i++) total += weights[nodes[i]];
  let best = count >> 1;
  let bestCost = 1e300;
  let visited = 0;
  let queued = 0;
  let length = 0;
  for (let i = 0; i < count; i++) {
    visited += weights[nodes[i]];
    for (; length < lengths[nodes[i]]; length++) queued += weights[nodes[length]];
    if (min(visited, total - visited) < ${SMALLEST_SHARE} * total) continue;
    const cost = cutCost(queued - visited, visited, total - queued);
    if (cost >= bestCost) continue;
    bestCost = cost;
    best = i + 1;
  }
  return best;
}
`;
