import { createDirectSolver } from "../../../runtime/linalg/direct/index.ts";
import type { SparseMatrix } from "../../../runtime/linalg/matrix.ts";
import type { SystemHints } from "../../../runtime/linalg/solver.ts";
import { Heap } from "../../../runtime/platform/heap.ts";

export interface System {
  readonly matrix: SparseMatrix;
  readonly hints: SystemHints;
}

/** One heap for all tests, as in a run. */
export const heap = new Heap();

/** Numbers in [0, 1) from Park and Miller's generator. */
export function randomNumbers(seed: number) {
  let state = (Math.abs(seed) % 2147483646) + 1;
  const next = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  next();
  return next;
}

export class Entries {
  private readonly rows: Map<number, number>[];

  constructor(size: number) {
    this.rows = Array.from({ length: size }, () => new Map());
  }

  /** A negative index stands for an unknown that a boundary condition removed. */
  add(row: number, column: number, value: number) {
    if (row < 0 || column < 0) return;
    this.rows[row].set(column, (this.rows[row].get(column) ?? 0) + value);
  }

  addBoth(row: number, column: number, value: number) {
    this.add(row, column, value);
    this.add(column, row, value);
  }

  /** A spring between two unknowns. */
  link(first: number, second: number, stiffness: number) {
    this.add(first, first, stiffness);
    this.add(second, second, stiffness);
    this.addBoth(first, second, -stiffness);
  }

  matrix(): SparseMatrix {
    const rowStarts = new Int32Array(this.rows.length + 1);
    const columns: number[] = [];
    const values: number[] = [];
    for (const [index, row] of this.rows.entries()) {
      for (const column of Int32Array.from(row.keys()).sort()) {
        columns.push(column);
        values.push(row.get(column) ?? 0);
      }
      rowStarts[index + 1] = columns.length;
    }
    const size = this.rows.length;
    return {
      rowCount: size,
      columnCount: size,
      rowStarts,
      columns: Int32Array.from(columns),
      values: Float64Array.from(values),
    };
  }
}

export function dense(rows: number[][], symmetric = false): System {
  const entries = new Entries(rows.length);
  for (const [i, row] of rows.entries()) {
    for (const [j, value] of row.entries()) if (value !== 0) entries.add(i, j, value);
  }
  return { matrix: entries.matrix(), hints: { symmetric, borderCount: 0 } };
}

interface DiffusionOptions {
  readonly dimension?: number;
  /** Whether the boundary is held at zero. */
  readonly grounded?: boolean;
  readonly conductivity?: (x: number, y: number) => number;
  readonly shift?: number;
  /** Moves the points, but leaves the matrix as it is. */
  readonly grading?: (coordinate: number) => number;
}

/** The five- or seven-point Laplacian on a grid of n points a side. */
export function diffusion(n: number, options: DiffusionOptions = {}): System {
  const { dimension = 2, grounded = true, conductivity = () => 1, grading = (x) => x } = options;
  const size = n ** dimension;
  const entries = new Entries(size);
  const locations = new Float64Array(size * dimension);
  for (let point = 0; point < size; point++) {
    const stiffness = conductivity((point % n) / n, (Math.floor(point / n) % n) / n);
    entries.add(point, point, -(options.shift ?? 0));
    for (let axis = 0; axis < dimension; axis++) {
      const index = Math.floor(point / n ** axis) % n;
      locations[point * dimension + axis] = grading(index / n);
      if (index < n - 1) entries.link(point, point + n ** axis, stiffness);
      if (grounded && (index === 0 || index === n - 1)) entries.link(point, -1, stiffness);
    }
  }
  const fields = new Int32Array(size);
  const hints = { symmetric: true, borderCount: 0, locations, dimension, fields };
  return { matrix: entries.matrix(), hints };
}

interface FlowOptions {
  readonly viscosity?: number;
  readonly drag?: (x: number, y: number) => number;
  /** Central convection along x, which makes the matrix unsymmetric. */
  readonly wind?: number;
  /** Whether a last unknown fixes the mean pressure. */
  readonly mean?: boolean;
}

