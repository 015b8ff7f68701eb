/** Statements for small dense matrices. A result that was asked for before is not computed again. */
import type { NamePool } from "../../names.ts";
import { range } from "../../symbolic/tensor.ts";
import { entry, literal, operate, product, repeated, store, total, variable } from "../build.ts";
import type { Entry, KernelIr, Statement, Value } from "../ir.ts";

/** Entry (a, b) is `array[offset + a * rowStride + b * columnStride]`. */
export interface View {
  readonly array: string;
  readonly offset: number;
  readonly rows: number;
  readonly columns: number;
  readonly rowStride: number;
  readonly columnStride: number;
}

/** A view that is added to a larger matrix, with its corner at this row and column. */
export interface Piece {
  readonly view: View;
  readonly row: number;
  readonly column: number;
}

/** A matrix, or the product of two. */
export type Summand = readonly [View] | readonly [View, View];

/** A fixed position, or the counter of a loop. */
export type Position = number | string;

const LONGEST_UNROLLED_SUM = 16;

export function entryAt(view: View, row: Position, column: Position): Entry {
  const axes = [
    { position: row, extent: view.rows, stride: view.rowStride },
    { position: column, extent: view.columns, stride: view.columnStride },
  ];
  const offset = axes.reduce(
    (sum, { position, stride }) => sum + (typeof position === "number" ? position * stride : 0),
    view.offset,
  );
  const counters = axes.flatMap(({ position, extent, stride }) =>
    typeof position === "string" && extent > 1 ? [{ counter: position, stride }] : [],
  );
  return entry(view.array, offset, counters);
}

export function transposed(view: View): View {
  const { rows, columns, rowStride, columnStride } = view;
  return {
    ...view,
    rows: columns,
    columns: rows,
    rowStride: columnStride,
    columnStride: rowStride,
  };
}

export function window(whole: View, { row, column }: Omit<Piece, "view">, size: Extent): View {
  const offset = whole.offset + row * whole.rowStride + column * whole.columnStride;
  return { ...whole, offset, rows: size.rows, columns: size.columns };
}

export type Extent = Pick<View, "rows" | "columns">;

/** Runs the body for each "row" and "column". */
export function forEachEntry({ rows, columns }: Extent, body: readonly Statement[]): Statement[] {
  return repeated("row", rows, repeated("column", columns, body));
}

export function current(view: View): Entry {
  return entryAt(view, "row", "column");
}

function keyOf({ array, offset, rows, columns, rowStride, columnStride }: View): string {
  return [array, offset, rows, columns, rowStride, columnStride].join();
}

export class Algebra {
  readonly statements: Statement[] = [];
  readonly scratch: KernelIr["scratch"][number][] = [];
  readonly names: NamePool;
  outputSize: number;
  private readonly known = new Map<string, View>();

  /** The output's first `outputSize` entries are taken already. */
  constructor(names: NamePool, outputSize = 0) {
    this.names = names;
    this.outputSize = outputSize;
  }

  /** Room in the output, or in a new scratch array with the given name. */
  allocate({ rows, columns }: Extent, name: string): View {
    const shape = { rows, columns, rowStride: columns, columnStride: 1 };
    if (name === "output") {
      this.outputSize += rows * columns;
      return { array: name, offset: this.outputSize - rows * columns, ...shape };
    }
    const array = this.names.claim(name);
    this.scratch.push({ name: array, size: rows * columns });
    return { array, offset: 0, ...shape };
  }

  once(operation: string, operands: readonly View[], compute: () => View): View {
    const key = [operation, ...operands.map(keyOf)].join(" ");
    const result = this.known.get(key) ?? compute();
    this.known.set(key, result);
    return result;
  }

  assemble(size: Extent, pieces: readonly Piece[], name: string): View {
    const [first] = pieces;
    const fills = first?.view.rows === size.rows && first.view.columns === size.columns;
    if (fills && pieces.length === 1) return first.view;
    const corners = pieces.map(({ row, column }) => `${row} ${column}`);
    const views = pieces.map(({ view }) => view);
    return this.once(`assemble ${size.rows} ${size.columns} ${corners}`, views, () => {
      const whole = this.allocate(size, name);
      this.statements.push(...forEachEntry(whole, [store(current(whole), literal(0))]));
      for (const piece of pieces) {
        const target = current(window(whole, piece, piece.view));
        const added = store(target, operate("add", target, current(piece.view)));
        this.statements.push(...forEachEntry(piece.view, [added]));
      }
      return whole;
    });
  }

  /** Puts the sum in the output. */
  sum(summands: readonly Summand[]): View {
    const [first] = summands;
    if (summands.length === 1 && first.length === 1) return first[0];
    return this.once(`sum ${summands.map(({ length }) => length)}`, summands.flat(), () => {
      const [left, right = left] = first;
      const result = this.allocate({ rows: left.rows, columns: right.columns }, "output");
      const body: Statement[] = [];
      const terms = summands.map((summand) => this.entryOf(summand, body));
      this.statements.push(
        ...forEachEntry(result, [...body, store(current(result), total(terms))]),
      );
      return result;
    });
  }

  private entryOf([left, right]: Summand, body: Statement[]): Value {
    if (right === undefined) return current(left);
    const term = (inner: Position): Value =>
      product(entryAt(left, "row", inner), entryAt(right, inner, "column"));
    if (left.columns <= LONGEST_UNROLLED_SUM) return total(range(left.columns).map(term));
    const name = this.names.claim("sum");
    body.push(
      { kind: "define", name, value: literal(0), mutable: true },
      ...repeated("dof", left.columns, [{ kind: "accumulate", name, value: term("dof") }]),
    );
    return variable(name);
  }
}
