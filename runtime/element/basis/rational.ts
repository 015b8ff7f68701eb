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

function isZero(value: Rational): boolean {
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

function greatestCommonDivisor(first: bigint, second: bigint): bigint {
  let larger = first;
  let smaller = second;
  while (smaller !== 0n) {
    const remainder = larger % smaller;
    larger = smaller;
    smaller = remainder;
  }
  return larger < 0n ? -larger : larger;
}

function withoutDenominators(row: readonly Rational[]): bigint[] {
  const common = row.reduce((lcm, { d }) => lcm * (d / greatestCommonDivisor(lcm, d)), 1n);
  return row.map(({ s, n, d }) => s * n * (common / d));
}

/** The smallest whole combination of two rows that is zero in a column. */
function eliminate(row: readonly bigint[], pivot: readonly bigint[], column: number): bigint[] {
  const shared = greatestCommonDivisor(row[column], pivot[column]);
  const keep = pivot[column] / shared;
  const remove = row[column] / shared;
  const combined = row.map((entry, place) => keep * entry - remove * pivot[place]);
  const content = combined.reduce((divisor, entry) => greatestCommonDivisor(entry, divisor), 0n);
  return content > 1n ? combined.map((entry) => entry / content) : combined;
}

/**
 * Gauss-Jordan elimination: turns the rows of [A B], with A square, into those of A⁻¹ B. Rows are
 * kept whole, because reducing every entry to lowest terms at every step is many times slower.
 */
export function solveExactly(augmented: readonly (readonly Rational[])[]): Rational[][] {
  const rows = augmented.map(withoutDenominators);
  const size = rows.length;
  for (let column = 0; column < size; column++) {
    const found = rows.findIndex((row, index) => index >= column && row[column] !== 0n);
    if (found < 0) throw new Error("an element's dofs do not determine its functions");
    const pivot = rows[found];
    rows[found] = rows[column];
    rows[column] = pivot;
    for (const [index, row] of rows.entries()) {
      if (index !== column && row[column] !== 0n) rows[index] = eliminate(row, pivot, column);
    }
  }
  return rows.map((row, index) =>
    row.slice(size).map((entry) => (entry === 0n ? ZERO : rational(entry, row[index]))),
  );
}
