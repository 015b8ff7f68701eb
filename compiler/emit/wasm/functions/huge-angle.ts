/** Reduces an angle of any size, after Payne and Hanek: whole turns are dropped term by term. */
import { type Code, INTEGER, VECTOR } from "../code.ts";
import type { FunctionBuilder } from "../function-builder.ts";
import { assign, call, choose, doWhile, f64, i32, increase, integer } from "../instructions.ts";
import { abs, add, anyLane, less, multiply, nearest, splat, subtract, vector } from "../vector.ts";
import { exactSum, leadingBits, ROUNDER } from "./arithmetic.ts";

/** x = quadrant π/2 + angle, up to whole turns. The quadrant stands in the two lowest bits. */
export interface Reduced {
  readonly angle: Code;
  readonly quadrant: Code;
}

/** The first 1,200 bits of 2/π, read in digits of 24 bits. */
const TWO_OVER_PI =
  "a2f9836e4e441529fc2757d1f534ddc0db6295993c439041fe5163abdebbc561b7246e3a424d" +
  "d2e006492eea09d1921cfe1deb1cb129a73ee88235f52ebb4484e99c7026b45f7e413991d639" +
  "835339f49c845f8bbdf9283b1ff897ffde05980fef2f118b5a0a6d1f6d367ecf27cb09b74f46" +
  "3f669e5fea2d7527bac7ebe5f17b3d0739f78a5292ea6bfb5fb11f8d5d0856033046fc7b";
const DIGIT_COUNT = 50;
/** No double comes closer than 2^-62 quarter turns to a whole one, so smaller terms are lost. */
const NEGLIGIBLE = 2 ** -120;

function digitAt(position: Code): Code {
  let digit = integer(0);
  for (let index = 0; index < DIGIT_COUNT; index++) {
    const value = Number.parseInt(TWO_OVER_PI.slice(6 * index, 6 * index + 6), 16);
    digit = choose(i32.equal(position, index), integer(value), digit);
  }
  return splat(f64.fromInteger(digit));
}

function buildReduction(code: FunctionBuilder): void {
  const x = code.parameters[0].get;
  // Each half of x times a digit is exact, and so is that product modulo 4.
  const upper = code.temporary(VECTOR, leadingBits(x, 26));
  const lower = code.temporary(VECTOR, subtract(x, upper.get));
  const [whole, high, low] = [0, 0, 0].map((zero) => code.temporary(VECTOR, vector(zero)));
  const position = code.temporary(INTEGER, integer(0));

  const addTerm = (term: Code): void => {
    const wrapped = code.hold(subtract(term, multiply(nearest(multiply(term, 0.25)), 4)));
    const sum = exactSum(code, high.get, wrapped);
    const carry = code.hold(nearest(sum.high));
    code.emit(assign(whole, add(whole.get, carry)));
    const fraction = code.hold(subtract(sum.high, carry));
    const balanced = exactSum(code, fraction, code.hold(add(low.get, sum.low)));
    code.emit([assign(high, balanced.high), assign(low, balanced.low)]);
  };
  const step = code.capture(() => {
    const digit = code.hold(digitAt(position.get));
    for (const half of [upper, lower]) {
      code.emit(assign(half, multiply(half.get, 2 ** -24)));
      addTerm(code.hold(multiply(half.get, digit)));
    }
    code.emit(increase(position, 1));
  });
  const matters = anyLane(less(NEGLIGIBLE, abs(upper.get)));
  code.emit(doWhile(step, i32.and(i32.less(position.get, DIGIT_COUNT), matters)));
  code.emit([multiply(high.get, Math.PI / 2), add(whole.get, ROUNDER)]);
}

export function reduceHugeAngle(code: FunctionBuilder, x: Code): Reduced {
  const signature = { parameters: [VECTOR], results: [VECTOR, VECTOR] } as const;
  code.emit(call(code.module.define("reduceHugeAngle", signature, buildReduction), [x]));
  const quadrant = code.holdTop();
  return { quadrant, angle: code.holdTop() };
}
