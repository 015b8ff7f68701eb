import { layout } from "../../wasm/language/records.ts";

/** The elimination tree, first of the ordering's groups of nodes and then of the merged fronts. */
export const TREE = layout("Tree", {
  graph: "Graph",
  /** The nodes in the order of elimination. */
  nodeOrder: "int[]",
  count: "int",
  /** For each node, its group or front. */
  groupOf: "int[]",
  /** For each group or front; a root's parent is −1. */
  parents: "int[]",
  own: "int[]",
  outer: "int[]",
});

export const TREE_SOURCE = `
/** Numbers the groups, and gives their count. */
export function numberGroups(tree: Tree, opensGroup: int[]): int {
  let count = 0;
  for (let at = 0; at < tree.graph.nodeCount; at++) {
    count += opensGroup[at];
    tree.groupOf[tree.nodeOrder[at]] = count - 1;
  }
  tree.count = count;
  return count;
}

/**
 * Finds parents and sizes. A node is outer to every group on the paths from its earlier
 * neighbours' groups up to its own. "seen" is zero.
 */
export function linkGroups(tree: Tree, seen: int[]) {
  const graph = tree.graph;
  const groupOf = tree.groupOf;
  const parents = tree.parents;
  for (let group = 0; group < tree.count; group++) parents[group] = -1;
  for (let at = 0; at < graph.nodeCount; at++) {
    const node = tree.nodeOrder[at];
    const mine = groupOf[node];
    const weight = graph.weights[node];
    tree.own[mine] += weight;
    const end = graph.neighbours + graph.starts[node + 1];
    for (let edge = graph.neighbours + graph.starts[node]; edge < end; edge++) {
      let group = groupOf[edge[0]];
      for (; group < mine && seen[group] <= at; group = parents[group]) {
        seen[group] = at + 1;
        tree.outer[group] += weight;
        if (parents[group] < 0) parents[group] = mine;
      }
    }
  }
}

/**
 * A heuristic, in nanoseconds: merging a child into its parent stores and multiplies zeros, and
 * saves a front and its contribution block. The front counts for less as the child grows, or a
 * chain would go on merging long after it has ceased to pay.
 */
function paysToMerge(own: real, outer: real, parentSize: real): int {
  const zeros = own * (parentSize - outer);
  const cost = zeros * (8.0 + 0.03 * (parentSize + outer + own));
  return cost < 1200.0 / (1.0 + own / 8.0) + outer * (15.0 + 0.5 * outer);
}

/**
 * Decides for each group which one "hosts" it: itself, or an ancestor that it merges into.
 * A group with no diagonal entry at or below it could not pivot, so it joins its parent.
 */
export function mergeGroups(tree: Tree, hosts: int[], canPivot: int[]) {
  const graph = tree.graph;
  for (let node = 0; node < graph.nodeCount; node++) {
    canPivot[tree.groupOf[node]] |= graph.hasDiagonal[node];
  }
  for (let group = 0; group < tree.count; group++) {
    const parent = tree.parents[group];
    hosts[group] = group;
    if (parent < 0) continue;
    const parentSize = tree.own[parent] + tree.outer[parent];
    const helpless = !canPivot[group] && tree.own[parent] < 4 * tree.outer[group];
    canPivot[parent] |= canPivot[group];
    if (!helpless && !paysToMerge(tree.own[group], tree.outer[group], parentSize)) continue;
    hosts[group] = parent;
    tree.own[parent] += tree.own[group];
  }
  for (let group = tree.count - 1; group >= 0; group--) hosts[group] = hosts[hosts[group]];
}

/** Makes "fronts" the tree of the hosts, numbered so that each subtree is a range. */
export function numberFronts(groups: Tree, fronts: Tree, hosts: int[], sizes: int[], next: int[]) {
  let count = 0;
  for (let group = 0; group < groups.count; group++) {
    if (hosts[group] != group) continue;
    count++;
    sizes[group]++;
    if (groups.parents[group] >= 0) sizes[hosts[groups.parents[group]]] += sizes[group];
  }
  fronts.count = count;
  // From the top down, each subtree takes the highest numbers left; "sizes" becomes the number.
  for (let group = groups.count - 1; group >= 0; group--) {
    if (hosts[group] != group) continue;
    const parent = groups.parents[group] < 0 ? -1 : hosts[groups.parents[group]];
    const front = (parent < 0 ? count : next[parent]) - 1;
    if (parent < 0) count -= sizes[group];
    else next[parent] -= sizes[group];
    next[group] = front;
    sizes[group] = front;
    fronts.parents[front] = parent < 0 ? -1 : sizes[parent];
    fronts.own[front] = groups.own[group];
    fronts.outer[front] = groups.outer[group];
  }
  for (let node = 0; node < groups.graph.nodeCount; node++) {
    fronts.groupOf[node] = sizes[hosts[groups.groupOf[node]]];
  }
}

/**
 * Orders each front's nodes as the elimination first touches them. The part of a separator that
 * borders a subtree is then mostly one run of rows. "ends" and "placed" are zero.
 */
export function orderNodes(groups: Tree, fronts: Tree, ends: int[], placed: int[]) {
  const graph = groups.graph;
  const frontOf = fronts.groupOf;
  for (let node = 0; node < graph.nodeCount; node++) ends[frontOf[node] + 1]++;
  for (let front = 0; front < fronts.count; front++) ends[front + 1] += ends[front];
  for (let at = 0; at < graph.nodeCount; at++) {
    const node = groups.nodeOrder[at];
    if (!placed[node]) placeNode(fronts, node, ends, placed);
    const end = graph.neighbours + graph.starts[node + 1];
    for (let edge = graph.neighbours + graph.starts[node]; edge < end; edge++) {
      if (!placed[edge[0]]) placeNode(fronts, edge[0], ends, placed);
    }
  }
}

function placeNode(fronts: Tree, node: int, ends: int[], placed: int[]) {
  const end = ends + fronts.groupOf[node];
  fronts.nodeOrder[end[0]] = node;
  end[0]++;
  placed[node] = 1;
}

/**
 * Lists the unknowns in the order of elimination, and each front's outer unknowns in that order.
 * "ends" holds where each front's list starts, and "seen" is zero.
 */
export function listUnknowns(tree: Tree, order: int[], lists: int[], ends: int[], seen: int[]) {
  const graph = tree.graph;
  const frontOf = tree.groupOf;
  for (let at = 0; at < graph.nodeCount; at++) {
    const node = tree.nodeOrder[at];
    const mine = frontOf[node];
    const weight = graph.weights[node];
    const members = graph.members + graph.memberStarts[node];
    for (let i = 0; i < weight; i++) order[i] = members[i];
    order += weight;
    const end = graph.neighbours + graph.starts[node + 1];
    for (let edge = graph.neighbours + graph.starts[node]; edge < end; edge++) {
      let front = frontOf[edge[0]];
      for (; front < mine && seen[front] <= at; front = tree.parents[front]) {
        seen[front] = at + 1;
        const list = lists + ends[front];
        for (let i = 0; i < weight; i++) list[i] = members[i];
        ends[front] += weight;
      }
    }
  }
}
`;
