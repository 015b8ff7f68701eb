/// <reference path="./mathjs.d.ts" />
import type { Fraction } from "mathjs";
// The package's own entry takes seconds to load unbundled, and it exports no narrower one.
import { createFractionClass } from "../../../node_modules/mathjs/lib/esm/type/fraction/Fraction.js";

export type Rational = Fraction;

const FractionClass = createFractionClass({});

export function rational(numerator: bigint | number, denominator: bigint = 1n): Rational {
  return new FractionClass(BigInt(numerator), denominator);
}

export const ZERO = rational(0);

export function isZero(value: Rational): boolean {
  return value.n === 0n;
}

/** sum + left × right, skipping the arithmetic on zeros that most entries are. */
export function addProduct(sum: Rational, left: Rational, right: Rational): Rational {
  if (isZero(left) || isZero(right)) return sum;
  const numerator = left.s * right.s * left.n * right.n;
  const denominator = left.d * right.d;
  // One reduction to lowest terms, where `mul` and `add` would make two.
  return rational(sum.s * sum.n * denominator + numerator * sum.d, sum.d * denominator);
}

/** Gauss-Jordan elimination: turns the rows of [A B], with A square, into those of A⁻¹ B. */
export function solveExactly(augmented: readonly (readonly Rational[])[]): Rational[][] {
  const rows = [...augmented];
  const size = rows.length;
  for (let column = size - 1; column >= 0; column--) {
    const pivot = rows.findLastIndex((row, index) => index <= column && !isZero(row[column]));
    if (pivot < 0) throw new Error("an element's dofs do not determine its functions");
    const inverse = rows[pivot][column].inverse();
    const chosen = rows[pivot].map((entry) => addProduct(ZERO, entry, inverse));
    rows[pivot] = rows[column];
    rows[column] = chosen;
    for (const [index, row] of rows.entries()) {
      if (index === column || isZero(row[column])) continue;
      const multiple = row[column].neg();
      rows[index] = row.map((entry, place) => addProduct(entry, multiple, chosen[place]));
    }
  }
  return rows.map((row) => row.slice(size));
}
