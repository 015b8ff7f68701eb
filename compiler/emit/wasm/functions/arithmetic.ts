/** Building blocks of the elementary functions. An operand that is code must be cheap to repeat. */
import type { Code } from "../code.ts";
import type { FunctionBuilder } from "../function-builder.ts";
import { add, andNot, bitPattern, multiply, subtract, type Vector, vector } from "../vector.ts";

/** Adding this rounds to a whole number, which then stands in the low bits of the sum. */
export const ROUNDER = 1.5 * 2 ** 52;

/** A number to more than double precision: `high + low`. */
export interface Extended {
  readonly high: Code;
  readonly low: Code;
}

/** Horner's rule in x² on pairs of terms, which halves the chain of dependent operations. */
export function polynomial(code: FunctionBuilder, x: Code, terms: readonly number[]): Code {
  const square = code.hold(multiply(x, x));
  const pairFrom = (power: number): Code =>
    power + 1 < terms.length
      ? add(multiply(x, terms[power + 1]), terms[power])
      : vector(terms[power]);
  const highest = 2 * Math.floor((terms.length - 1) / 2);
  let sum = pairFrom(highest);
  for (let power = highest - 2; power >= 0; power -= 2) {
    sum = add(multiply(sum, square), pairFrom(power));
  }
  return sum;
}

/** x (1 + x² P(x²)), which keeps the sign of zero. */
export function oddSeries(code: FunctionBuilder, x: Code, terms: readonly number[]): Code {
  const square = code.hold(multiply(x, x));
  return multiply(add(multiply(polynomial(code, square, terms), square), 1), x);
}

/** x cut off after `bits` significant bits. */
export function leadingBits(x: Code, bits: number): Code {
  return andNot(x, bitPattern(2 ** (53 - bits) - 1));
}

/** The rounded sum and its rounding error (Knuth's two-sum). */
export function exactSum(code: FunctionBuilder, left: Code, right: Vector): Extended {
  const high = code.hold(add(left, right));
  const rightShare = code.hold(subtract(high, left));
  const leftError = subtract(left, subtract(high, rightShare));
  return { high, low: code.hold(add(leftError, subtract(right, rightShare))) };
}
