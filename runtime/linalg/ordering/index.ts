/**
 * Chooses the order in which a sparse direct solver eliminates unknowns, and groups them into a
 * tree of dense fronts. The other files here hold the kernels that this one calls.
 */
import type { Arena } from "../../wasm/arena.ts";
import type { Kernels } from "../../wasm/kernels.ts";
import type { FieldOf, Records } from "../../wasm/language/records.ts";
import type { SparsePattern } from "../matrix.ts";
import type { SystemHints } from "../solver.ts";
import { cutDirections, NODES_PER_TASK } from "./cuts.ts";
import { CUTTER, DISSECTION, SIDE } from "./dissection.ts";
import { GRAPH } from "./graph.ts";
import { TREE } from "./tree.ts";

/** Fronts are numbered children first, and each subtree is a range. */
export interface EliminationTree {
  /** The unknowns in the order of elimination: each front's own in turn. */
  readonly order: Int32Array;
  /** For each front; −1 for a root. */
  readonly parents: Int32Array;
  /** For each front, how many unknowns it eliminates. */
  readonly own: Int32Array;
  /** For each front, how many later unknowns it is coupled to. */
  readonly outer: Int32Array;
  /** Those unknowns, front after front, each list in the order of elimination. */
  readonly outerUnknowns: Int32Array;
}

interface Graph {
  readonly record: Records<FieldOf<typeof GRAPH>>;
  readonly nodeCount: number;
  readonly arcCount: number;
}

interface NodeOrder {
  readonly nodeOrder: Int32Array;
  readonly opensGroup: Int32Array;
}

/** Integers enough for a cutter's histograms, or for the bit sets of a small piece. */
const TABLE_LENGTH = 8192;

/** The pattern must lie in the heap. The result is allocated from `arena`. */
export function orderUnknowns(
  pattern: SparsePattern,
  hints: SystemHints,
  kernels: Kernels,
  arena: Arena,
): EliminationTree {
  return arena.withScratch((staging) => {
    const tree = arena.withScratch((scratch) => {
      const graph = compressGraph(pattern, hints, kernels, scratch);
      const { nodeCount } = graph;
      const order = { nodeOrder: scratch.int32(nodeCount), opensGroup: scratch.int32(nodeCount) };
      scratch.withScratch((cutting) => dissect(graph, order, kernels, cutting));
      return buildTree(graph, order, kernels, scratch, staging);
    });
    // Moved down, the tree leaves the scratch space in one piece for the factors. Touching new
    // pages of memory costs far more than this copy.
    return {
      order: arena.copyInt32(tree.order),
      parents: arena.copyInt32(tree.parents),
      own: arena.copyInt32(tree.own),
      outer: arena.copyInt32(tree.outer),
      outerUnknowns: arena.copyInt32(tree.outerUnknowns),
    };
  });
}

function compressGraph(
  pattern: SparsePattern,
  hints: SystemHints,
  kernels: Kernels,
  arena: Arena,
): Graph {
  const size = pattern.rowCount;
  const { locations, borderCount } = hints;
  const dimension = locations === undefined ? 0 : (hints.dimension ?? 0);
  const located =
    locations !== undefined &&
    dimension <= 3 &&
    locations.length >= dimension * (size - borderCount);
  const record = arena.records(GRAPH).set({
    size,
    borderCount,
    rowStarts: pattern.rowStarts,
    columns: pattern.columns,
    locations: located && dimension > 0 ? arena.holdFloat64(locations) : 0,
    dimension: located ? dimension : 0,
    nodeOf: arena.int32(size),
    weights: arena.int32(size),
    memberStarts: arena.int32(size + 1),
    members: arena.int32(size),
  });
  const tableLength = 2 ** Math.ceil(Math.log2(1.5 * size + 1));
  arena.withScratch((scratch) => {
    kernels.call("findNodes", record, scratch.int32(tableLength), tableLength - 1);
  });
  const nodeCount = record.get("nodeCount");
  record.set({ hasDiagonal: arena.int32(nodeCount), starts: arena.int32(nodeCount + 1) });
  const arcCount = connectNodes(record, pattern.rowStarts[size], kernels, arena);
  return { record, nodeCount, arcCount };
}

/** Gives the number of arcs, two for each edge. */
function connectNodes(
  graph: Graph["record"],
  entries: number,
  kernels: Kernels,
  arena: Arena,
): number {
  const [size, nodeCount] = [graph.get("size"), graph.get("nodeCount")];
  const findArcs = (capacity: number): number => {
    graph.set({ neighbours: arena.int32(capacity) });
    return arena.withScratch((scratch) =>
      kernels.call("findArcs", graph, capacity, scratch.int32(nodeCount)),
    );
  };
  // Unused room is not free, as the heap clears it for the next user. So try a guess first.
  const guess = Math.ceil((entries * nodeCount) / Math.max(size, 1)) + size;
  let arcCount = findArcs(Math.min(guess, entries));
  if (arcCount < 0) arcCount = findArcs(entries);
  return arena.withScratch((scratch) => {
    const [starts, sources] = [scratch.int32(nodeCount + 2), scratch.int32(arcCount)];
    kernels.call("reverseArcs", graph, starts, sources);
    const missing = kernels.call(
      "keepMissingArcs",
      graph,
      starts,
      sources,
      scratch.int32(nodeCount),
    );
    if (missing > 0)
      kernels.call("addArcs", graph, starts, sources, arena.int32(arcCount + missing));
    return arcCount + missing;
  });
}

