/** The exponential, and the functions that are made from it. */
import { ERF_FAR, ERF_LIMIT, ERF_NEAR } from "../../../../runtime/special-functions.ts";
import type { Code } from "../code.ts";
import type { FunctionBuilder } from "../function-builder.ts";
import {
  abs,
  add,
  atLeast,
  atMost,
  bitPattern,
  divide,
  i64,
  less,
  multiply,
  negate,
  or,
  select,
  signBit,
  sqrt,
  subtract,
} from "../vector.ts";
import { oddSeries, polynomial, ROUNDER } from "./arithmetic.ts";
import { EXPONENTIAL, HYPERBOLIC_SINE, LN2_HIGH, LN2_LOW } from "./coefficients.ts";

/** Beyond this the exponential has overflowed or underflowed. */
export const EXPONENT_LIMIT = 750;

interface ExpOptions {
  /** A small addition to the argument, which would be lost in rounding the sum. */
  readonly correction?: Code;
  /** Gives half the exponential, without overflowing on the way. */
  readonly halved?: boolean;
}

/** exp(x) = 2^k exp(r), where x = k ln 2 + r. */
export function exp(code: FunctionBuilder, x: Code, options: ExpOptions = {}): Code {
  const bounded = code.hold(atLeast(atMost(x, EXPONENT_LIMIT), -EXPONENT_LIMIT));
  const rounded = code.hold(add(multiply(bounded, Math.LOG2E), ROUNDER));
  const k = code.hold(subtract(rounded, ROUNDER));
  const small = multiply(k, LN2_LOW);
  const rest = options.correction ? subtract(small, options.correction) : small;
  const r = code.hold(subtract(subtract(bounded, multiply(k, LN2_HIGH)), rest));
  const series = add(add(multiply(polynomial(code, r, EXPONENTIAL), multiply(r, r)), r), 1);

  // 2^k may lie outside the doubles' range, so it is applied as two factors.
  const exponents = code.hold(i64.add(rounded, bitPattern(2 * 1023 - (options.halved ? 1 : 0))));
  const first = code.hold(i64.shiftRight(exponents, 1));
  const second = i64.subtract(exponents, first);
  return multiply(multiply(series, i64.shiftLeft(first, 52)), i64.shiftLeft(second, 52));
}

export function cosh(code: FunctionBuilder, x: Code): Code {
  const half = code.hold(exp(code, abs(x), { halved: true }));
  return add(half, divide(0.25, half));
}

export function sinh(code: FunctionBuilder, x: Code): Code {
  const size = code.hold(abs(x));
  const half = code.hold(exp(code, size, { halved: true }));
  const far = subtract(half, divide(0.25, half));
  return or(select(less(size, 1), oddSeries(code, size, HYPERBOLIC_SINE), far), signBit(x));
}

export function tanh(code: FunctionBuilder, x: Code): Code {
  const size = code.hold(abs(x));
  const sine = code.hold(oddSeries(code, size, HYPERBOLIC_SINE));
  const near = divide(sine, sqrt(add(multiply(sine, sine), 1)));
  const far = subtract(1, divide(2, add(exp(code, add(size, size)), 1)));
  return or(select(less(size, 1), near, far), signBit(x));
}

/** The same approximation as the runtime's `erf`. */
export function erf(code: FunctionBuilder, x: Code): Code {
  const size = code.hold(atMost(abs(x), ERF_LIMIT));
  const square = code.hold(multiply(size, size));
  const near = multiply(size, polynomial(code, square, ERF_NEAR));
  const mapped = code.hold(divide(subtract(size, 3), add(size, 3)));
  const far = subtract(1, multiply(exp(code, negate(square)), polynomial(code, mapped, ERF_FAR)));
  return or(select(less(size, 1), near, far), signBit(x));
}
