/** Seeded random kernels with batches for them, in arithmetic that both backends round alike. */
import type { Entry, KernelIr, Statement, Value } from "../../../compiler/kernel/ir.ts";
import type { Batch, KernelLayout, OutputBlock } from "../../../runtime/kernel.ts";
import type { Heap } from "../../../runtime/platform/heap.ts";
import {
  accumulate,
  apply,
  define,
  entry,
  input,
  kernelIr,
  loop,
  seededRandom,
  store,
  value,
} from "./ir-builders.ts";

const SHARED_SIZE = 40;
const WORK_SIZE = 30;
/** Few dofs, so that neighbouring entities often meet at one. */
const DOF_COUNT = 7;
const ROW_COUNT = 5;

interface Scope {
  readonly variables: string[];
  readonly mutables: string[];
  readonly counters: { name: string; count: number }[];
}

export class RandomKernel {
  readonly ir: KernelIr;
  private readonly random: () => number;
  private readonly sizes: Record<string, number>;

  constructor(seed: number) {
    this.random = seededRandom(seed);
    const layout = this.layout();
    const { outputSize, inputs } = layout;
    this.sizes = { numbers: SHARED_SIZE, tables: SHARED_SIZE, work: WORK_SIZE, output: outputSize };
    for (const { name, count, width } of inputs) this.sizes[name] = count * width;
    const start = [
      loop("i", WORK_SIZE, [store(entry("work", 0, { i: 1 }), entry("tables", 3, { i: 1 }))]),
      define("running", entry(inputs[0].name), true),
      loop("i", outputSize, [
        accumulate("running", 0.25),
        store(entry("output", 0, { i: 1 }), "running"),
      ]),
    ];
    const body = this.statements({ variables: [], mutables: [], counters: [] });
    this.ir = kernelIr(layout, [...start, ...body], [{ name: "work", size: WORK_SIZE }]);
  }

  batch(heap: Heap, entityCount: number): Batch {
    const { inputs, blocks, outputSize } = this.ir.layout;
    const numbers = (count: number) => new Float64Array(count).map(() => 4 * this.random() - 2);
    const reals = (count: number) => heap.copyFloat64(numbers(count));
    const indices = (count: number, limit: number, optional = false) =>
      heap.copyInt32(
        Array.from({ length: count }, () => this.integer(optional ? -1 : 0, limit - 1)),
      );
    const rows = () => indices(entityCount, ROW_COUNT);
    const target = heap.float64(DOF_COUNT * DOF_COUNT);
    return {
      entityCount,
      numbers: reals(SHARED_SIZE),
      tables: reals(SHARED_SIZE),
      gathers: inputs.map(({ count, width, optional }) => ({
        rows: rows(),
        table: indices(ROW_COUNT * count, DOF_COUNT, optional),
        values: reals(DOF_COUNT * width),
      })),
      scatters: blocks.map((block) => ({
        rows: rows(),
        table: indices(ROW_COUNT * block.rows, DOF_COUNT, block.optional),
        target,
        starts: indices(DOF_COUNT, DOF_COUNT * (DOF_COUNT - 1)),
        places: indices(entityCount * block.rows * block.columns, DOF_COUNT, block.optional),
      })),
      // One entity more than is written, to catch a stray second lane.
      values: heap.float64((entityCount + 1) * outputSize),
    };
  }

  private integer(lowest: number, highest: number): number {
    return lowest + Math.floor(this.random() * (highest - lowest + 1));
  }

  private pick<Item>(items: readonly Item[]): Item {
    return items[this.integer(0, items.length - 1)];
  }

