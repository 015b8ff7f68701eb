import { SolveError } from "../../errors.ts";
import type { Heap } from "../../platform/heap.ts";
import { Arena } from "../../wasm/arena.ts";
import type { Kernels } from "../../wasm/kernels.ts";
import type { FieldOf, Records } from "../../wasm/language/records.ts";
import { FRONT, PADDING, PANEL_BLOCK, STRIP, UPDATE_DEPTH, WORK } from "../dense/front.ts";
import type { Precision } from "../dense/precision.ts";
import { triangleLength } from "../dense/updates.ts";
import type { EliminationTree } from "../ordering/index.ts";
import type { ScaledMatrix } from "./matrix.ts";
import { type Schedule, schedule } from "./schedule.ts";
import { FACTORS, OVERFLOW, pivotLength, STORE_PIECE } from "./sources/multifrontal.ts";

/** Room for delayed pivots, at first. Memory that is never touched costs nothing. */
const HEADROOM = 1.5;
/** Vectors for which the store leaves room in the heap. */
const SPARE_VECTORS = 24;

export interface FactorSummary {
  readonly entries: number;
  readonly flops: number;
  readonly negativePivots: number;
  /** Negative if the elimination overflowed. */
  readonly smallestPivot: number;
}

/** The multifrontal factorisation R A C = L D U, for any values on one pattern. */
export class Factors {
  readonly precision: Precision;
  private readonly matrix: ScaledMatrix;
  private readonly kernels: Kernels;
  private readonly plan: Schedule;
  private readonly arena: Arena;
  private readonly record: Records<FieldOf<typeof FACTORS>>;
  private readonly works: Records<FieldOf<typeof WORK>>;
  /** The tasks of a substitution, from the leaves up. The first wave is that of the subtrees. */
  private readonly waves: readonly Int32Array[];
  /** Holds what is sized for the pivots that may be delayed. */
  private readonly storage: Arena;
  private store: Uint8Array | undefined;
  /** The entries that the store is known to need, and the rows that a front may have. */
  private neededLength: number;
  private frontCapacity: number;

  constructor(matrix: ScaledMatrix, tree: EliminationTree, precision: Precision, heap: Heap) {
    const sides = matrix.symmetric ? 1 : 2;
    const { threads } = matrix.kernels;
    this.precision = precision;
    this.matrix = matrix;
    this.kernels = matrix.kernels.load(precision.name);
    this.plan = schedule(tree, (outer) => sides * triangleLength(outer, precision), threads);
    const { entries, rows, largestFront } = measurePanels(tree, matrix);
    const padding = PADDING * tree.own.length + (threads + 1) * STORE_PIECE;
    this.neededLength = entries + rows + pivotLength(precision) * matrix.size + padding;
    this.frontCapacity = Math.ceil(HEADROOM * largestFront) + 64;
    this.storage = new Arena(heap);
    this.arena = new Arena(heap);
    try {
      this.waves = [this.plan.subtrees, ...this.plan.waves].map((wave) =>
        this.arena.copyInt32(wave),
      );
      this.works = this.arena.records(WORK, threads);
      this.record = this.arena.records(FACTORS).set({ matrix: matrix.record, works: this.works });
      this.linkFronts(tree);
    } catch (error) {
      this.release();
      throw error;
    }
  }

  factorise(threshold: number): FactorSummary {
    const { record } = this;
    for (;;) {
      const store = this.store ?? this.allocateStore();
      this.store = store.fill(0, 0, Int32Array.BYTES_PER_ELEMENT);
      record.set({ threshold, overflow: 0, emptyRow: 0 });
      this.arena.withScratch((scratch) => this.factoriseFronts(scratch));
      if (record.get("overflow") === 0) break;
      if (record.get("overflow") === OVERFLOW.front) this.frontCapacity *= 2;
      else this.neededLength = (1.1 * store.length) / this.precision.bytes;
      this.storage.release();
      this.store = undefined;
    }
    this.kernels.call("summarise", record);
    return {
      entries: record.get("entries"),
      flops: record.get("flops"),
      negativePivots: record.get("negativePivots"),
      smallestPivot: record.get("smallestPivot"),
    };
  }

  /** solution = C (R A C)⁻¹ rightSide, or with its transpose. The two may be one array. */
  solve(rightSide: Float64Array, solution: Float64Array, transposed = false): void {
    this.record.set({ rightSide, transposed: Number(transposed) });
    for (const wave of this.waves) this.runWave("forwardTask", wave);
    this.substituteBackward(solution);
  }

  /** Gives a null vector if a row or a pivot's column was zero. */
  findExactNullVector(arena: Arena): Float64Array | undefined {
    const emptyRow = this.record.get("emptyRow");
    const vanished = this.record.get("vanishedFront") > 0;
    if (!vanished && emptyRow === 0) return undefined;
    const vector = arena.float64(this.matrix.size);
    if (vanished) {
      this.kernels.call("seedNullVector", this.record.set({ transposed: 0 }));
      this.substituteBackward(vector);
    } else {
      // The row was given a unit diagonal, so this solves all the other equations with zero.
      vector[emptyRow - 1] = 1;
      this.solve(vector, vector);
    }
    return vector;
  }

