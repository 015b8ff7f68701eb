import type { SparseMatrix } from "../../runtime/linalg/index.ts";
import type { Constraints } from "../../runtime/space/constraints/constraints.ts";

/** Sums entries given in any order. */
export class Entries {
  readonly rows: Map<number, number>[];

  constructor(size: number) {
    this.rows = Array.from({ length: size }, () => new Map());
  }

  add(row: number, column: number, value: number) {
    this.rows[row].set(column, (this.rows[row].get(column) ?? 0) + value);
  }

  addBoth(row: number, column: number, value: number) {
    this.add(row, column, value);
    this.add(column, row, value);
  }

  matrix(): SparseMatrix {
    const size = this.rows.length;
    const rowStarts = new Int32Array(size + 1);
    for (const [i, row] of this.rows.entries()) rowStarts[i + 1] = rowStarts[i] + row.size;
    const columns = new Int32Array(rowStarts[size]);
    const values = new Float64Array(rowStarts[size]);
    for (const [i, row] of this.rows.entries()) {
      const sorted = Int32Array.from(row.keys()).sort();
      columns.set(sorted, rowStarts[i]);
      for (const [k, column] of sorted.entries()) values[rowStarts[i] + k] = row.get(column) ?? 0;
    }
    return { rowCount: size, columnCount: size, rowStarts, columns, values };
  }
}

/** `ties` maps an unknown to its `[master, weight]` pairs. */
export function constrain(
  size: number,
  fixed: Iterable<number> = [],
  ties: Record<number, [number, number][]> = {},
): Constraints {
  const tied = Object.keys(ties).map(Number);
  const bound = new Set([...fixed, ...tied]);
  const terms = tied.flatMap((unknown) => ties[unknown]);
  const starts = [0];
  for (const unknown of tied) starts.push(starts[starts.length - 1] + ties[unknown].length);
  let freeCount = 0;
  const freeIndex = new Int32Array(size).map((_, i) => (bound.has(i) ? -1 : freeCount++));
  return {
    size,
    freeCount,
    freeIndex,
    shift: new Float64Array(size),
    ties: {
      unknowns: Int32Array.from(tied),
      starts: Int32Array.from(starts),
      masters: Int32Array.from(terms, ([master]) => master),
      weights: Float64Array.from(terms, ([, weight]) => weight),
    },
  };
}

/** Rows are separated by semicolons. Zeros are not stored. */
export function fromDense(text: string) {
  const rows = text.split(";").map((row) => row.trim().split(" ").map(Number));
  const entries = new Entries(rows.length);
  for (const [i, row] of rows.entries()) {
    for (const [j, value] of row.entries()) if (value !== 0) entries.add(i, j, value);
  }
  return entries.matrix();
}

export function thrownBy<Kind>(kind: new (...parts: never[]) => Kind, action: () => unknown): Kind {
  try {
    action();
  } catch (error) {
    if (error instanceof kind) return error;
    throw error;
  }
  throw new Error(`expected a ${kind.name}`);
}
