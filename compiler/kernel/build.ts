/** Shorthands for building the IR. */
import type { Operator } from "../symbolic/operators.ts";
import type { Entry, Index, Statement, Value } from "./ir.ts";

export type Stride = Index["terms"][number];

export function entry(array: string, offset: number, terms: readonly Stride[] = []): Entry {
  return { kind: "entry", array, index: { offset, terms } };
}

export function literal(value: number): Value {
  return { kind: "constant", value };
}

export function variable(name: string): Value {
  return { kind: "variable", name };
}

export function operate(operator: Operator, ...operands: readonly Value[]): Value {
  return { kind: "operation", operator, operands };
}

export function product(a: Value, b: Value): Value {
  return a.kind === "constant" && a.value === 1 ? b : operate("multiply", a, b);
}

export function total(terms: readonly Value[]): Value {
  if (terms.length === 0) return literal(0);
  return terms.reduce((partial, term) => operate("add", partial, term));
}

export function comment(text: string): Statement {
  return { kind: "comment", text };
}

export function store(target: Entry, value: Value): Statement {
  return { kind: "store", target, value };
}

/** A single pass needs no loop; the body must then not use the counter. */
export function repeated(counter: string, count: number, body: readonly Statement[]): Statement[] {
  return count > 1 ? [loop(counter, count, body)] : [...body];
}

export function loop(counter: string, count: number, body: readonly Statement[]): Statement {
  return { kind: "loop", counter, count, body };
}
