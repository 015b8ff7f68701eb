import { SolveError } from "../../errors.ts";
import { FRONT, PANEL_BLOCK, STRIP, UPDATE_DEPTH, WORK } from "../dense/front.ts";
import type { EliminationTree } from "../ordering/index.ts";
import { Arena } from "./arena.ts";
import type { Kernels } from "./kernels.ts";
import type { FieldOf, Records } from "./language/records.ts";
import type { ScaledMatrix } from "./matrix.ts";
import { type Schedule, schedule } from "./schedule.ts";
import { FACTORS, OVERFLOW, STORE_PIECE } from "./sources/multifrontal.ts";

/** Room for delayed pivots, at first. Memory that is never touched costs nothing. */
const HEADROOM = 1.5;
/** The share of the heap's free space that the store may take for that. */
const LARGEST_SHARE = 0.85;

export interface FactorSummary {
  readonly entries: number;
  readonly flops: number;
  readonly negativePivots: number;
  /** Negative if the elimination overflowed. */
  readonly smallestPivot: number;
}

/** The multifrontal factorisation R A C = L D U, for any values on one pattern. */
export class Factors {
  private readonly matrix: ScaledMatrix;
  private readonly kernels: Kernels;
  private readonly record: Records<FieldOf<typeof FACTORS>>;
  private readonly works: Records<FieldOf<typeof WORK>>;
  private readonly plan: Schedule;
  /** The tasks of a substitution, from the leaves up. The first wave is that of the subtrees. */
  private readonly waves: readonly Int32Array[];
  /** Holds what is sized for the pivots that may be delayed. */
  private readonly storage: Arena;
  private store: Float64Array | undefined;
  private storeLength: number;
  private frontCapacity: number;
  private readonly plannedLength: number;

  constructor(matrix: ScaledMatrix, tree: EliminationTree, arena: Arena) {
    const sides = matrix.symmetric ? 1 : 2;
    this.matrix = matrix;
    this.kernels = matrix.kernels;
    this.storage = new Arena(arena.heap);
    this.plan = schedule(tree, sides, this.kernels.threads);
    this.waves = [this.plan.subtrees, ...this.plan.waves].map((wave) => arena.holdInt32(wave));
    this.works = arena.records(WORK, this.kernels.threads);
    this.record = arena.records(FACTORS).set({ matrix: matrix.record, works: this.works });
    const { length, largestFront } = measurePanels(tree, sides);
    this.plannedLength = length + (this.kernels.threads + 1) * STORE_PIECE;
    this.storeLength = HEADROOM * this.plannedLength;
    this.frontCapacity = Math.ceil(HEADROOM * largestFront) + 64;
    checkFits(this.plannedLength + this.plan.keptLength + this.plan.topStackLength, arena);
    this.linkFronts(tree, arena);
    this.allocateStacks(arena);
  }

  factorise(threshold: number): FactorSummary {
    const { record, kernels } = this;
    for (;;) {
      this.store ??= this.allocateStorage();
      this.store[0] = 0;
      for (let thread = 0; thread < kernels.threads; thread++) {
        this.works.set({ freeLength: 0 }, thread);
      }
      record.set({ threshold, overflow: 0, emptyRow: 0 });
      this.runWave("factorTask", this.waves[0]);
      for (const front of this.plan.top) kernels.call("factorShared", record, front);
      if (record.get("overflow") === 0) break;
      if (record.get("overflow") === OVERFLOW.front) this.frontCapacity *= 2;
      else {
        checkFits(1.1 * this.store.length, this.storage, this.store.length);
        this.storeLength = 2 * this.store.length;
      }
      this.release();
    }
    kernels.call("summarise", record);
    return {
      entries: record.get("entries"),
      flops: record.get("flops"),
      negativePivots: record.get("negativePivots"),
      smallestPivot: record.get("smallestPivot"),
    };
  }

  /** solution = (R A)⁻¹ rightSide */
  solve(rightSide: Float64Array, solution: Float64Array): void {
    this.record.set({ rightSide });
    for (const wave of this.waves) this.runWave("forwardTask", wave);
    this.substituteBackward(solution);
  }