function dissect(
  graph: Graph,
  { nodeOrder, opensGroup }: NodeOrder,
  kernels: Kernels,
  arena: Arena,
): void {
  const { nodeCount } = graph;
  const interior = nodeCount - graph.record.get("borderCount");
  kernels.call("countUp", nodeOrder, nodeCount);
  // The border is one group, after all the others.
  opensGroup.fill(1, interior, interior + 1);
  const directions = cutDirections(graph.record.get("dimension"));
  const dissection = arena.records(DISSECTION).set({
    graph: graph.record,
    order: nodeOrder,
    opensGroup,
    sides: arena.int32(nodeCount).fill(SIDE.fixed, interior),
    planeSides: arena.int32(nodeCount),
    directionCount: directions.length,
    directions: arena.holdFloat64(Float64Array.from(directions.flat())),
    extents: arena.float64(2 * directions.length * interior),
    cutters: createCutters(graph, kernels.threads, arena),
  });
  const tasks = directions.length > 0 ? Math.ceil(interior / NODES_PER_TASK) : 0;
  kernels.share("projectTask", dissection, tasks);
  kernels.share("reachTask", dissection, tasks);
  let pieces = arena.holdInt32(Int32Array.of(0, interior));
  while (pieces.length < 8 * (kernels.threads - 1) + 2) {
    const halves = arena.int32(2 * pieces.length);
    kernels.share("halveTask", dissection.set({ pieces, halves }), pieces.length / 2);
    pieces = halves;
  }
  kernels.share("dissectTask", dissection.set({ pieces }), pieces.length / 2);
}

function createCutters(graph: Graph, count: number, arena: Arena): Records<string> {
  const cutters = arena.records(CUTTER, count);
  // A band across a mesh holds about this share of it, and each arc takes eight integers.
  const dimension = graph.record.get("dimension") || 3;
  const share = Math.min(1, 10 / (graph.nodeCount + 1) ** (1 / dimension));
  const networkLength = Math.min(Math.ceil(8 * share * graph.arcCount), 2 ** 23) + 2 ** 14;
  for (let thread = 0; thread < count; thread++) {
    const scratch = {
      local: arena.int32(graph.nodeCount),
      queue: arena.int32(graph.nodeCount + TABLE_LENGTH),
      table: arena.int32(TABLE_LENGTH),
      network: arena.int32(networkLength),
      networkLength,
    };
    cutters.set(scratch, thread);
  }
  return cutters;
}

function buildTree(
  graph: Graph,
  { nodeOrder, opensGroup }: NodeOrder,
  kernels: Kernels,
  scratch: Arena,
  arena: Arena,
): EliminationTree {
  const perNode = (): Int32Array => scratch.int32(graph.nodeCount);
  const groups = scratch.records(TREE).set({ graph: graph.record, nodeOrder, groupOf: perNode() });
  const groupCount = kernels.call("numberGroups", groups, opensGroup);
  const perGroup = (): Int32Array => scratch.int32(groupCount + 1);
  groups.set({ parents: perGroup(), own: perGroup(), outer: perGroup() });
  kernels.call("linkGroups", groups, perGroup());
  const hosts = perGroup();
  kernels.call("mergeGroups", groups, hosts, perGroup());

  const [parents, own, outer] = [perGroup(), perGroup(), perGroup()];
  const fronts = scratch.records(TREE);
  fronts.set({
    graph: graph.record,
    nodeOrder: perNode(),
    groupOf: perNode(),
    parents,
    own,
    outer,
  });
  kernels.call("numberFronts", groups, fronts, hosts, perGroup(), perGroup());
  kernels.call("orderNodes", groups, fronts, perGroup(), perNode());

  const count = fronts.get("count");
  const listStarts = perGroup();
  for (let front = 0; front < count; front++) {
    listStarts[front + 1] = listStarts[front] + outer[front];
  }
  const order = arena.int32(graph.record.get("size"));
  const outerUnknowns = arena.int32(listStarts[count]);
  kernels.call("listUnknowns", fronts, order, outerUnknowns, listStarts, perGroup());
  const kept = (values: Int32Array): Int32Array => arena.copyInt32(values.subarray(0, count));
  return { order, outerUnknowns, parents: kept(parents), own: kept(own), outer: kept(outer) };
}
