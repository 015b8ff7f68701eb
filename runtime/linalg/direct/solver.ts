import { SolveError } from "../../errors.ts";
import type { Heap } from "../../platform/heap.ts";
import { Arena } from "../../wasm/arena.ts";
import type { Kernels } from "../../wasm/kernels.ts";
import { DOUBLE, SINGLE } from "../dense/precision.ts";
import type { SparsePattern } from "../matrix.ts";
import { type EliminationTree, orderUnknowns } from "../ordering/index.ts";
import {
  type LinearSolution,
  type LinearSolver,
  SingularMatrixError,
  type SystemHints,
} from "../solver.ts";
import { Equilibration } from "./equilibrate.ts";
import { Factors, measurePanels } from "./factors.ts";
import { ScaledMatrix } from "./matrix.ts";
import { Refinement } from "./refinement.ts";
import { contractionWithin, ReusePolicy } from "./reuse.ts";
import { findNullVector, removesErrors } from "./singularity.ts";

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
  { precision: SINGLE, threshold: 0.02, byFields: true },
  { precision: DOUBLE, threshold: 0.01, byFields: true },
  { precision: DOUBLE, threshold: 0.4, byFields: true },
  { precision: DOUBLE, threshold: 0.4, byFields: false },
] as const;

/** Entries of the factors from which halving their time and memory repays the refinement. */
const SINGLE_FROM = 500_000;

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
  private readonly tree: EliminationTree;
  private factors: Factors;
  /** What the factors belong to. */
  private state:
    | "no values"
    | "no factors"
    | "old values"
    | "old values, used"
    | "these values"
    | "released";
  /** The way to factorise that last worked. */
  private attempt: number;
  private readonly reuse = new ReusePolicy();
  private wasRegular = false;

  /** Takes over `kernels`, to release them with the rest. */
  constructor(pattern: SparsePattern, hints: SystemHints, heap: Heap, kernels: Kernels) {
    this.arena = new Arena(heap);
    this.valueArena = new Arena(heap);
    this.state = "no values";
    try {
      this.matrix = new ScaledMatrix(pattern, hints.symmetric, kernels, this.arena);
      this.tree = orderUnknowns(this.matrix.pattern, hints, kernels, this.arena);
      this.equilibration = new Equilibration(this.matrix, hints, this.arena);
      this.attempt = measurePanels(this.tree, this.matrix).entries >= SINGLE_FROM ? 0 : 1;
      this.factors = new Factors(this.matrix, this.tree, ATTEMPTS[this.attempt].precision, heap);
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
    const hasFactors = this.state !== "no values" && this.state !== "no factors";
    this.state = hasFactors ? "old values" : "no factors";
  }

  solve(rightSide: Float64Array, tolerance = 0): LinearSolution {
    if (this.state === "released") throw new Error("the solver was released");
    if (this.state === "no values") throw new Error("the solver has no values yet");
    if (rightSide.length !== this.matrix.size) {
      throw new Error(`expected a right side of ${this.matrix.size}, but got ${rightSide.length}`);
    }
    const reused = this.state === "old values" && this.solveWithOldFactors(rightSide, tolerance);
    return reused || this.solveWithOwnFactors(rightSide, tolerance);
  }

  release(): void {
    if (this.state === "released") return;
    this.state = "released";
    this.factors.release();
    this.valueArena.release();
    this.arena.release();
    this.matrix.kernels.release();
  }

  private solveWithOldFactors(
    rightSide: Float64Array,
    tolerance: number,
  ): LinearSolution | undefined {
    const { matrix, factors } = this;
    const steps = this.reuse.affordableSteps(matrix, this.statistics, factors.precision);
    if (steps === 0) return undefined;
    let solution: LinearSolution | undefined;
    if (tolerance > 0) {
      solution = this.refine(rightSide, (each) => each.withOldFactors(tolerance, steps));
    } else {
      // An exact solve has to notice a singular matrix, so the old factors must pass for new ones.
      const rate = contractionWithin(steps);
      const good = this.arena.withScratch((scratch) =>
        removesErrors(matrix, factors, scratch, rate),
      );
      solution = good ? this.refine(rightSide, (each) => each.withOwnFactors(0)) : undefined;
      // Values that serve a second right side may serve many, and deserve their own factors.
      this.state = "old values, used";
    }
    this.reuse.note(solution !== undefined);
    return solution;
  }

  private solveWithOwnFactors(rightSide: Float64Array, tolerance: number): LinearSolution {
    let nullVector: Float64Array | undefined;
    for (let attempt = this.attempt; attempt < ATTEMPTS.length; attempt++) {
      this.attempt = attempt;
      if (this.state !== "these values") {
        const verdict = this.factorise(ATTEMPTS[attempt], tolerance > 0 && rightSide.some(Boolean));
        if (verdict instanceof Float64Array) nullVector ??= verdict;
        if (verdict !== "regular") continue;
      }
      const solution = this.refine(rightSide, (each) => each.withOwnFactors(tolerance));
      this.state = solution === undefined ? "no factors" : "these values";
      if (solution === undefined) continue;
      return solution;
    }
    this.attempt = 1;
    if (nullVector !== undefined) throw new SingularMatrixError(nullVector);
    throw new SolveError(
      "the linear system could not be solved accurately, even with strict pivoting; " +
        "look for coefficients or data of extreme size",
    );
  }

  /** Gives a null vector if the matrix is singular. */
  private factorise(
    { precision, threshold, byFields }: (typeof ATTEMPTS)[number],
    inexact: boolean,
  ): Float64Array | "regular" | "inaccurate" {
    const { statistics, matrix } = this;
    this.state = "no factors";
    this.equilibration.scale(byFields);
    if (precision !== this.factors.precision) {
      this.factors.release();
      this.factors = new Factors(matrix, this.tree, precision, this.arena.heap);
    }
    const { factors } = this;
    const summary = factors.factorise(threshold);
    statistics.factorEntries = summary.entries;
    statistics.flops = summary.flops;
    statistics.negativePivots = summary.negativePivots;
    statistics.factorisations++;
    if (summary.smallestPivot < 0) return "inaccurate";
    const verdict = this.arena.withScratch((scratch) => {
      const exact = factors.findExactNullVector(scratch);
      if (precision === SINGLE) {
        // Later steps of an iteration are judged by their residuals alone, as with old factors.
        const trusted = this.wasRegular && inexact;
        const good = exact === undefined && (trusted || removesErrors(matrix, factors, scratch));
        return good ? "regular" : "inaccurate";
      }
      const suspect = !this.wasRegular || summary.smallestPivot < SUSPECT_PIVOT;
      const found = exact ?? (suspect ? findNullVector(matrix, factors, scratch) : undefined);
      return found === undefined ? "regular" : normalised(found);
    });
    this.wasRegular = verdict === "regular";
    return verdict;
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
}

/** A copy outside the heap, whose largest entry is ±1. */
function normalised(vector: Float64Array): Float64Array {
  const largest = vector.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  if (Number.isFinite(largest)) return vector.map((value) => value / largest || 0);
  return vector.map((value) => (Math.abs(value) === largest ? Math.sign(value) : 0));
}
