import type { EliminationTree } from "../ordering/index.ts";

/** With several threads, no task is more than this share of one thread's work. */
const TASK_SHARE = 1 / 6;
/** What handling one entry of a front costs, in multiplications and additions. */
const ENTRY_COST = 12;

/** Who factorises which front, and where contribution blocks wait. Lengths are in entries. */
export interface Schedule {
  /** `[task][first, end]`: whole subtrees, the costliest first. */
  readonly subtrees: Int32Array;
  /** The fronts above those, children first. */
  readonly top: readonly number[];
  /** The same fronts as tasks, in waves that each depend only on the waves before. */
  readonly waves: readonly Int32Array[];
  /** For each front, 1 if its block outlives its task. */
  readonly kept: Int32Array;
  readonly blockOffsets: Int32Array;
  readonly keptLength: number;
  /** The stacks that a subtree needs, and those that the top does. */
  readonly subtreeStackLength: number;
  readonly topStackLength: number;
}

/** `blockLength` gives the size of a contribution block from its number of rows. */
export function schedule(
  tree: EliminationTree,
  blockLength: (outer: number) => number,
  threads: number,
): Schedule {
  const { parents } = tree;
  const { costs, firsts, total } = measureSubtrees(tree);
  const limit = threads > 1 ? (TASK_SHARE * total) / threads : Number.POSITIVE_INFINITY;
  const top: number[] = [];
  const roots: number[] = [];
  for (let front = 0; front < parents.length; front++) {
    if (costs[front] > limit) top.push(front);
    else if (parents[front] < 0 || costs[parents[front]] > limit) roots.push(front);
  }
  roots.sort((a, b) => costs[b] - costs[a]);
  const kept = new Int32Array(parents.length);
  const inTop = new Uint8Array(parents.length);
  for (const front of roots) kept[front] = 1;
  for (const front of top) inTop[front] = 1;
  return {
    subtrees: Int32Array.from(roots.flatMap((root) => [firsts[root], root + 1])),
    top,
    waves: groupInWaves(top, parents),
    kept,
    ...placeBlocks(tree, blockLength, kept, inTop),
  };
}

function measureSubtrees({ parents, own, outer }: EliminationTree): {
  costs: Float64Array;
  firsts: Int32Array;
  total: number;
} {
  const costs = new Float64Array(parents.length);
  const firsts = new Int32Array(parents.length).fill(parents.length);
  let total = 0;
  for (let front = 0; front < parents.length; front++) {
    const size = own[front] + outer[front];
    const cost =
      own[front] * (size * outer[front] + own[front] ** 2 / 3) + ENTRY_COST * size * size;
    total += cost;
    costs[front] += cost;
    firsts[front] = Math.min(firsts[front], front);
    const parent = parents[front];
    if (parent < 0) continue;
    costs[parent] += costs[front];
    firsts[parent] = Math.min(firsts[parent], firsts[front]);
  }
  return { costs, firsts, total };
}

function groupInWaves(top: readonly number[], parents: Int32Array): Int32Array[] {
  const depths = new Map<number, number>();
  const waves: number[][] = [];
  for (const front of top.toReversed()) {
    const depth = (depths.get(parents[front]) ?? -1) + 1;
    depths.set(front, depth);
    waves[depth] ??= [];
    waves[depth].push(front, front + 1);
  }
  return waves.reverse().map((wave) => Int32Array.from(wave));
}

/**
 * Fronts at even and odd depths use two stacks in turn. A front's block can then be made while its
 * children's are still needed, and never has to be moved.
 */
function placeBlocks(
  { parents, outer }: EliminationTree,
  blockLength: (outer: number) => number,
  kept: Int32Array,
  inTop: Uint8Array,
): Pick<Schedule, "blockOffsets" | "keptLength" | "subtreeStackLength" | "topStackLength"> {
  const count = parents.length;
  // Stacks 0 and 1 serve a subtree; 2 and 3 the top.
  const stackOf = new Uint8Array(count);
  for (let front = count - 1; front >= 0; front--) {
    const odd = parents[front] < 0 ? 0 : 1 - (stackOf[parents[front]] & 1);
    stackOf[front] = 2 * inTop[front] + odd;
  }
  const heights = new Float64Array(4);
  const peaks = new Float64Array(4);
  const childLengths = new Float64Array(count);
  const blockOffsets = new Int32Array(count);
  let keptLength = 0;
  for (let front = 0; front < count; front++) {
    const length = blockLength(outer[front]);
    const stack = stackOf[front];
    heights[stack ^ 1] -= childLengths[front];
    blockOffsets[front] = kept[front] ? keptLength : heights[stack];
    if (kept[front]) keptLength += length;
    else if (parents[front] >= 0) {
      heights[stack] += length;
      peaks[stack] = Math.max(peaks[stack], heights[stack]);
      childLengths[parents[front]] += length;
    }
  }
  for (let front = 0; front < count; front++) {
    if (!kept[front] && stackOf[front] & 1) blockOffsets[front] += peaks[stackOf[front] - 1];
  }
  const [subtreeStackLength, topStackLength] = [peaks[0] + peaks[1], peaks[2] + peaks[3]];
  return { blockOffsets, keptLength, subtreeStackLength, topStackLength };
}