/** Enclosed flow on a staggered grid of n × n cells: velocities, then pressures with no diagonal. */
export function flow(n: number, options: FlowOptions = {}): System {
  const { viscosity = 1, drag = () => 0, wind = 0, mean = true } = options;
  const faces = n * (n - 1);
  const size = 2 * faces + n * n + Number(mean);
  const entries = new Entries(size);
  const locations = new Float64Array(2 * size);
  const cell = (i: number, j: number) => 2 * faces + j * n + i;
  for (const axis of [0, 1]) {
    const face = (along: number, across: number) =>
      along < 1 || along >= n || across < 0 || across >= n
        ? -1
        : axis * faces + across * (n - 1) + along - 1;
    for (let across = 0; across < n; across++) {
      for (let along = 1; along < n; along++) {
        const here = face(along, across);
        const [i, j] = axis === 0 ? [along, across] : [across, along];
        locations.set(axis === 0 ? [i, j + 0.5] : [i + 0.5, j], 2 * here);
        entries.add(here, here, 4 * viscosity + drag(i / n, j / n));
        entries.addBoth(here, cell(i, j), 1);
        entries.addBoth(here, cell(i - 1 + axis, j - axis), -1);
        for (const step of viscosity === 0 ? [] : [-1, 1]) {
          entries.add(here, face(along + step, across), -viscosity + (1 - axis) * step * wind);
          entries.add(here, face(along, across + step), -viscosity + axis * step * wind);
        }
      }
    }
  }
  for (let index = 0; index < n * n; index++) {
    locations.set([(index % n) + 0.5, Math.floor(index / n) + 0.5], 2 * (2 * faces + index));
    if (mean) entries.addBoth(2 * faces + index, size - 1, 1 / n ** 2);
  }
  const fields = new Int32Array(size).fill(1, 2 * faces).fill(2, 2 * faces + n * n);
  const hints = { symmetric: wind === 0, borderCount: +mean, locations, dimension: 2, fields };
  return { matrix: entries.matrix(), hints };
}

export function withHints(system: System, hints: Partial<SystemHints>): System {
  return { matrix: system.matrix, hints: { ...system.hints, ...hints } };
}

export function rescaled(
  { matrix, hints }: System,
  rowScale: (row: number) => number,
  columnScale = rowScale,
): System {
  const values = matrix.values.slice();
  for (let row = 0; row < matrix.rowCount; row++) {
    for (let at = matrix.rowStarts[row]; at < matrix.rowStarts[row + 1]; at++) {
      values[at] *= rowScale(row) * columnScale(matrix.columns[at]);
    }
  }
  const symmetric = hints.symmetric && rowScale === columnScale;
  return { matrix: { ...matrix, values }, hints: { ...hints, symmetric } };
}

export function multiply(matrix: SparseMatrix, x: Float64Array): Float64Array {
  return x.map((_, row) => {
    let sum = 0;
    for (let at = matrix.rowStarts[row]; at < matrix.rowStarts[row + 1]; at++) {
      sum += matrix.values[at] * x[matrix.columns[at]];
    }
    return sum;
  });
}

export function randomVector(size: number, seed = 1): Float64Array {
  const random = randomNumbers(seed);
  return Float64Array.from({ length: size }, () => 2 * random() - 1);
}

export function largest(vector: Float64Array): number {
  return vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

export function distance(left: Float64Array, right: Float64Array): number {
  return largest(left.map((value, index) => value - right[index]));
}

export function solveOnce({ matrix, hints }: System, rightSide: Float64Array, threads = 1) {
  const solver = createDirectSolver(matrix, hints, { heap, threads });
  try {
    solver.update(matrix.values);
    return { ...solver.solve(rightSide), ...solver.statistics };
  } finally {
    solver.release();
  }
}

/** Solves for a known solution, and adds the largest error to the result. */
export function recover(system: System, threads = 1) {
  const exact = randomVector(system.matrix.rowCount);
  const result = solveOnce(system, multiply(system.matrix, exact), threads);
  return { ...result, error: distance(result.values, exact) };
}