  private layout(): Pick<KernelLayout, "result" | "inputs" | "blocks" | "outputSize"> {
    const result = this.pick(["values", "vector", "matrix"] as const);
    const size = () => this.pick([1, 2, 3, 6, 10, 35]);
    const inputs = Array.from({ length: this.integer(1, 3) }, (_, index) =>
      input(`input${index}`, size(), this.integer(1, 5), this.random() < 0.3),
    );
    if (result === "values") return { result, inputs, blocks: [], outputSize: size() };
    const blocks = Array.from({ length: this.integer(1, 3) }, (): OutputBlock => {
      const [rows, columns] = [size(), result === "matrix" ? size() : 1];
      const [rowStride, columnStride] = this.pick([
        [columns, 1],
        [1, rows],
      ]);
      const test = { field: "u", part: 0, side: 0 };
      const offset = this.integer(0, 4);
      return {
        test,
        rows,
        columns,
        offset,
        rowStride,
        columnStride,
        optional: this.random() < 0.3,
      };
    });
    const outputSize = Math.max(
      ...blocks.map((block) => block.offset + block.rows * block.columns),
    );
    return { result, inputs, blocks, outputSize };
  }

  private entry(array: string, scope: Scope): Entry {
    const strides: Record<string, number> = {};
    let [lowest, highest] = [0, this.sizes[array] - 1];
    for (const { name, count } of scope.counters) {
      const stride = this.integer(-2, 3);
      const reach = stride * (count - 1);
      if (Math.abs(reach) > highest - lowest) continue;
      strides[name] = stride;
      if (reach < 0) lowest -= reach;
      else highest -= reach;
    }
    return entry(array, this.integer(lowest, highest), strides);
  }

  private condition(scope: Scope, depth: number): Value {
    const operator = this.pick(["less", "lessEqual", "equal", "and", "or", "not"] as const);
    if (depth > 0 && operator === "not") return apply("not", this.condition(scope, depth - 1));
    if (depth > 0 && (operator === "and" || operator === "or")) {
      return apply(operator, this.condition(scope, depth - 1), this.condition(scope, depth - 1));
    }
    const comparison = this.pick(["less", "lessEqual", "equal"] as const);
    return apply(comparison, this.value(scope, depth - 1), this.value(scope, depth - 1));
  }

  private value(scope: Scope, depth: number): Value {
    const operand = () => this.value(scope, depth - 1);
    const kind = this.integer(0, depth > 0 ? 9 : 3);
    if (kind === 0) return value(this.pick([1, -1, 0.5, -2.75, 1e-7]));
    if (kind === 1 && scope.variables.length > 0) return value(this.pick(scope.variables));
    if (kind <= 3) return this.entry(this.pick(Object.keys(this.sizes)), scope);
    if (kind === 4) return apply(this.pick(["negate", "abs", "sign", "floor"] as const), operand());
    if (kind === 5) return apply("select", this.condition(scope, depth - 1), operand(), operand());
    if (kind === 6) return apply("divide", operand(), apply("add", apply("abs", operand()), 1));
    const operator = this.pick(["add", "subtract", "multiply", "min", "max"] as const);
    return apply(operator, operand(), operand());
  }

  private statements(outer: Scope): Statement[] {
    const scope = structuredClone(outer);
    return Array.from({ length: this.integer(2, 8) }, () => this.statement(scope));
  }

  private statement(scope: Scope): Statement {
    const kind = this.integer(0, 6);
    if (kind === 0 && scope.counters.length < 3) {
      const counter = { name: `counter${scope.counters.length}`, count: this.integer(1, 4) };
      const body = this.statements({ ...scope, counters: [...scope.counters, counter] });
      return loop(counter.name, counter.count, body);
    }
    const result = this.value(scope, 3);
    if (kind === 1 && scope.mutables.length > 0)
      return accumulate(this.pick(scope.mutables), result);
    if (kind <= 3) {
      const name = `value${scope.variables.length}`;
      scope.variables.push(name);
      if (kind === 3) scope.mutables.push(name);
      return define(name, result, kind === 3);
    }
    const target = this.entry(this.pick(["output", "output", "work"]), scope);
    return store(
      target,
      kind === 4 ? result : apply(this.pick(["add", "subtract"] as const), target, result),
    );
  }
}
