import { SolveError } from "../../errors.ts";
import type { Heap } from "../../platform/heap.ts";
import type { SparsePattern } from "../matrix.ts";
import { orderUnknowns } from "../ordering/index.ts";
import {
  type LinearSolution,
  type LinearSolver,
  SingularMatrixError,
  type SystemHints,
} from "../solver.ts";
import { Arena } from "./arena.ts";
import { Equilibration } from "./equilibrate.ts";
import { Factors } from "./factors.ts";
import type { Kernels } from "./kernels.ts";
import { ScaledMatrix } from "./matrix.ts";
import { Refinement } from "./refinement.ts";
import { findNullVector } from "./singularity.ts";

export interface DirectStatistics {
  /** In the latest factorisation: the entries of L and D, and of U unless symmetric. */
  factorEntries: number;
  flops: number;
  /** For a symmetric matrix, its number of negative eigenvalues. */
  negativePivots: number;
  factorisations: number;
}

/** Ways to factorise, each tried when the one before gave no checked solution. */
const ATTEMPTS = [
  { threshold: 0.01, byFields: true },
  { threshold: 0.4, byFields: true },
  { threshold: 0.4, byFields: false },
] as const;

/** Once a pattern has had regular values, only a pivot below this starts another search. */
const SUSPECT_PIVOT = 1e-5;

export class DirectSolver implements LinearSolver {
  readonly statistics: DirectStatistics = {
    factorEntries: 0,
    flops: 0,
    negativePivots: 0,
    factorisations: 0,
  };
  private readonly arena: Arena;
  private readonly valueArena: Arena;
  private readonly matrix: ScaledMatrix;
  private readonly equilibration: Equilibration;
  private readonly factors: Factors;
  /** What the factors belong to. */
  private state: "no values" | "no factors" | "old values" | "these values" | "released";
  private attempt = 0;
  private wasRegular = false;

  /** Takes over `kernels`, to release them with the rest. */
  constructor(pattern: SparsePattern, hints: SystemHints, heap: Heap, kernels: Kernels) {
    this.arena = new Arena(heap);
    this.valueArena = new Arena(heap);
    this.state = "no values";
    try {
      this.matrix = new ScaledMatrix(pattern, hints.symmetric, kernels, this.arena);
      const tree = orderUnknowns(this.matrix.pattern, hints, kernels, this.arena);
      this.equilibration = new Equilibration(this.matrix, hints, this.arena);
      this.factors = new Factors(this.matrix, tree, this.arena);
    } catch (error) {
      this.arena.release();
      kernels.release();
      throw error;
    }
  }

  update(values: Float64Array): void {
    if (this.state === "released") throw new Error("the solver was released");
    if (values.length < this.matrix.entryCount) {
      throw new Error(`expected ${this.matrix.entryCount} values, but got ${values.length}`);
    }
    this.valueArena.release();
    this.matrix.record.set({ values: this.valueArena.holdFloat64(values) });
    const hasFactors = this.state === "these values" || this.state === "old values";
    this.state = hasFactors ? "old values" : "no factors";
  }

  solve(rightSide: Float64Array, tolerance = 0): LinearSolution {
    if (this.state === "released") throw new Error("the solver was released");
    if (this.state === "no values") throw new Error("the solver has no values yet");
    if (rightSide.length !== this.matrix.size) {
      throw new Error(`expected a right side of ${this.matrix.size}, but got ${rightSide.length}`);
    }
    if (this.state === "old values" && tolerance > 0) {
      const steps = this.affordableSteps();
      const reused = this.refine(rightSide, (each) => each.withOldFactors(tolerance, steps));
      if (reused !== undefined) return reused;
    }
    return this.solveWithOwnFactors(rightSide, tolerance);
  }

  release(): void {
    if (this.state === "released") return;
    this.state = "released";
    this.factors.release();
    this.valueArena.release();
    this.arena.release();
    this.matrix.kernels.release();
  }

  private solveWithOwnFactors(rightSide: Float64Array, tolerance: number): LinearSolution {
    let nullVector: Float64Array | undefined;
    for (let attempt = this.attempt; attempt < ATTEMPTS.length; attempt++) {
      if (this.state !== "these values") {
        const verdict = this.factorise(ATTEMPTS[attempt]);
        if (verdict instanceof Float64Array) nullVector ??= verdict;
        if (verdict !== "regular") continue;
      }
      const solution = this.refine(rightSide, (each) => each.withOwnFactors(tolerance));
      this.state = solution === undefined ? "no factors" : "these values";
      if (solution === undefined) continue;
      this.attempt = attempt;
      return solution;
    }
    this.attempt = 0;
    if (nullVector !== undefined) throw new SingularMatrixError(nullVector);
    throw new SolveError(
      "the linear system could not be solved accurately, even with strict pivoting; " +
        "look for coefficients or data of extreme size",
    );
  }

  /** Gives a null vector if the matrix is singular. */
  private factorise(attempt: (typeof ATTEMPTS)[number]): Float64Array | "regular" | "overflow" {
    this.state = "no factors";
    if (attempt.byFields) this.equilibration.scaleByFields();
    else this.equilibration.scaleByEntries();
    const summary = this.factors.factorise(attempt.threshold);
    const { statistics, matrix, factors } = this;
    statistics.factorEntries = summary.entries;
    statistics.flops = summary.flops;
    statistics.negativePivots = summary.negativePivots;
    statistics.factorisations++;
    if (summary.smallestPivot < 0) return "overflow";
    return this.arena.withScratch((scratch) => {
      const exact = scratch.float64(matrix.size);
      if (factors.findExactNullVector(exact)) return normalised(exact);
      const suspect = !this.wasRegular || summary.smallestPivot < SUSPECT_PIVOT;
      const found = suspect ? findNullVector(matrix, factors, scratch) : undefined;
      this.wasRegular = found === undefined;
      return found === undefined ? "regular" : normalised(found);
    });
  }

  private refine(
    rightSide: Float64Array,
    method: (refinement: Refinement) => boolean,
  ): LinearSolution | undefined {
    return this.arena.withScratch((scratch) => {
      const refinement = new Refinement(this.matrix, this.factors, rightSide, scratch);
      return method(refinement) ? refinement.result() : undefined;
    });
  }

  /** How many GMRES steps cost as much as a factorisation, by counts that model nanoseconds. */
  private affordableSteps(): number {
    const { size, entryCount, symmetric } = this.matrix;
    const { flops, factorEntries } = this.statistics;
    const step = (symmetric ? 2 : 1) * 0.5 * factorEntries + entryCount + 40 * size;
    const factorisation = 0.05 * flops + 4 * factorEntries + 6 * entryCount + 150 * size;
    return Math.floor(factorisation / step) + 1;
  }
}

/** A copy outside the heap, whose largest entry is ±1. */
function normalised(vector: Float64Array): Float64Array {
  const largest = vector.reduce(
    (most, value) => (Math.abs(value) > most ? Math.abs(value) : most),
    0,
  );
  if (Number.isFinite(largest)) return vector.map((value) => value / largest || 0);
  return vector.map((value) => (Math.abs(value) === largest ? Math.sign(value) : 0));
}
