/** Short ways to write kernel IR, and to run it on values. */
import { emitKernel } from "../../../compiler/emit/kernel.ts";
import type { Entry, KernelIr, Statement, Value } from "../../../compiler/kernel/ir.ts";
import type { Operator } from "../../../compiler/symbolic/operators.ts";
import { type Backend, bindKernel } from "../../../runtime/assembly/driver/index.ts";
import type { KernelInput, KernelLayout } from "../../../runtime/kernel.ts";
import { Heap } from "../../../runtime/platform/heap.ts";

type Operand = Value | number | string;

export function value(operand: Operand): Value {
  if (typeof operand === "number") return { kind: "constant", value: operand };
  return typeof operand === "string" ? { kind: "variable", name: operand } : operand;
}

export function apply(operator: Operator, ...operands: Operand[]): Value {
  return { kind: "operation", operator, operands: operands.map(value) };
}

export function entry(array: string, offset = 0, strides: Record<string, number> = {}): Entry {
  const terms = Object.entries(strides).map(([counter, stride]) => ({ counter, stride }));
  return { kind: "entry", array, index: { offset, terms } };
}

export function define(name: string, operand: Operand, mutable = false): Statement {
  return { kind: "define", name, value: value(operand), mutable };
}

export function accumulate(name: string, operand: Operand): Statement {
  return { kind: "accumulate", name, value: value(operand) };
}

export function store(target: Entry, operand: Operand): Statement {
  return { kind: "store", target, value: value(operand) };
}

export function loop(counter: string, count: number, body: Statement[]): Statement {
  return { kind: "loop", counter, count, body };
}

export function input(name: string, count: number, width = 1, optional = false): KernelInput {
  return { name, count, width, optional, source: { kind: "coordinates", side: 0 } };
}

export function kernelIr(
  layout: Partial<KernelLayout>,
  body: Statement[],
  scratch: KernelIr["scratch"] = [],
): KernelIr {
  const defaults: KernelLayout = {
    name: "example",
    result: "values",
    entity: "triangle",
    sides: ["triangle"],
    inputs: [],
    numbers: [],
    tables: { size: 0, points: [] },
    outputSize: 1,
    blocks: [],
  };
  return { layout: { ...defaults, ...layout }, description: [], scratch, body };
}

export const heap = new Heap();

/** Runs a kernel of "values" whose inputs hold one number each: `columns` is `[input][entity]`. */
export function runOnColumns(ir: KernelIr, columns: number[][], backend: Backend = "wasm") {
  const entityCount = columns[0].length;
  const rows = heap.copyInt32(columns[0].map((_, entity) => entity));
  const gathers = columns.map((column) => ({
    rows,
    table: rows,
    values: heap.copyFloat64(column),
  }));
  const values = heap.float64(entityCount * ir.layout.outputSize);
  const none = heap.float64(0);
  const batch = { entityCount, numbers: none, tables: none, gathers, scatters: [], values };
  const bound = bindKernel(emitKernel(ir), batch, { heap, backend });
  bound.run();
  bound.release();
  return [...values];
}

/** Numbers in [0, 1) from Park and Miller's generator. */
export function seededRandom(seed: number): () => number {
  let state = (seed * 1_000_003 + 12_345) % 2_147_483_647;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}
