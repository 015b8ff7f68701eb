/** Minus the inverse of a small matrix. For a singular one, it is not finite. */
import { SmallLu } from "../../../runtime/linalg/small-lu.ts";
import { range } from "../../symbolic/tensor.ts";
import { comment, literal, operate, product, repeated, store, variable } from "../build.ts";
import type { Statement, Value } from "../ir.ts";
import { type Algebra, current, entryAt, forEachEntry, type View, window } from "./algebra.ts";

/** With each row's largest entry 1, a smaller pivot than this is round-off. */
const SINGULAR_PIVOT = 1e-13;

/** Gives the statement that names a value, and the variable to read it by. */
function named(algebra: Algebra, wish: string, value: Value): [Statement, Value] {
  const name = algebra.names.claim(wish);
  return [{ kind: "define", name, value }, variable(name)];
}

/** The matrix is a multiple of `reference`, whose inverse is known now. */
function scaledInverse(
  algebra: Algebra,
  matrix: View,
  reference: readonly number[],
): View | undefined {
  const size = matrix.rows;
  const lu = new SmallLu(size);
  lu.entries.set(reference);
  if (lu.factor(size, SINGULAR_PIVOT) < size) return undefined;
  const magnitudes = reference.map(Math.abs);
  const largest = magnitudes.indexOf(Math.max(...magnitudes));
  const sample = entryAt(matrix, Math.floor(largest / size), largest % size);
  const [define, scale] = named(
    algebra,
    "scale",
    operate("divide", literal(-reference[largest]), sample),
  );
  const inverse = algebra.allocate(matrix, "inverse");
  algebra.statements.push(
    comment("The inverse is a multiple of that on the reference cell."),
    define,
  );
  for (const column of range(size)) {
    const unit = Float64Array.from(range(size), (row) => Number(row === column));
    lu.solve(unit, 0);
    for (const [row, value] of unit.entries()) {
      algebra.statements.push(store(entryAt(inverse, row, column), product(literal(value), scale)));
    }
  }
  return inverse;
}

/** Fills the tableau with [M | −I], each row divided by M's largest entry in it. */
function equilibrated(algebra: Algebra, matrix: View, tableau: View, pending: View): Statement[] {
  const size = matrix.rows;
  const right = window(tableau, { row: 0, column: size }, matrix);
  // The row's flag holds its largest entry, which is positive in a regular matrix.
  const largest = entryAt(pending, "row", 0);
  const [define, scale] = named(algebra, "scale", operate("divide", literal(1), largest));
  return repeated("row", size, [
    store(largest, literal(0)),
    ...repeated("column", size, [
      store(largest, operate("max", largest, operate("abs", current(matrix)))),
    ]),
    define,
    ...repeated("column", size, [
      store(current(tableau), product(scale, current(matrix))),
      store(current(right), literal(0)),
    ]),
    store(entryAt(right, "row", "row"), operate("negate", scale)),
  ]);
}

/** Two cells share each instruction, so rows are swapped by selection and not by branches. */
function pivoted(algebra: Algebra, tableau: View, pending: View, step: string): Statement[] {
  const size = (row: string): Value => operate("abs", entryAt(tableau, row, step));
  const isPending = operate("less", literal(0), entryAt(pending, "row", 0));
  const isBetter = operate("and", isPending, operate("less", size(step), size("row")));
  const [choose, swaps] = named(algebra, "swaps", isBetter);
  const [own, other] = [entryAt(tableau, step, "column"), current(tableau)];
  const [readUpper, upper] = named(algebra, "upper", own);
  const [readLower, lower] = named(algebra, "lower", other);
  return repeated("row", tableau.rows, [
    choose,
    ...repeated("column", tableau.columns, [
      readUpper,
      readLower,
      store(own, operate("select", swaps, lower, upper)),
      store(other, operate("select", swaps, upper, lower)),
    ]),
  ]);
}

function eliminated(algebra: Algebra, tableau: View, step: string): Statement[] {
  const pivot = entryAt(tableau, step, step);
  const isRegular = operate("less", literal(SINGULAR_PIVOT), operate("abs", pivot));
  const regular = operate("select", isRegular, pivot, literal(0));
  const [invert, reciprocal] = named(algebra, "reciprocal", operate("divide", literal(1), regular));
  const [read, multiple] = named(algebra, "multiple", entryAt(tableau, "row", step));
  const pivotRow = current(algebra.allocate({ rows: 1, columns: tableau.columns }, "pivotRow"));
  const own = entryAt(tableau, step, "column");
  const reduced = operate("subtract", current(tableau), product(multiple, pivotRow));
  const alongRow = (statement: Statement): Statement[] =>
    repeated("column", tableau.columns, [statement]);
  return [
    invert,
    ...alongRow(store(pivotRow, product(reciprocal, own))),
    ...repeated("row", tableau.rows, [read, ...alongRow(store(current(tableau), reduced))]),
    ...alongRow(store(own, pivotRow)),
  ];
}

function gaussJordan(algebra: Algebra, matrix: View): View {
  const size = matrix.rows;
  const tableau = algebra.allocate({ rows: size, columns: 2 * size }, "tableau");
  const pending = algebra.allocate({ rows: size, columns: 1 }, "pending");
  const step = algebra.names.claim("step");
  algebra.statements.push(
    comment("Gauss–Jordan elimination with partial pivoting."),
    ...equilibrated(algebra, matrix, tableau, pending),
    ...repeated(step, size, [
      ...pivoted(algebra, tableau, pending, step),
      store(entryAt(pending, step, 0), literal(0)),
      ...eliminated(algebra, tableau, step),
    ]),
  );
  return window(tableau, { row: 0, column: size }, matrix);
}

function reciprocal(algebra: Algebra, matrix: View): View {
  const inverse = algebra.allocate(matrix, "inverse");
  const value = operate("divide", literal(-1), current(matrix));
  algebra.statements.push(...forEachEntry(inverse, [store(current(inverse), value)]));
  return inverse;
}

/** `reference` is given if the matrix is, on every cell, a multiple of it. */
export function negatedInverse(
  algebra: Algebra,
  matrix: View,
  reference?: readonly number[],
): View {
  return algebra.once("inverse", [matrix], () => {
    if (matrix.rows === 1) return reciprocal(algebra, matrix);
    return (reference && scaledInverse(algebra, matrix, reference)) ?? gaussJordan(algebra, matrix);
  });
}
