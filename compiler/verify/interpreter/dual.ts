/*
 * Evaluates an expression in dual numbers, with one infinitesimal for each chosen terminal.
 *
 * Each number also has a *size*: that of the largest quantity whose rounding it has felt. Two
 * correct evaluations differ by a small multiple of ε × size, however much has cancelled.
 */
import { holding, type Leaf, postorder, type Scalar } from "../../symbolic/graph.ts";
import type { Operator } from "../../symbolic/operators.ts";
import type { Terminal } from "../../symbolic/terminal.ts";
import { chosenOperand, isChoice, RULES } from "./rules.ts";

interface Step {
  readonly target: number;
  readonly operator: Operator;
  readonly operands: readonly number[];
}

/** What does not change, changes nothing: so |u| has the slope 0 at rest, and |u|u its limit. */
function times(slope: number, change: number): number {
  return change === 0 ? 0 : slope * change;
}

export class DualEvaluator {
  private readonly positions: ReadonlyMap<Scalar, number>;
  private readonly root: number;
  private readonly width: number;
  /** `[node]` */
  private readonly values: Float64Array;
  private readonly sizes: Float64Array;
  /** `[node][variable]` */
  private readonly slopes: Float64Array;
  private readonly slopeSizes: Float64Array;
  private readonly early: Step[] = [];
  private readonly late: Step[] = [];

  /** The operations that hold a terminal which `isLate` can be repeated without the rest. */
  constructor(root: Scalar, variables: readonly Leaf[], isLate: (terminal: Terminal) => boolean) {
    const nodes = postorder([root]);
    const holdsLate = holding(isLate);
    this.positions = new Map(nodes.map((node, position) => [node, position]));
    this.root = nodes.length - 1;
    this.width = variables.length;
    this.values = new Float64Array(nodes.length);
    this.sizes = new Float64Array(nodes.length);
    this.slopes = new Float64Array(nodes.length * this.width);
    this.slopeSizes = new Float64Array(nodes.length * this.width);
    for (const [target, node] of nodes.entries()) {
      if (node.kind === "constant") this.values[target] = node.value;
      if (node.kind !== "operation") continue;
      const operands = node.operands.map((operand) => this.positionOf(operand));
      (holdsLate(node) ? this.late : this.early).push({
        target,
        operator: node.operator,
        operands,
      });
    }
    for (const [variable, node] of variables.entries()) {
      this.slopes[this.positionOf(node) * this.width + variable] = 1;
      this.slopeSizes[this.positionOf(node) * this.width + variable] = 1;
    }
  }

  get value(): number {
    return this.values[this.root];
  }

  get size(): number {
    return Math.max(this.sizes[this.root], Math.abs(this.value));
  }

  slope(variable: number): number {
    return this.slopes[this.root * this.width + variable];
  }

  slopeSize(variable: number): number {
    return this.slopeSizes[this.root * this.width + variable];
  }

  set(node: Leaf, value: number, size: number): void {
    const position = this.positionOf(node);
    this.values[position] = value;
    this.sizes[position] = size;
  }

  runEarly(): void {
    for (const step of this.early) this.perform(step);
  }

  runLate(): void {
    for (const step of this.late) this.perform(step);
  }

  private positionOf(node: Scalar): number {
    const position = this.positions.get(node);
    if (position === undefined) throw new Error("a node is not part of the expression");
    return position;
  }

  private copy(source: number, target: number): void {
    const { width } = this;
    this.values[target] = this.values[source];
    this.sizes[target] = this.sizes[source];
    this.slopes.copyWithin(target * width, source * width, (source + 1) * width);
    this.slopeSizes.copyWithin(target * width, source * width, (source + 1) * width);
  }

  private perform({ target, operator, operands }: Step): void {
    const { values, sizes, slopes, slopeSizes, width } = this;
    const first = operands[0];
    const second = operands[1] ?? first;
    const a = values[first];
    const b = values[second];
    if (isChoice(operator)) {
      this.copy(operands[chosenOperand(operator, a, b)], target);
      return;
    }
    const rule = RULES[operator];
    const value = rule[0](a, b);
    const byA = rule[1]?.(a, b, value) ?? 0;
    const byB = rule[2]?.(a, b, value) ?? 0;
    // A factor that has cancelled to nothing here may be round-off elsewhere.
    const isProduct = operator === "multiply";
    const gainA = isProduct ? Math.max(sizes[second], Math.abs(b)) : Math.abs(byA);
    const gainB = isProduct ? Math.max(sizes[first], Math.abs(a)) : Math.abs(byB);
    values[target] = value;
    sizes[target] = Math.max(
      Math.abs(value),
      times(Math.abs(byA), sizes[first]),
      times(Math.abs(byB), sizes[second]),
      isProduct ? Number.EPSILON * gainA * gainB : 0,
    );
    for (let variable = 0; variable < width; variable++) {
      const ofA = first * width + variable;
      const ofB = second * width + variable;
      slopes[target * width + variable] = times(byA, slopes[ofA]) + times(byB, slopes[ofB]);
      slopeSizes[target * width + variable] = Math.max(
        times(gainA, slopeSizes[ofA]),
        times(gainB, slopeSizes[ofB]),
      );
    }
  }
}
