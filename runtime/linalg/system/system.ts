import type { HeapArray } from "../../platform/heap.ts";
import { createDirectSolver } from "../direct/index.ts";
import { createKrylovSolver, DEFAULT_TOLERANCE } from "../krylov/solver.ts";
import type { SparseMatrix, SparsePattern } from "../matrix.ts";
import type { LinearSolution, LinearSolver } from "../solver.ts";
import { addProduct, numberedPositions, scaleRows, withValues } from "../sparse.ts";
import { entrywise, gather, isZero, scatter } from "../vector.ts";
import { condensingSolver } from "./condensation.ts";
import { addTies, restrict } from "./constraints.ts";
import { eliminatingSolver } from "./elimination.ts";
import { type FreePart, freePart } from "./free-part.ts";
import { RefiningSolver } from "./refinement.ts";
import { SymmetryFindingSolver } from "./signs.ts";
import { type Layout, liftingNullVector, narrowed } from "./stage.ts";
import type { SystemOptions, SystemSolver, SystemStructure } from "./structure.ts";

/**
 * The stages, each of which hands a smaller system to the next:
 * constraints → auxiliary fields → static condensation → the global solver.
 */
export function createSystemSolver(
  pattern: SparsePattern,
  structure: SystemStructure,
  options: SystemOptions,
): SystemSolver {
  return new ConstrainedSolver(pattern, structure, options);
}

const EMPTY_SOLVER: LinearSolver = {
  update: () => undefined,
  solve: () => ({ values: new Float64Array(0), residual: 0, iterations: 0 }),
  release: () => undefined,
};

class ConstrainedSolver implements SystemSolver {
  factorisedUnknowns = 0;
  private readonly structure: SystemStructure;
  private readonly options: SystemOptions;
  private readonly freeUnknowns: Int32Array;
  private readonly free: FreePart;
  /** The free rows' signs, where they are needed and make the matrix symmetric. */
  private readonly signs: Int8Array | undefined;
  private readonly inner: LinearSolver;
  /** The direct solver reads arrays in the heap where they lie, and would copy any others. */
  private readonly inHeap: HeapArray[] = [];
  /** Room for a right side, before and after the fixed unknowns are left out. */
  private readonly restricted: Float64Array;
  private readonly reduced: Float64Array;
  private matrix: SparseMatrix;
  private freeValues: Float64Array | undefined;

  constructor(pattern: SparsePattern, structure: SystemStructure, options: SystemOptions) {
    const { constraints, hints, interior, rowSigns, eliminations } = structure;
    this.structure = structure;
    this.options = options;
    this.matrix = withValues(pattern, new Float64Array(0));
    this.freeUnknowns = numberedPositions(constraints.freeIndex);
    this.restricted = new Float64Array(constraints.size);
    this.reduced = new Float64Array(constraints.freeCount);
    this.free = freePart(pattern, constraints, (length) =>
      options.method === "direct" ? this.hold(options.heap.int32(length)) : new Int32Array(length),
    );
    const symmetric = hints.symmetric && eliminations.length === 0 && tiesKeepSigns(structure);
    if (symmetric && rowSigns?.includes(-1)) {
      this.signs = new Int8Array(this.freeUnknowns.map((unknown) => rowSigns[unknown]));
    }
    const full = { pattern, hints: { ...hints, symmetric }, interior };
    this.inner = this.createStages(narrowed(full, this.freeUnknowns, this.free.pattern));
  }

  update(values: Float64Array): void {
    this.matrix = withValues(this.matrix, values);
    const freeValues = this.reduceValues(values);
    liftingNullVector(this.lift, () => this.inner.update(freeValues));
  }

  solve(rightSide: Float64Array, prescribed: Float64Array, tolerance?: number): LinearSolution {
    const { reduced, restricted } = this;
    const isLifted = !isZero(prescribed);
    const remainder = isLifted ? rightSide.slice() : rightSide;
    if (isLifted) addProduct(this.matrix, -1, prescribed, remainder);
    gather(restrict(this.structure.constraints, remainder, restricted), this.freeUnknowns, reduced);
    if (this.signs) entrywise(reduced, this.signs, reduced);
    const goal = tolerance ?? (this.options.method === "direct" ? undefined : DEFAULT_TOLERANCE);
    const solution = liftingNullVector(this.lift, () => this.inner.solve(reduced, goal));
    return { ...solution, values: this.expand(solution.values, prescribed.slice()) };
  }

  release(): void {
    this.inner.release();
    this.freeValues = undefined;
    this.options.heap.release(...this.inHeap.splice(0));
  }

  private hold<Kind extends HeapArray>(array: Kind): Kind {
    this.inHeap.push(array);
    return array;
  }

  private createStages(free: Layout): LinearSolver {
    if (this.options.external) return this.createGlobalSolver(free);
    const condense = (layout: Layout): LinearSolver =>
      condensingSolver(layout, (condensed) => this.createGlobalSolver(condensed));
    const findSymmetry = (layout: Layout): LinearSolver =>
      new SymmetryFindingSolver(layout, condense);
    if (this.structure.mayBeSymmetric) return findSymmetry(free);
    if (this.structure.eliminations.length === 0) return condense(free);
    return new RefiningSolver(free.pattern, eliminatingSolver(free, this.structure, findSymmetry));
  }

  private createGlobalSolver({ pattern, hints }: Layout): LinearSolver {
    const { heap, threads, method, external } = this.options;
    this.factorisedUnknowns = pattern.rowCount;
    if (pattern.rowCount === 0) return EMPTY_SOLVER;
    if (external) return external(pattern, hints);
    if (method !== "direct") return createKrylovSolver(pattern, hints, method);
    return createDirectSolver(pattern, hints, { heap, threads });
  }

  private reduceValues(values: Float64Array): Float64Array {
    const { pattern } = this.free;
    const { size, freeCount } = this.structure.constraints;
    if (freeCount === size && !this.signs && !this.structure.mayBeSymmetric) return values;
    const { heap, method } = this.options;
    const { length } = pattern.columns;
    this.freeValues ??=
      method === "direct" ? this.hold(heap.float64(length)) : new Float64Array(length);
    this.free.fill(values, this.freeValues);
    if (this.signs) scaleRows(withValues(pattern, this.freeValues), this.signs);
    return this.freeValues;
  }

  /** Adds T y to `target`, which is zero at the free unknowns. */
  private expand(free: Float64Array, target: Float64Array): Float64Array {
    scatter(free, this.freeUnknowns, target);
    addTies(this.structure.constraints, target, target);
    return target;
  }

  private readonly lift = (free: Float64Array): Float64Array =>
    this.expand(free, new Float64Array(this.matrix.rowCount));
}

/** A tie adds one row to another, so it spoils the symmetry if their signs differ. */
function tiesKeepSigns({ constraints, rowSigns }: SystemStructure): boolean {
  if (!rowSigns) return true;
  const { unknowns, starts, masters } = constraints.ties;
  return unknowns.every((unknown, tie) =>
    masters
      .subarray(starts[tie], starts[tie + 1])
      .every((master) => rowSigns[master] === rowSigns[unknown]),
  );
}
