import { layout } from "../../wasm/language/records.ts";

/** Bounds the dense block that unknowns with one location can form. */
const HEAVIEST_NODE = 256;

/**
 * The undirected graph of a matrix, compressed: unknowns at one location are one node. Each border
 * unknown is a node of its own, and those come last.
 */
export const GRAPH = layout("Graph", {
  size: "int",
  borderCount: "int",
  rowStarts: "int[]",
  columns: "int[]",
  /** `[unknown][axis]`, or none. */
  locations: "real[]",
  dimension: "int",

  nodeCount: "int",
  nodeOf: "int[]",
  /** How many unknowns each node has. */
  weights: "int[]",
  memberStarts: "int[]",
  members: "int[]",
  /** For each node, whether one of its unknowns has a diagonal entry. */
  hasDiagonal: "int[]",
  starts: "int[]",
  neighbours: "int[]",
});

export const GRAPH_SOURCE = `
/** Numbers the nodes. "table" is an empty hash table of mask + 1 places, a power of two. */
export function findNodes(graph: Graph, table: int[], mask: int) {
  const nodeOf = graph.nodeOf;
  const weights = graph.weights;
  const located = graph.locations ? graph.size - graph.borderCount : 0;
  let count = 0;
  for (let unknown = 0; unknown < graph.size; unknown++) {
    let node = count;
    if (unknown < located) {
      const entry = findLocation(graph, table, mask, unknown);
      if (entry[0] && weights[nodeOf[entry[0] - 1]] < ${HEAVIEST_NODE}) node = nodeOf[entry[0] - 1];
      else entry[0] = unknown + 1;
    }
    if (node == count) count++;
    nodeOf[unknown] = node;
    weights[node]++;
  }
  graph.nodeCount = count;
  const ends = graph.memberStarts + 1;
  for (let node = 1; node < count; node++) ends[node] = ends[node - 1] + weights[node - 1];
  for (let unknown = 0; unknown < graph.size; unknown++) {
    graph.members[ends[nodeOf[unknown]]] = unknown;
    ends[nodeOf[unknown]]++;
  }
}

/** The table's entry for an unknown's location: empty, or one more than an unknown there. */
function findLocation(graph: Graph, table: int[], mask: int, unknown: int): int[] {
  const words = 2 * graph.dimension;
  const bits = graph.locations as int[];
  const mine = bits + unknown * words;
  let hash = 0;
  for (let i = 0; i < words; i++) {
    hash = (hash ^ mine[i]) * 1540483477;
    hash = hash ^ (hash >> 15);
  }
  for (; table[hash & mask]; hash++) {
    const other = bits + (table[hash & mask] - 1) * words;
    let equal = 0;
    while (equal < words && other[equal] == mine[equal]) equal++;
    if (equal == words) break;
  }
  return table + (hash & mask);
}

/**
 * Makes each node's neighbours the nodes in its rows. "seen" is zero. Gives the number of arcs, or
 * −1 if they might not fit in "capacity".
 */
export function findArcs(graph: Graph, capacity: int, seen: int[]): int {
  const nodeOf = graph.nodeOf;
  const targets = graph.neighbours;
  let count = 0;
  for (let node = 0; node < graph.nodeCount; node++) {
    let diagonal = 0;
    seen[node] = node + 1;
    for (let member = graph.memberStarts[node]; member < graph.memberStarts[node + 1]; member++) {
      const row = graph.members[member];
      if (count + graph.rowStarts[row + 1] - graph.rowStarts[row] > capacity) return -1;
      const end = graph.columns + graph.rowStarts[row + 1];
      for (let column = graph.columns + graph.rowStarts[row]; column < end; column++) {
        const other = nodeOf[column[0]];
        diagonal |= column[0] == row;
        targets[count] = other;
        count += seen[other] != node + 1;
        seen[other] = node + 1;
      }
    }
    graph.hasDiagonal[node] = diagonal;
    graph.starts[node + 1] = count;
  }
  return count;
}

/** Transposes the arcs. "reverseStarts" is zero, and has two more entries than there are nodes. */
export function reverseArcs(graph: Graph, reverseStarts: int[], sources: int[]) {
  const nodes = graph.nodeCount;
  const targets = graph.neighbours;
  const count = graph.starts[nodes];
  for (let arc = 0; arc < count; arc++) reverseStarts[targets[arc] + 2]++;
  const ends = reverseStarts + 1;
  for (let node = 0; node < nodes; node++) ends[node + 1] += ends[node];
  for (let node = 0; node < nodes; node++) {
    const end = graph.starts[node + 1];
    for (let arc = graph.starts[node]; arc < end; arc++) {
      const next = ends + targets[arc];
      sources[next[0]] = node;
      next[0]++;
    }
  }
}

/** Keeps only the reversed arcs that the graph lacks, and gives their number. "seen" is zero. */
export function keepMissingArcs(
  graph: Graph, reverseStarts: int[], sources: int[], seen: int[],
): int {
  const targets = graph.neighbours;
  let count = 0;
  let next = 0;
  for (let node = 0; node < graph.nodeCount; node++) {
    const end = graph.starts[node + 1];
    for (let arc = graph.starts[node]; arc < end; arc++) seen[targets[arc]] = node + 1;
    for (const last = reverseStarts[node + 1]; next < last; next++) {
      if (seen[sources[next]] == node + 1) continue;
      sources[count] = sources[next];
      count++;
    }
    reverseStarts[node + 1] = count;
  }
  return count;
}

/** Moves the graph's arcs to "joined", with the missing ones among them. */
export function addArcs(graph: Graph, missingStarts: int[], missing: int[], joined: int[]) {
  let count = 0;
  let arc = 0;
  for (let node = 0; node < graph.nodeCount; node++) {
    for (; arc < graph.starts[node + 1]; arc++) {
      joined[count] = graph.neighbours[arc];
      count++;
    }
    for (let at = missingStarts[node]; at < missingStarts[node + 1]; at++) {
      joined[count] = missing[at];
      count++;
    }
    graph.starts[node + 1] = count;
  }
  graph.neighbours = joined;
}
`;
