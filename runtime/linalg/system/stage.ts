import type { SparsePattern } from "../matrix.ts";
import { type LinearSolver, SingularMatrixError, type SystemHints } from "../solver.ts";

/** A system on its way to the global solver: each stage hands a smaller one to the next. */
export interface Layout {
  readonly pattern: SparsePattern;
  readonly hints: SystemHints;
  /** For each unknown, the cell whose interior holds it, or -1. */
  readonly interior?: Int32Array;
}

export type Stage = (layout: Layout) => LinearSolver;

/** The layout of the unknowns `kept`, which are ascending and include the border. */
export function narrowed(layout: Layout, kept: Int32Array, pattern: SparsePattern): Layout {
  const { hints, interior } = layout;
  if (kept.length === layout.pattern.rowCount) return { pattern, hints, interior };
  return {
    pattern,
    hints: {
      ...hints,
      locations: hints.locations && pickPoints(hints.locations, hints.dimension ?? 1, kept),
      fields: hints.fields && pickLabels(hints.fields, kept),
      parts: hints.parts && pickLabels(hints.parts, kept),
    },
    interior: interior && pickLabels(interior, kept),
  };
}

/** Labels that stop short of the border are continued with -1. */
export function pickLabels(labels: Int32Array, kept: Int32Array): Int32Array {
  const picked = new Int32Array(kept.length);
  for (let i = 0; i < kept.length; i++) picked[i] = kept[i] < labels.length ? labels[kept[i]] : -1;
  return picked;
}

function pickPoints(points: Float64Array, dimension: number, kept: Int32Array): Float64Array {
  const picked = new Float64Array(kept.length * dimension);
  for (let i = 0; i < kept.length && kept[i] * dimension < points.length; i++) {
    for (let axis = 0; axis < dimension; axis++) {
      picked[i * dimension + axis] = points[kept[i] * dimension + axis];
    }
  }
  return picked;
}

/** Runs a step of the next stage, and brings a null vector that it finds into this numbering. */
export function liftingNullVector<Result>(
  lift: (vector: Float64Array) => Float64Array,
  step: () => Result,
): Result {
  try {
    return step();
  } catch (error) {
    if (error instanceof SingularMatrixError) throw new SingularMatrixError(lift(error.nullVector));
    throw error;
  }
}
