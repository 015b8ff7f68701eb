/** The sparsity pattern between two numberings, and each element entry's place in its row. */
import { InputError } from "../errors.ts";
import type { Gather, Places } from "../kernel.ts";

/** Entities that couple their dofs of one numbering with their dofs of another. */
export interface Coupling {
  readonly entityCount: number;
  readonly test: Omit<Gather, "values">;
  readonly trial: Omit<Gather, "values">;
  readonly rows: number;
  readonly columns: number;
  /** `[entity][row][column]`, filled here; -1 where the column is absent. */
  readonly places: Places;
}

export interface BlockPattern {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
}

/** For each dof, the element rows that belong to it. */
interface Incidences {
  readonly starts: Int32Array;
  readonly couplings: Int32Array;
  /** `entity * rows + row` */
  readonly elementRows: Int32Array;
}

function countRows({ entityCount, test, rows }: Coupling, starts: Int32Array): void {
  for (let entity = 0; entity < entityCount; entity++) {
    const first = test.rows[entity] * rows;
    for (let row = 0; row < rows; row++) {
      const dof = test.table[first + row];
      if (dof >= 0) starts[dof + 2]++;
    }
  }
}

function listRows({ entityCount, test, rows }: Coupling, index: number, found: Incidences): void {
  const { starts, couplings, elementRows } = found;
  for (let entity = 0; entity < entityCount; entity++) {
    const first = test.rows[entity] * rows;
    for (let row = 0; row < rows; row++) {
      const dof = test.table[first + row];
      if (dof < 0) continue;
      const slot = starts[dof + 1]++;
      // Pages that are never written cost no memory, and most patterns have one coupling.
      if (index > 0) couplings[slot] = index;
      elementRows[slot] = entity * rows + row;
    }
  }
}

function incidencesOf(couplings: readonly Coupling[], rowCount: number): Incidences {
  // Counting two places ahead leaves the right starts behind once the rows are listed.
  const starts = new Int32Array(rowCount + 2);
  for (const coupling of couplings) countRows(coupling, starts);
  for (let dof = 2; dof < starts.length; dof++) starts[dof] += starts[dof - 1];
  const total = starts[rowCount + 1];
  const found = { starts, couplings: new Int32Array(total), elementRows: new Int32Array(total) };
  for (const [index, coupling] of couplings.entries()) listRows(coupling, index, found);
  return found;
}

const LONGEST_SHORT_ROW = 2 ** 15;
const LONGEST_INSERTION_SORT = 48;

function sortStretch(values: Int32Array, start: number, end: number): void {
  if (end - start > LONGEST_INSERTION_SORT) {
    values.subarray(start, end).sort();
    return;
  }
  for (let index = start + 1; index < end; index++) {
    const value = values[index];
    let hole = index;
    for (; hole > start && values[hole - 1] > value; hole--) values[hole] = values[hole - 1];
    values[hole] = value;
  }
}

class PatternBuilder {
  columns: Int32Array;
  length = 0;
  private rowStart = 0;
  /** For each column, its latest position in `columns`: before the row's start if not in the row. */
  private readonly positions: Int32Array;
  private readonly couplings: readonly Coupling[];
  private readonly incidences: Incidences;

  constructor(couplings: readonly Coupling[], rowCount: number, columnCount: number) {
    this.couplings = couplings;
    this.incidences = incidencesOf(couplings, rowCount);
    this.positions = new Int32Array(columnCount).fill(-1);
    this.columns = new Int32Array(4 * this.incidences.couplings.length + columnCount);
  }

  addRow(row: number): void {
    const start = this.length;
    if (start + this.positions.length > this.columns.length) this.grow();
    const first = this.incidences.starts[row];
    const end = this.incidences.starts[row + 1];
    const previousStart = this.rowStart;
    this.rowStart = start;
    if (row > 0 && this.repeats(this.incidences.starts[row - 1], first, end)) {
      this.repeatRow(previousStart, first, end);
      return;
    }
    for (let slot = first; slot < end; slot++) this.collect(slot, start);
    sortStretch(this.columns, start, this.length);
    for (let index = start; index < this.length; index++)
      this.positions[this.columns[index]] = index;
    for (let slot = first; slot < end; slot++) this.place(slot, start);
  }

  /** Whether the row lies in the same entities as the one before, as within a discontinuous cell. */
  private repeats(previous: number, first: number, end: number): boolean {
    if (end - first !== first - previous) return false;
    const { couplings, elementRows } = this.incidences;
    for (let slot = first, before = previous; slot < end; slot++, before++) {
      const follows =
        couplings[slot] === couplings[before] && elementRows[slot] === elementRows[before] + 1;
      if (!follows || elementRows[slot] % this.couplings[couplings[slot]].rows === 0) return false;
    }
    return true;
  }

  private repeatRow(previousStart: number, first: number, end: number): void {
    const { columns, rowStart } = this;
    for (let index = previousStart; index < rowStart; index++)
      columns[this.length++] = columns[index];
    for (let slot = first; slot < end; slot++) {
      const { columns: count, places } = this.couplings[this.incidences.couplings[slot]];
      const start = this.incidences.elementRows[slot] * count;
      for (let index = start; index < start + count; index++) places[index] = places[index - count];
    }
  }

  private grow(): void {
    const larger = new Int32Array(2 * this.columns.length);
    larger.set(this.columns);
    this.columns = larger;
  }

  private collect(slot: number, start: number): void {
    const { trial, rows, columns: count } = this.couplings[this.incidences.couplings[slot]];
    const { positions, columns } = this;
    const first = trial.rows[(this.incidences.elementRows[slot] / rows) | 0] * count;
    let { length } = this;
    for (let index = first; index < first + count; index++) {
      const column = trial.table[index];
      if (column < 0 || positions[column] >= start) continue;
      positions[column] = length;
      columns[length++] = column;
    }
    this.length = length;
  }

  private place(slot: number, start: number): void {
    const { trial, rows, columns: count, places } = this.couplings[this.incidences.couplings[slot]];
    const { positions } = this;
    const elementRow = this.incidences.elementRows[slot];
    const first = trial.rows[(elementRow / rows) | 0] * count;
    for (let index = 0; index < count; index++) {
      const column = trial.table[first + index];
      places[elementRow * count + index] = column < 0 ? -1 : positions[column] - start;
    }
  }
}

export function buildPattern(
  couplings: readonly Coupling[],
  rowCount: number,
  columnCount: number,
): BlockPattern {
  const builder = new PatternBuilder(couplings, rowCount, columnCount);
  const rowStarts = new Int32Array(rowCount + 1);
  const isShort = couplings.some(({ places }) => places instanceof Int16Array);
  for (let row = 0; row < rowCount; row++) {
    builder.addRow(row);
    rowStarts[row + 1] = builder.length;
    if (isShort && builder.length - rowStarts[row] > LONGEST_SHORT_ROW) {
      throw new InputError(
        `one unknown is coupled to more than ${LONGEST_SHORT_ROW} others; let fewer cells meet at a vertex`,
      );
    }
  }
  return { rowStarts, columns: builder.columns.subarray(0, builder.length) };
}