  release(): void {
    this.storage.release();
    this.arena.release();
  }

  private substituteBackward(solution: Float64Array): void {
    this.record.set({ solution });
    for (const wave of this.waves.toReversed()) this.runWave("backwardTask", wave);
  }

  private runWave(name: string, tasks: Int32Array): void {
    this.kernels.share(name, this.record.set({ tasks }), tasks.length / 2);
  }

  private linkFronts(tree: EliminationTree): void {
    const { record, plan, arena } = this;
    const { size, kernels } = this.matrix;
    const frontCount = tree.parents.length;
    const fronts = arena.records(FRONT, frontCount);
    record.set({ order: tree.order, ranks: arena.int32(size), fronts, frontCount });
    const places = arena.int32(tree.outerUnknowns.length);
    arena.withScratch((scratch) => {
      const shape = [tree.parents, tree.own, tree.outer, tree.outerUnknowns];
      kernels.call("linkFronts", record, ...shape, places, scratch.int32(size));
      const blocks = [plan.blockOffsets, plan.kept].map((array) => scratch.copyInt32(array));
      kernels.call("placeBlocks", record, ...blocks);
    });
    if (this.matrix.symmetric) return;
    record.set({ lowerStarts: arena.int32(size + 2) });
    record.set({ lowerEntries: arena.int32(2 * kernels.call("countLowerEntries", record)) });
    kernels.call("listLowerEntries", record);
  }

  /** The blocks live only this long, so that the solves can use the same pages of memory. */
  private factoriseFronts(scratch: Arena): void {
    const { record, kernels, plan } = this;
    const { bytes } = this.precision;
    record.set({ keptBlocks: scratch.bytes(bytes * plan.keptLength) });
    const allStacks = scratch.bytes(bytes * this.stacksLength);
    for (let thread = 0; thread < kernels.threads; thread++) {
      const stacks = allStacks.subarray(thread * bytes * plan.subtreeStackLength);
      this.works.set({ stacks, rowOf: scratch.int32(this.matrix.size), freeLength: 0 }, thread);
    }
    this.runWave("factorTask", this.waves[0]);
    for (const front of plan.top) kernels.call("factorShared", record, front);
  }

  /** The top of the tree takes over the stacks of all threads. */
  private get stacksLength(): number {
    return Math.max(this.kernels.threads * this.plan.subtreeStackLength, this.plan.topStackLength);
  }

  private allocateStore(): Uint8Array {
    const { storage, frontCapacity } = this;
    const { bytes } = this.precision;
    const { threads } = this.kernels;
    const rows = frontCapacity + PADDING;
    const packedLength = rows * Math.min(rows, UPDATE_DEPTH);
    const spare =
      bytes * (this.plan.keptLength + this.stacksLength + threads * (packedLength + 4 * rows)) +
      (8 * SPARE_VECTORS + 4 * threads) * this.matrix.size;
    const available = storage.heap.availableBytes;
    const needed = bytes * this.neededLength;
    if (needed + spare > available) throw tooLarge(needed + spare, available);
    const storeLength = Math.floor(Math.min(HEADROOM * needed, available - spare) / bytes);
    const store = storage.bytes(bytes * storeLength);
    this.record.set({ store, storeLength, frontCapacity });
    for (let thread = 0; thread < threads; thread++) {
      const scratch = {
        factors: this.record,
        places: storage.int32(rows),
        packedRows: storage.bytes(bytes * packedLength),
        packedStrip: storage.bytes(bytes * STRIP * UPDATE_DEPTH),
        multipliers: storage.bytes(bytes * (PANEL_BLOCK + 2)),
        candidate: storage.bytes(bytes * rows),
        companion: storage.bytes(bytes * rows),
      };
      this.works.set(scratch, thread);
    }
    return store;
  }
}

/** The entries and rows of all panels, and the most rows of one, if no pivot is delayed. */
export function measurePanels(
  { own, outer }: EliminationTree,
  { symmetric }: ScaledMatrix,
): { entries: number; rows: number; largestFront: number } {
  let entries = 0;
  let rows = 0;
  let largestFront = 0;
  for (let front = 0; front < own.length; front++) {
    const size = own[front] + outer[front];
    entries += (symmetric ? 1 : 2) * size * own[front];
    rows += size;
    largestFront = Math.max(largestFront, size);
  }
  return { entries, rows, largestFront };
}

function tooLarge(needed: number, available: number): SolveError {
  const gigabytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(1)} GB`;
  return new SolveError(
    `the factorisation needs ${gigabytes(needed)}, but only ${gigabytes(available)} are free of ` +
      "the 4 GB that WebAssembly can address; use an iterative solver " +
      '(solver = "cg", "minres" or "gmres"), a coarser mesh or a lower degree',
  );
}
