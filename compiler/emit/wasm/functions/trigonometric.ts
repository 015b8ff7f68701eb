import { type Code, VECTOR } from "../code.ts";
import type { FunctionBuilder } from "../function-builder.ts";
import { assign, when } from "../instructions.ts";
import {
  abs,
  add,
  and,
  anyLane,
  bitPattern,
  divide,
  i64,
  less,
  multiply,
  select,
  signBit,
  subtract,
  xor,
} from "../vector.ts";
import { oddSeries, polynomial, ROUNDER } from "./arithmetic.ts";
import { COSINE, SINE } from "./coefficients.ts";
import { type Reduced, reduceHugeAngle } from "./huge-angle.ts";

/** π/2 as a sum. The first two parts have 37 bits, so their products with k < 2^16 are exact. */
const QUARTER_TURN = [1.5707963267923333, 2.5633441515839558e-12, 1.0562999066987428e-23];
const HUGE_ANGLE = 100_000;

/** Cody and Waite's reduction, and a slow one for the lanes where that is not exact. */
function reduce(code: FunctionBuilder, x: Code): Reduced {
  const quadrant = code.temporary(VECTOR, add(multiply(x, 2 / Math.PI), ROUNDER));
  const k = code.hold(subtract(quadrant.get, ROUNDER));
  const remainder = QUARTER_TURN.reduce((rest, part) => subtract(rest, multiply(k, part)), x);
  const angle = code.temporary(VECTOR, remainder);
  const isHuge = less(HUGE_ANGLE, abs(x));
  const slowPath = code.capture(() => {
    const exact = reduceHugeAngle(code, x);
    code.emit(assign(angle, select(isHuge, exact.angle, angle.get)));
    code.emit(assign(quadrant, select(isHuge, exact.quadrant, quadrant.get)));
  });
  code.emit(when(anyLane(isHuge), slowPath));
  return { angle: angle.get, quadrant: quadrant.get };
}

/** The sine and the cosine. */
export function sineAndCosine(code: FunctionBuilder, x: Code): [Code, Code] {
  const { angle, quadrant } = reduce(code, x);
  const sine = code.hold(oddSeries(code, angle, SINE));
  const square = code.hold(multiply(angle, angle));
  const series = subtract(multiply(polynomial(code, square, COSINE), square), 0.5);
  const cosine = code.hold(add(multiply(series, square), 1));

  // An odd quadrant swaps the two. The sine is negative in quadrants 2 and 3, the cosine in 1 and 2.
  const swap = code.hold(and(xor(sine, cosine), i64.negate(and(quadrant, bitPattern(1)))));
  const sineSign = code.hold(signBit(i64.shiftLeft(quadrant, 62)));
  const cosineSign = xor(sineSign, i64.shiftLeft(quadrant, 63));
  return [xor(xor(sine, swap), sineSign), xor(xor(cosine, swap), cosineSign)];
}

export function tan(code: FunctionBuilder, x: Code): Code {
  const [sine, cosine] = sineAndCosine(code, x);
  return divide(sine, cosine);
}
