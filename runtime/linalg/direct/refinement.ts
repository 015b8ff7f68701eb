import { SolveError } from "../../errors.ts";
import type { Arena } from "../../wasm/arena.ts";
import type { LinearSolution } from "../solver.ts";
import type { Factors } from "./factors.ts";
import { correctByGmres } from "./gmres.ts";
import type { ScaledMatrix } from "./matrix.ts";

/** Residuals relative to ‖|A| |x| + |b|‖: what refinement aims for, and what it settles for. */
const ROUND_OFF = Number.EPSILON;
const ACCEPTABLE = 1e-14;
/** Plain refinement needs no memory, but gives way to GMRES if a step leaves more than this. */
const FAST = 0.1;
const MOST_CYCLES = 4;
const STEPS_PER_CYCLE = 8;
/** Bounds the memory of a cycle with old factors. */
const MOST_STEPS = 30;

/** The solution of one system, improved until its true residual is small enough. */
export class Refinement {
  private readonly matrix: ScaledMatrix;
  private readonly factors: Factors;
  private readonly arena: Arena;
  private readonly rightSide: Float64Array;
  private readonly solution: Float64Array;
  private readonly residual: Float64Array;
  /** The right side is divided by this, so that no square in a norm leaves the range of doubles. */
  private readonly unit: number;
  private readonly rightNorm: number;
  private residualNorm: number;
  /** The size of the terms that cancel in the residual. */
  private magnitude: number;
  private steps = 0;

  constructor(matrix: ScaledMatrix, factors: Factors, rightSide: Float64Array, arena: Arena) {
    const { kernels, size } = matrix;
    this.matrix = matrix;
    this.factors = factors;
    this.arena = arena;
    this.solution = arena.float64(size);
    this.residual = arena.float64(size);
    this.rightSide = arena.float64(size);
    this.residual.set(rightSide);
    kernels.call("multiplyEach", this.residual, this.residual, matrix.rowScales, size);
    const largest = kernels.call("largestMagnitude", this.residual, size);
    this.unit = 2 ** Math.max(-1000, Math.floor(Math.log2(largest)));
    matrix.assign(this.residual, this.residual, 1 / this.unit);
    matrix.assign(this.rightSide, this.residual, 1);
    this.rightNorm = matrix.norm(this.rightSide);
    this.residualNorm = this.rightNorm;
    this.magnitude = this.rightNorm;
    if (!Number.isFinite(this.rightNorm)) {
      throw new SolveError(
        "the right side has entries that are infinite or not a number; look for a division by " +
          "zero, or a root or logarithm of a negative value, in the form and its data",
      );
    }
  }

  /** Solves with the factors of this very matrix, and says whether the result can be trusted. */
  withOwnFactors(tolerance: number): boolean {
    if (this.rightNorm === 0) return true;
    // A second step always pays where all accuracy is wanted: it mends the rows of small scale.
    this.refine();
    if (this.residualNorm <= tolerance * this.rightNorm) return true;
    for (let before = Number.POSITIVE_INFINITY; this.residualNorm < FAST * before; ) {
      before = this.residualNorm;
      this.refine();
      this.steps++;
      if (this.residualNorm <= this.goal(tolerance)) return true;
    }
    for (let cycle = 0; cycle < MOST_CYCLES && this.residualNorm > this.goal(tolerance); cycle++) {
      const before = this.residualNorm;
      const goal = this.goal(tolerance);
      this.correct((steps, norm) => norm > goal / 4 && steps < STEPS_PER_CYCLE);
      if (!(this.residualNorm < before / 2)) break;
    }
    return this.residualNorm <= Math.max(this.goal(tolerance), ACCEPTABLE * this.magnitude);
  }

  /** Tries the factors of earlier values, unless that looks to take over `budget` more steps. */
  withOldFactors(tolerance: number, budget: number): boolean {
    // Nothing would be learnt about the matrix, which may be singular.
    if (this.rightNorm === 0) return false;
    const goal = tolerance * this.rightNorm;
    const norms = [this.rightNorm];
    this.correct((steps, norm) => {
      norms.push(norm);
      if (norm <= goal || steps >= MOST_STEPS) return false;
      if (steps < 2) return true;
      const rate = Math.sqrt(norm / norms[steps - 2]);
      const needed = Math.log(goal / norm) / Math.log(rate);
      return rate < 1 && needed <= budget && steps < 2 * budget;
    });
    return this.residualNorm <= goal;
  }

  result(): LinearSolution {
    this.matrix.assign(this.solution, this.solution, this.unit);
    const residual = this.rightNorm === 0 ? 0 : this.residualNorm / this.rightNorm;
    return { values: this.solution.slice(), residual, iterations: this.steps };
  }

  private goal(tolerance: number): number {
    return Math.max(tolerance * this.rightNorm, ROUND_OFF * this.magnitude);
  }

  private refine(): void {
    this.factors.solve(this.residual, this.residual);
    this.matrix.add(this.solution, this.residual, 1);
    this.measure();
  }

  private correct(proceed: (steps: number, norm: number) => boolean): void {
    const vectors = { solution: this.solution, residual: this.residual };
    this.steps += this.arena.withScratch((scratch) =>
      correctByGmres(this.matrix, this.factors, vectors, proceed, scratch),
    );
    this.measure();
  }

  private measure(): void {
    const { matrix, residual } = this;
    matrix.multiply(this.solution, residual);
    matrix.assign(residual, residual, -1);
    matrix.add(residual, this.rightSide, 1);
    this.residualNorm = matrix.norm(residual);
    const magnitude = matrix.productMagnitude() + this.rightNorm;
    this.magnitude = Number.isFinite(magnitude) ? magnitude : Number.NaN;
  }
}
