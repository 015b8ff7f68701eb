import { layout } from "../direct/language/records.ts";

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

/** Lists the nodes in each node's rows. "seen" is zero, and "targets" has room for one more. */
export function findArcs(graph: Graph, starts: int[], targets: int[], seen: int[]): int {
  const nodeOf = graph.nodeOf;
  let count = 0;
  for (let node = 0; node < graph.nodeCount; node++) {
    let diagonal = 0;
    seen[node] = node + 1;
    for (let member = graph.memberStarts[node]; member < graph.memberStarts[node + 1]; member++) {
      const row = graph.members[member];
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
    starts[node + 1] = count;
  }
  return count;
}

/** Transposes a list of arcs. "reverseStarts" is zero, and has two more entries than nodes. */
export function reverseArcs(
  nodes: int, starts: int[], targets: int[], reverseStarts: int[], sources: int[],
) {
  const count = starts[nodes];
  for (let arc = 0; arc < count; arc++) reverseStarts[targets[arc] + 2]++;
  const ends = reverseStarts + 1;
  for (let node = 0; node < nodes; node++) ends[node + 1] += ends[node];
  for (let node = 0; node < nodes; node++) {
    const end = starts[node + 1];
    for (let arc = starts[node]; arc < end; arc++) {
      const next = ends + targets[arc];
      sources[next[0]] = node;
      next[0]++;
    }
  }
}

/** Makes the graph's edges, from the arcs in both directions. "seen" is zero. */
export function joinArcs(
  graph: Graph, starts: int[], targets: int[], reverseStarts: int[], sources: int[], seen: int[],
) {
  const neighbours = graph.neighbours;
  let count = 0;
  for (let node = 0; node < graph.nodeCount; node++) {
    const end = starts[node + 1];
    for (let arc = starts[node]; arc < end; arc++) {
      neighbours[count] = targets[arc];
      seen[targets[arc]] = node + 1;
      count++;
    }
    const reverseEnd = reverseStarts[node + 1];
    for (let arc = reverseStarts[node]; arc < reverseEnd; arc++) {
      if (seen[sources[arc]] == node + 1) continue;
      neighbours[count] = sources[arc];
      count++;
    }
    graph.starts[node + 1] = count;
  }
}
`;
