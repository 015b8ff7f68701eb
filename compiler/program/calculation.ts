/** Scalars as functions that the runtime can call. Each remembers its scalar, to be printed. */
import type { Calculation, Numbers, PointFunction } from "../../runtime/description.ts";
import { evaluator } from "../symbolic/evaluate.ts";
import type { Scalar } from "../symbolic/graph.ts";
import type { Terminal } from "../symbolic/terminal.ts";

const origins = new WeakMap<object, Scalar>();

export function originOf(made: object): Scalar | undefined {
  return origins.get(made);
}

function numberOf(terminal: Terminal, numbers: Numbers): number {
  return terminal.kind === "number" ? (numbers[terminal.name] ?? Number.NaN) : 0;
}

export function calculation(scalar: Scalar): Calculation {
  if (scalar.kind === "constant") return scalar.value;
  const evaluate = evaluator(scalar);
  const made = (numbers: Numbers): number => evaluate((terminal) => numberOf(terminal, numbers));
  origins.set(made, scalar);
  return made;
}

export function pointFunction(scalar: Scalar): PointFunction {
  const evaluate = evaluator(scalar);
  const point = new Float64Array(3);
  let current: Numbers = {};
  const lookup = (terminal: Terminal): number =>
    terminal.kind === "coordinate" ? point[terminal.axis] : numberOf(terminal, current);
  const made = (numbers: Numbers, x: number, y: number, z: number): number => {
    current = numbers;
    point[0] = x;
    point[1] = y;
    point[2] = z;
    return evaluate(lookup);
  };
  origins.set(made, scalar);
  return made;
}
