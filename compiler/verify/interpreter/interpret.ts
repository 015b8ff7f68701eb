/*
 * The oracle for both printers. It evaluates an integrand in physical space, point by point and
 * with each test function in turn; dual numbers give the Jacobian. It uses neither the lowering
 * nor the symbolic Gateaux derivative, and optimises nothing.
 */
import { quadrature } from "../../../runtime/element/index.ts";
import { groupBy } from "../../group-by.ts";
import { isTest } from "../../symbolic/analysis/linearity.ts";
import { type Leaf, leavesOf, type Scalar } from "../../symbolic/graph.ts";
import { range } from "../basis/geometry.ts";
import { type Block, Blocks } from "./blocks.ts";
import { DualEvaluator } from "./dual.ts";
import { type Entity, functionsKey, type Point, pointsOf, type State } from "./entity.ts";
import { type Contribution, EntityPoint } from "./point.ts";

export interface Integrand {
  /** A point stands for the rule that has that one alone. */
  readonly rule: number | "vertex" | "sample" | Point;
  readonly integrand: Scalar;
}

export interface Task {
  /** A "sample" has one term for each component; other kinds add their terms up. */
  readonly kind: "sample" | "number" | "vector" | "matrix";
  readonly terms: readonly Integrand[];
  /** Each terminal's index among the entity's views. */
  readonly sideOf: ReadonlyMap<Scalar, number>;
  /** For a matrix, whether to differentiate by a field's terminal. */
  readonly varies: (node: Leaf) => boolean;
}

interface Use extends Omit<Contribution, "element"> {
  readonly node: Leaf;
  /** The node's index in its list. */
  readonly index: number;
}

class TermInterpreter {
  readonly dual: DualEvaluator;
  readonly order: number;
  private readonly task: Task;
  private readonly data: readonly Leaf[];
  private readonly tests: readonly Leaf[];
  private readonly variables: readonly Leaf[];

  constructor(task: Task, integrand: Scalar) {
    const leaves = leavesOf([integrand]);
    this.task = task;
    this.tests = leaves.filter(({ terminal }) => isTest(terminal));
    this.data = leaves.filter(({ terminal }) => !isTest(terminal));
    this.variables = task.kind === "matrix" ? this.data.filter(task.varies) : [];
    this.dual = new DualEvaluator(integrand, this.variables, isTest);
    this.order = Math.max(
      0,
      ...leaves.map(({ terminal }) => (terminal.kind === "function" ? terminal.axes.length : 0)),
    );
  }

  moveTo(point: EntityPoint): void {
    for (const node of this.data) {
      this.dual.set(node, ...point.valueOf(node.terminal, this.task.sideOf.get(node) ?? 0));
    }
    this.dual.runEarly();
  }

  /** Adds the point's share to the row of each test function. */
  addTested(point: EntityPoint, weight: number, result: Blocks): void {
    const trials = this.uses(point, this.variables);
    const tests = this.uses(point, this.tests);
    for (const alike of groupBy(tests, ({ functions }) => functionsKey(functions))) {
      const [{ functions: test, values }] = alike;
      const rows = values.length;
      const blocks =
        this.task.kind === "vector"
          ? [result.at({ test, rows, columns: 1 })]
          : trials.map((use) =>
              result.at({ test, trial: use.functions, rows, columns: use.values.length }),
            );
      for (const node of this.tests) this.dual.set(node, 0, 0);
      for (const row of range(rows)) {
        for (const use of alike) this.dual.set(use.node, use.values[row], use.size);
        this.dual.runLate();
        if (this.task.kind === "vector") this.addValue(blocks[0], row, weight);
        else this.addSlopes(blocks, trials, row, weight);
      }
    }
  }

  addValue(block: Block, row: number, weight: number): void {
    block.values[row] += weight * this.dual.value;
    block.size += (weight * this.dual.size) / block.rows;
  }

  private addSlopes(blocks: Block[], trials: readonly Use[], row: number, weight: number): void {
    // Where the residual is not finite, it has no derivative.
    const factor = Number.isFinite(this.dual.value) ? weight : Number.NaN;
    for (const [position, { index, values, size }] of trials.entries()) {
      const block = blocks[position];
      const slope = factor * this.dual.slope(index);
      for (let column = 0; column < values.length; column++) {
        block.values[row * values.length + column] += slope * values[column];
      }
      block.size += (weight * this.dual.slopeSize(index) * size) / block.rows;
    }
  }

  private uses(point: EntityPoint, nodes: readonly Leaf[]): Use[] {
    return nodes.flatMap((node, index) => {
      if (node.terminal.kind !== "function") return [];
      const parts = point.contributions(node.terminal, this.task.sideOf.get(node) ?? 0);
      return parts.map(({ functions, values, size }) => ({ functions, values, size, node, index }));
    });
  }
}

/** Adds the task's vector, matrix or values on one entity to `result`. */
export function interpret(
  task: Task,
  entity: Entity,
  state: State,
  result: Blocks = new Blocks(),
): Blocks {
  for (const [component, { rule, integrand }] of task.terms.entries()) {
    const term = new TermInterpreter(task, integrand);
    if (rule === "sample") {
      term.moveTo(new EntityPoint(entity, state, entity.sample ?? [], term.order));
      term.addValue(result.at({ rows: task.terms.length, columns: 1 }), component, 1);
      continue;
    }
    const isPoint = typeof rule === "object";
    const { weights } = quadrature(entity.shape, isPoint ? 0 : rule);
    for (const [index, at] of (isPoint ? [rule] : pointsOf(entity.shape, rule)).entries()) {
      const point = new EntityPoint(entity, state, at, term.order);
      const weight = weights[index] * point.measure;
      term.moveTo(point);
      if (task.kind === "number") term.addValue(result.at({ rows: 1, columns: 1 }), 0, weight);
      else term.addTested(point, weight, result);
    }
  }
  return result;
}
