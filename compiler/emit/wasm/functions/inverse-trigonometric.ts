import type { Code } from "../code.ts";
import type { FunctionBuilder } from "../function-builder.ts";
import {
  abs,
  add,
  and,
  andNot,
  divide,
  equal,
  less,
  multiply,
  or,
  select,
  signBit,
  sqrt,
  subtract,
  vector,
} from "../vector.ts";
import { polynomial } from "./arithmetic.ts";
import { ARCTANGENT } from "./coefficients.ts";

/** What π/4 loses in rounding. */
const EIGHTH_TURN_LOW = 3.061616997868383e-17;

/** The angle of (x, y) for x, y ≥ 0, from their order and the ratio of the smaller to the larger. */
function firstQuadrant(code: FunctionBuilder, ratio: Code, isSteep: Code): Code {
  // atan(t) = π/4 + atan((t - 1) / (t + 1))
  const isWide = code.hold(less(Math.SQRT2 - 1, ratio));
  const r = code.hold(select(isWide, divide(subtract(ratio, 1), add(ratio, 1)), ratio));
  const square = code.hold(multiply(r, r));
  const tail = multiply(multiply(polynomial(code, square, ARCTANGENT), square), r);
  const small = add(add(tail, and(isWide, EIGHTH_TURN_LOW)), r);
  const angle = code.hold(add(small, and(isWide, Math.PI / 4)));
  return select(isSteep, subtract(Math.PI / 2, angle), angle);
}

export function atan2(code: FunctionBuilder, y: Code, x: Code): Code {
  const rise = code.hold(abs(y));
  const run = code.hold(abs(x));
  const isSteep = code.hold(less(run, rise));
  const quotient = divide(select(isSteep, run, rise), select(isSteep, rise, run));
  // ∞/∞ counts as 1, and 0/0 as 0.
  const ratio = code.hold(select(equal(rise, run), andNot(1, equal(run, 0)), quotient));
  const angle = code.hold(firstQuadrant(code, ratio, isSteep));
  const pointsLeft = less(or(signBit(x), 1), 0);
  return or(select(pointsLeft, subtract(Math.PI, angle), angle), signBit(y));
}

export function atan(code: FunctionBuilder, x: Code): Code {
  return atan2(code, x, vector(1));
}

/** √(1 - x²), without cancellation near ±1. */
function otherLeg(code: FunctionBuilder, x: Code): Code {
  return code.hold(sqrt(multiply(subtract(1, x), add(1, x))));
}

export function asin(code: FunctionBuilder, x: Code): Code {
  return atan2(code, x, otherLeg(code, x));
}

export function acos(code: FunctionBuilder, x: Code): Code {
  return atan2(code, otherLeg(code, x), x);
}
