/** The logarithm, and the power that is made from it. */
import type { Code } from "../code.ts";
import type { FunctionBuilder } from "../function-builder.ts";
import {
  abs,
  add,
  and,
  andNot,
  divide,
  equal,
  floor,
  i64,
  less,
  multiply,
  or,
  select,
  signBit,
  subtract,
} from "../vector.ts";
import { type Extended, exactSum, leadingBits, polynomial } from "./arithmetic.ts";
import { LN2_HIGH, LN2_LOW, LOGARITHM, LOGARITHM_TAIL } from "./coefficients.ts";
import { EXPONENT_LIMIT, exp } from "./exponential.ts";

const SMALLEST_NORMAL = 2 ** -1022;
/** 2/3 as a sum, whose first part has 16 bits. */
const TWO_THIRDS_HIGH = 0.666656494140625;
const TWO_THIRDS_LOW = 1.0172526041666666e-5;

/** For positive finite x: x = 2^exponent (1 + f), with 1 + f between √½ and √2. */
function decompose(code: FunctionBuilder, x: Code): { exponent: Code; f: Code } {
  const isSubnormal = code.hold(less(x, SMALLEST_NORMAL));
  const normal = code.hold(select(isSubnormal, multiply(x, 2 ** 54), x));
  const carried = i64.add(i64.subtract(normal, Math.SQRT1_2), 1);
  const biased = code.hold(i64.shiftRight(carried, 52));
  const mantissa = i64.add(i64.subtract(normal, i64.shiftLeft(biased, 52)), 1);
  const exponent = subtract(subtract(or(biased, 2 ** 52), 2 ** 52 + 1023), and(isSubnormal, 54));
  return { exponent: code.hold(exponent), f: code.hold(subtract(mantissa, 1)) };
}

/** `logarithm` where x is positive and finite, and what IEEE 754 asks for elsewhere. */
function withSpecialCases(x: Code, logarithm: Code): Code {
  const special = or(select(equal(x, 0), -Infinity, x), less(x, 0));
  return select(and(less(0, x), less(x, Infinity)), logarithm, special);
}

/** ln(1 + f) = 2 atanh(s) with s = f / (2 + f), and 2s = f - s f. */
export function ln(code: FunctionBuilder, x: Code): Code {
  const { exponent, f } = decompose(code, x);
  const s = code.hold(divide(f, add(f, 2)));
  const square = code.hold(multiply(s, s));
  const shortfall = multiply(s, subtract(f, multiply(polynomial(code, square, LOGARITHM), square)));
  const small = subtract(f, subtract(shortfall, multiply(exponent, LN2_LOW)));
  return withSpecialCases(x, add(multiply(exponent, LN2_HIGH), small));
}

/**
 * ln x to about 64 bits. With h the first 12 bits of s, atanh(s) = atanh(h) + atanh(d) for
 * d = (s - h) / (1 - s h): the leading terms in h are exact, and d is small.
 */
function extendedLn(code: FunctionBuilder, x: Code): Extended {
  const { exponent, f } = decompose(code, x);
  const h = code.hold(leadingBits(divide(f, add(f, 2)), 12));
  const twice = code.hold(add(h, h));
  const fHigh = code.hold(leadingBits(f, 26));
  const excess = subtract(subtract(f, twice), multiply(h, fHigh));
  const numerator = subtract(excess, multiply(h, subtract(f, fHigh)));
  const d = code.hold(divide(numerator, subtract(add(f, 2), multiply(f, h))));

  const square = code.hold(multiply(h, h));
  const cube = code.hold(multiply(square, h));
  const series = multiply(polynomial(code, square, LOGARITHM_TAIL), square);
  const tailOfH = multiply(cube, add(series, TWO_THIRDS_LOW));
  const tailOfD = multiply(d, add(multiply(multiply(d, d), 2 / 3), 2));
  const tail = add(add(tailOfH, tailOfD), multiply(exponent, LN2_LOW));

  const first = exactSum(code, code.hold(multiply(exponent, LN2_HIGH)), twice);
  const second = exactSum(code, first.high, code.hold(multiply(cube, TWO_THIRDS_HIGH)));
  return exactSum(code, second.high, code.hold(add(add(first.low, second.low), tail)));
}

/** exp(y ln x) for x ≥ 0. The product is split, as exp magnifies its error by up to 709. */
function positivePower(code: FunctionBuilder, x: Code, y: Code): Code {
  const logarithm = extendedLn(code, x);
  const lnHigh = code.hold(leadingBits(logarithm.high, 26));
  const lnLow = add(subtract(logarithm.high, lnHigh), logarithm.low);
  const yHigh = code.hold(leadingBits(y, 26));
  const low = add(multiply(subtract(y, yHigh), lnHigh), multiply(y, lnLow));

  const rough = code.hold(multiply(y, withSpecialCases(x, logarithm.high)));
  const isInRange = code.hold(less(abs(rough), EXPONENT_LIMIT - 1));
  const high = select(isInRange, multiply(yHigh, lnHigh), rough);
  return exp(code, high, { correction: and(isInRange, low) });
}

/** As `Math.pow`: a finite negative base needs a whole exponent, and x^0 is always 1. */
export function power(code: FunctionBuilder, x: Code, y: Code): Code {
  const size = positivePower(code, code.hold(abs(x)), y);
  const isWhole = code.hold(equal(floor(y), y));
  const half = code.hold(multiply(y, 0.5));
  const isOdd = andNot(isWhole, equal(floor(half), half));
  const isUndefined = andNot(and(less(x, 0), less(-Infinity, x)), isWhole);
  return select(equal(y, 0), 1, or(or(size, and(isOdd, signBit(x))), isUndefined));
}
