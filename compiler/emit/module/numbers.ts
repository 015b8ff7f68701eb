/** Scalars of numbers and coordinates as expressions, rounded just as `weakform run` rounds them. */
import type { Value } from "../../kernel/ir.ts";
import { AXIS_NAMES } from "../../names.ts";
import { postorder, type Scalar, terminalsOf } from "../../symbolic/graph.ts";
import type { Operator } from "../../symbolic/operators.ts";
import { printValue } from "../typescript/index.ts";
import { affixed, arithmetic, block, type Code } from "./code.ts";

const COMPARISONS: readonly Operator[] = ["less", "lessEqual", "equal"];
const CONNECTIVES: readonly Operator[] = ["and", "or", "not"];
/** A shared value of more nodes than this is named, and so is any value of more than the second. */
const LARGEST_REPEATED = 6;
const LARGEST_EXPRESSION = 200;

const ZERO: Value = { kind: "constant", value: 0 };

export type Wanted = "number" | "truth";

interface Piece {
  readonly value: Value;
  readonly gives: Wanted;
  readonly size: number;
}

export interface Expression {
  /** The statements that name its shared parts. */
  readonly definitions: readonly Code[];
  readonly text: string;
}

function operation(operator: Operator, ...operands: Value[]): Value {
  return { kind: "operation", operator, operands };
}

function converted({ value, gives }: Piece, wanted: Wanted): Value {
  if (gives === wanted) return value;
  if (wanted === "number") {
    return operation("select", value, { kind: "constant", value: 1 }, ZERO);
  }
  if (value.kind === "constant") return { kind: "variable", name: String(value.value !== 0) };
  return operation("not", operation("equal", value, ZERO));
}

function pieceOf(node: Scalar, operands: readonly Piece[]): Piece {
  if (node.kind === "constant") {
    const value: Value = node.value === Math.PI ? { kind: "variable", name: "Math.PI" } : node;
    return { value, gives: "number", size: 1 };
  }
  if (node.kind === "terminal") {
    const { terminal } = node;
    const name =
      terminal.kind === "number"
        ? `numbers.${terminal.name}`
        : terminal.kind === "coordinate"
          ? AXIS_NAMES[terminal.axis]
          : "0";
    return { value: { kind: "variable", name }, gives: "number", size: 1 };
  }
  const { operator } = node;
  const connective = CONNECTIVES.includes(operator);
  const values = operands.map((operand, index) =>
    converted(operand, connective || (operator === "select" && index === 0) ? "truth" : "number"),
  );
  return {
    value: operation(operator, ...values),
    gives: connective || COMPARISONS.includes(operator) ? "truth" : "number",
    size: operands.reduce((size, operand) => size + operand.size, 1),
  };
}

export function printScalar(root: Scalar, wanted: Wanted): Expression {
  const order = postorder([root]);
  const operandsOf = (node: Scalar): readonly Scalar[] =>
    node.kind === "operation" ? node.operands : [];
  const uses = new Map<Scalar, number>();
  for (const operand of order.flatMap(operandsOf)) uses.set(operand, (uses.get(operand) ?? 0) + 1);
  const pieces = new Map<Scalar, Piece>();
  const definitions: Code[] = [];
  let text = "";
  for (const node of order) {
    const operands = operandsOf(node).flatMap((operand) => pieces.get(operand) ?? []);
    const piece = pieceOf(node, operands);
    const largest = uses.get(node) === 1 ? LARGEST_EXPRESSION : LARGEST_REPEATED;
    if (node === root) {
      text = printValue(converted(piece, wanted));
    } else if (piece.size > largest) {
      const name = `part${definitions.length + 1}`;
      definitions.push(arithmetic(`const ${name} = ${printValue(piece.value)};`));
      pieces.set(node, { value: { kind: "variable", name }, gives: piece.gives, size: 1 });
    } else {
      pieces.set(node, piece);
    }
  }
  return { definitions, text };
}

/** A `Calculation` or `PointFunction`. Where nothing gives its parameters types, `annotate` does. */
export function printFunction(root: Scalar, annotate: boolean): Code {
  const terminals = terminalsOf([root]);
  const axes = terminals.flatMap((one) => (one.kind === "coordinate" ? one.axis : []));
  const candidates = [
    { name: "numbers", type: "compiled.Numbers", used: terminals.some((t) => t.kind === "number") },
    ...[...AXIS_NAMES].map((name, axis) => ({ name, type: "number", used: axes.includes(axis) })),
  ];
  const parameters = candidates
    .slice(0, candidates.findLastIndex(({ used }) => used) + 1)
    .map(({ name, type, used }) => (used ? name : `_${name}`) + (annotate ? `: ${type}` : ""));
  const head = `(${parameters.join(", ")}) =>`;
  const { definitions, text } = printScalar(root, "number");
  if (definitions.length === 0) return affixed(`${head} `, arithmetic(text));
  return block(head, [...definitions, arithmetic(`return ${text};`)]);
}