  /** Writes a null vector if a row or a pivot was exactly zero, and says whether one was. */
  findExactNullVector(result: Float64Array): boolean {
    if (this.record.get("vanishedFront") > 0) {
      this.kernels.call("seedNullVector", this.record);
      this.substituteBackward(result);
      return true;
    }
    const emptyRow = this.record.get("emptyRow");
    if (emptyRow === 0) return false;
    // The row was given a unit diagonal, so this solves all the other equations with zero.
    this.solve(result.fill(0).fill(1, emptyRow - 1, emptyRow), result);
    return true;
  }

  /** Frees the factors themselves; the rest belongs to the constructor's arena. */
  release(): void {
    this.storage.release();
    this.store = undefined;
  }

  private substituteBackward(solution: Float64Array): void {
    this.record.set({ solution });
    for (const wave of this.waves.toReversed()) this.runWave("backwardTask", wave);
  }

  private runWave(name: string, tasks: Int32Array): void {
    this.kernels.share(name, this.record.set({ tasks }), tasks.length / 2);
  }

  private linkFronts(tree: EliminationTree, arena: Arena): void {
    const { record, kernels, plan } = this;
    const { size } = this.matrix;
    const frontCount = tree.parents.length;
    const fronts = arena.records(FRONT, frontCount);
    record.set({ order: tree.order, ranks: arena.int32(size), fronts, frontCount });
    const places = arena.int32(tree.outerUnknowns.length);
    arena.withScratch((scratch) => {
      const shape = [tree.parents, tree.own, tree.outer, tree.outerUnknowns];
      kernels.call("linkFronts", record, ...shape, places, scratch.int32(size));
      const blocks = [plan.blockOffsets, plan.kept].map((array) => scratch.holdInt32(array));
      kernels.call("placeBlocks", record, ...blocks);
    });
    if (this.matrix.symmetric) return;
    record.set({ lowerStarts: arena.int32(size + 2) });
    record.set({ lowerEntries: arena.int32(2 * kernels.call("countLowerEntries", record)) });
    kernels.call("listLowerEntries", record);
  }

  private allocateStacks(arena: Arena): void {
    const { keptLength, subtreeStackLength, topStackLength } = this.plan;
    this.record.set({ keptBlocks: arena.float64(keptLength) });
    for (let thread = 0; thread < this.kernels.threads; thread++) {
      const stacks = arena.float64(Math.max(subtreeStackLength, thread === 0 ? topStackLength : 0));
      const rowOf = arena.int32(this.matrix.size);
      this.works.set({ factors: this.record, stacks, rowOf }, thread);
    }
  }

  private allocateStorage(): Float64Array {
    const { storage, frontCapacity } = this;
    const rows = frontCapacity + 8;
    for (let thread = 0; thread < this.kernels.threads; thread++) {
      const scratch = {
        places: storage.int32(rows),
        packedRows: storage.float64(rows * Math.min(rows, UPDATE_DEPTH)),
        packedStrip: storage.float64(STRIP * UPDATE_DEPTH),
        multipliers: storage.float64(PANEL_BLOCK + 2),
        candidate: storage.float64(rows),
        companion: storage.float64(rows),
      };
      this.works.set(scratch, thread);
    }
    const affordable = Math.max(
      this.plannedLength,
      (LARGEST_SHARE * storage.heap.availableBytes) / 8,
    );
    const store = storage.float64(Math.ceil(Math.min(this.storeLength, affordable)));
    this.record.set({ store, storeLength: store.length, frontCapacity });
    return store;
  }
}

/** The reals that the fronts need if no pivot is delayed. */
function measurePanels(
  { own, outer }: EliminationTree,
  sides: number,
): { length: number; largestFront: number } {
  let length = 0;
  let largestFront = 0;
  for (let front = 0; front < own.length; front++) {
    const size = own[front] + outer[front];
    length += sides * size * own[front] + size + 4 * own[front] + 10;
    largestFront = Math.max(largestFront, size);
  }
  return { length, largestFront };
}

/** `held` reals are about to be released, and count as free. */
function checkFits(length: number, arena: Arena, held = 0): void {
  const available = LARGEST_SHARE * (arena.heap.availableBytes + 8 * held);
  if (8 * length <= available) return;
  const gigabytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(1)} GB`;
  throw new SolveError(
    `the factorisation needs ${gigabytes(8 * length)}, but only ${gigabytes(available)} of the ` +
      "4 GB that WebAssembly can address are free for it; use an iterative solver " +
      '(solver = "cg", "minres" or "gmres"), a coarser mesh or a lower degree',
  );
}
