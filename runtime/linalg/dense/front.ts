import { type Layout, layout } from "../../wasm/language/records.ts";
import type { Precision } from "./precision.ts";

/** Pivots taken between two updates of a panel. */
export const PANEL_BLOCK = 32;
/** Pivots applied in one pass over a contribution block. */
export const UPDATE_DEPTH = 192;
/** Columns in one task, when threads share a front. A whole number of tiles. */
export const STRIP = 32;

/** Entries that a kernel may read or write past the end of a column or vector. */
export const PADDING = 16;

/** One row of the block-diagonal D in A = L D U. */
export function pivotLayout({ aliases }: Precision): Layout {
  return layout("Pivot", {
    diagonal: aliases.entry,
    /** The entry off the diagonal of a 2×2 block, or zero. */
    coupling: aliases.entry,
    /** Where the block's other row is: +1, −1, or 0 in a 1×1 block. */
    partner: "int",
  });
}

/**
 * A dense matrix in the elimination tree. Its rows and columns are, in order: its `own` unknowns,
 * those that its children could not eliminate, and the `outer` ones that ancestors own.
 *
 * The first two kinds are fully summed. Their columns form the panel `lower` and their rows,
 * transposed, the panel `upper`: both `size` × `summed`, by columns, unused above the diagonal.
 * The diagonal is in `lower`. For a symmetric matrix the two are one array.
 *
 * The rest is the contribution block: a lower triangle (see `blockColumn`), followed by the
 * transposed upper one unless symmetric. Delayed pivots stay in the panels for the parent to
 * fetch, so the block's size and place are known from the analysis.
 */
export const FRONT = layout("Front", {
  parent: "Front",
  firstChild: "Front",
  sibling: "Front",
  /** Where its own unknowns start in the elimination order. */
  first: "int",
  own: "int",
  outer: "int",
  outerUnknowns: "int[]",
  /** For each outer unknown, its row in the parent if nothing is delayed. Ascending. */
  places: "int[]",
  /** In entries, from the start of the thread's stacks, or of the shared store if `kept`. */
  blockOffset: "int",
  kept: "int",

  // Set by each factorisation.
  summed: "int",
  size: "int",
  eliminated: "int",
  /** The parent's row for the first delayed unknown. */
  delayedPlace: "int",
  lower: "entry[]",
  upper: "entry[]",
  block: "entry[]",
  pivots: "Pivot",
  /** For each fully summed row or column, where it was before pivoting. */
  rowOrder: "int[]",
  columnOrder: "int[]",
  /** Whether those are anything but the identity. */
  permuted: "int",
  /** `size` entries, and padding, for substitution. */
  vector: "entry[]",
  /** One more than the first pivot whose column vanished, or 0. */
  vanished: "int",
  negativePivots: "int",
  smallestPivot: "real",
});

/** A thread's scratch space, and the step of a front that it is working on. */
export const WORK = layout("Work", {
  factors: "Factors",
  front: "Front",
  /** Whether the other threads are free to help with this front. */
  shared: "int",
  stage: "int",
  /** The range of columns that the stage covers. */
  firstColumn: "int",
  endColumn: "int",
  /** The pivots that an update applies, and which of the two triangles it changes. */
  firstPivot: "int",
  depth: "int",
  side: "int",
  /** The unused part of the thread's piece of the factor store. */
  free: "entry[]",
  freeLength: "int",
  stacks: "entry[]",
  /** For each unknown of the current front, its row. */
  rowOf: "int[]",
  places: "int[]",
  packedRows: "entry[]",
  packedStrip: "entry[]",
  multipliers: "entry[]",
  candidate: "entry[]",
  companion: "entry[]",
  /** Keeps the loads that warm the cache from being optimised away. */
  loaded: "int",
});
