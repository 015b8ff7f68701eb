/** The operators on numbers, and their partial derivatives. The compiler's own are not used. */
import { erf } from "../../../runtime/special-functions.ts";
import type { Operator } from "../../symbolic/operators.ts";

/** Given the operands and the result. */
type Slope = (a: number, b: number, f: number) => number;

/** The value, then the slope by each operand; a missing slope is zero. */
export type Rule = readonly [(a: number, b: number) => number, Slope?, Slope?];

/** These hand on one of their operands, with its derivatives. */
export type Choice = "select" | "min" | "max";

export const RULES: Readonly<Record<Exclude<Operator, Choice>, Rule>> = {
  add: [(a, b) => a + b, () => 1, () => 1],
  subtract: [(a, b) => a - b, () => 1, () => -1],
  multiply: [(a, b) => a * b, (_, b) => b, (a) => a],
  divide: [(a, b) => a / b, (_, b) => 1 / b, (a, b) => -a / (b * b)],
  power: [
    (a, b) => a ** b,
    (a, b) => (b === 0 ? 0 : b * a ** (b - 1)),
    (a, _, f) => (f === 0 ? 0 : f * Math.log(Math.abs(a))),
  ],
  atan2: [Math.atan2, (a, b) => b / (a * a + b * b), (a, b) => -a / (a * a + b * b)],
  negate: [(a) => -a, () => -1],
  abs: [Math.abs, Math.sign],
  sign: [Math.sign],
  floor: [Math.floor],
  sqrt: [Math.sqrt, (a) => 1 / (2 * Math.sqrt(a))],
  exp: [Math.exp, Math.exp],
  ln: [Math.log, (a) => 1 / a],
  sin: [Math.sin, Math.cos],
  cos: [Math.cos, (a) => -Math.sin(a)],
  tan: [Math.tan, (a) => Math.cos(a) ** -2],
  asin: [Math.asin, (a) => (1 - a * a) ** -0.5],
  acos: [Math.acos, (a) => -((1 - a * a) ** -0.5)],
  atan: [Math.atan, (a) => 1 / (1 + a * a)],
  sinh: [Math.sinh, Math.cosh],
  cosh: [Math.cosh, Math.sinh],
  tanh: [Math.tanh, (a) => Math.cosh(a) ** -2],
  erf: [erf, (a) => (2 * Math.exp(-a * a)) / Math.sqrt(Math.PI)],
  less: [(a, b) => Number(a < b)],
  lessEqual: [(a, b) => Number(a <= b)],
  equal: [(a, b) => Number(a === b)],
  and: [(a, b) => Number(a !== 0 && b !== 0)],
  or: [(a, b) => Number(a !== 0 || b !== 0)],
  not: [(a) => Number(a === 0)],
};

export function isChoice(operator: Operator): operator is Choice {
  return operator === "select" || operator === "min" || operator === "max";
}

/** Which operand is handed on. At a tie it is the second; NaN wins over any number. */
export function chosenOperand(operator: Choice, a: number, b: number): number {
  if (operator === "select") return a !== 0 ? 1 : 2;
  return Number.isNaN(a) || (operator === "min" ? a < b : a > b) ? 0 : 1;
}
