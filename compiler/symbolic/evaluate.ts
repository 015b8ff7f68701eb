/** The operators on plain numbers. A truth value is 1 or 0. */
import { erf } from "../../runtime/special-functions.ts";
import { postorder, type Scalar } from "./graph.ts";
import type { Operator } from "./operators.ts";
import type { Terminal } from "./terminal.ts";

export const NUMERIC: Readonly<Record<Operator, (a: number, b: number, c: number) => number>> = {
  negate: (a) => -a,
  abs: Math.abs,
  sign: Math.sign,
  floor: Math.floor,
  sqrt: Math.sqrt,
  exp: Math.exp,
  ln: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  erf,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  power: (a, b) => a ** b,
  atan2: Math.atan2,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  less: (a, b) => Number(a < b),
  lessEqual: (a, b) => Number(a <= b),
  equal: (a, b) => Number(a === b),
  and: (a, b) => Number(a !== 0 && b !== 0),
  or: (a, b) => Number(a !== 0 || b !== 0),
  not: (a) => Number(a === 0),
  select: (a, b, c) => (a !== 0 ? b : c),
};

export type Lookup = (terminal: Terminal) => number;

/** Prepares a scalar for being evaluated many times. */
export function evaluator(root: Scalar): (lookup: Lookup) => number {
  const order = postorder([root]);
  const positions = new Map(order.map((node, position) => [node, position]));
  const values = new Float64Array(order.length);
  const steps = order.map((node): ((lookup: Lookup) => number) => {
    if (node.kind === "constant") return () => node.value;
    if (node.kind === "terminal") return (lookup) => lookup(node.terminal);
    const [a, b = 0, c = 0] = node.operands.map((operand) => positions.get(operand) ?? 0);
    const apply = NUMERIC[node.operator];
    return () => apply(values[a], values[b], values[c]);
  });
  return (lookup: Lookup): number => {
    for (let index = 0; index < steps.length; index++) values[index] = steps[index](lookup);
    return values[steps.length - 1];
  };
}

export function evaluate(root: Scalar, lookup: Lookup): number {
  return evaluator(root)(lookup);
}
