/** The shared expression graph: equal scalars are one node, so `===` compares them. */
import type { Operator } from "./operators.ts";
import { type Terminal, terminalKey } from "./terminal.ts";

interface Node {
  readonly id: number;
  /** Depends on structure alone, so that operands sort alike however they were made. */
  readonly hash: number;
}

export type Leaf = Node & { readonly kind: "terminal"; readonly terminal: Terminal };
export type Operation = Node & {
  readonly kind: "operation";
  readonly operator: Operator;
  readonly operands: readonly Scalar[];
};
export type Scalar =
  Leaf | Operation | (Node & { readonly kind: "constant"; readonly value: number });

const nodes = new Map<string, Scalar>();
let nextId = 0;

function mix(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

function hashText(text: string): number {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return hash;
}

function remember(key: string, node: Scalar): Scalar {
  nodes.set(key, node);
  return node;
}

export function constant(value: number): Scalar {
  const key = String(value);
  return (
    nodes.get(key) ??
    remember(key, { kind: "constant", id: nextId++, hash: hashText(key), value: value + 0 })
  );
}

export function leaf(terminal: Terminal): Scalar {
  const key = terminalKey(terminal);
  return (
    nodes.get(key) ??
    remember(key, { kind: "terminal", id: nextId++, hash: hashText(key), terminal })
  );
}

/** The node for exactly this operation. Use the constructors in `scalar.ts`, which simplify. */
export function operation(operator: Operator, operands: readonly Scalar[]): Scalar {
  let key: string = operator;
  for (const operand of operands) key += `:${operand.id}`;
  const known = nodes.get(key);
  if (known !== undefined) return known;
  let hash = hashText(operator);
  for (const operand of operands) hash = mix(hash, operand.hash);
  return remember(key, { kind: "operation", id: nextId++, hash, operator, operands });
}

export const ZERO: Scalar = constant(0);
export const ONE: Scalar = constant(1);

/** Terminals are keyed by name, and names belong to one form: each compilation starts afresh. */
export function forgetGraph(): void {
  nodes.clear();
  nodes.set("0", ZERO).set("1", ONE);
}

export function graphSize(): number {
  return nodes.size;
}

/** Every node below the roots once, operands first. It does not recurse, so depth is no limit. */
export function postorder(
  roots: readonly Scalar[],
  skip: (node: Scalar) => boolean = () => false,
): Scalar[] {
  const order: Scalar[] = [];
  const opened = new Set<Scalar>();
  const closed = new Set<Scalar>();
  const stack = roots.toReversed();
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    if (closed.has(node) || skip(node)) {
      stack.pop();
    } else if (node.kind === "operation" && !opened.has(node)) {
      opened.add(node);
      for (let index = node.operands.length - 1; index >= 0; index--) {
        stack.push(node.operands[index]);
      }
    } else {
      closed.add(node);
      order.push(node);
      stack.pop();
    }
  }
  return order;
}

/** A function of nodes, defined from its values on their operands and remembered across calls. */
export function folding<Result>(
  rule: (node: Scalar, operands: Result[]) => Result,
): (root: Scalar) => Result {
  const results = new Map<Scalar, { readonly result: Result }>();
  function known(node: Scalar): Result {
    const entry = results.get(node);
    if (entry === undefined) throw new Error("a node was folded before its operands");
    return entry.result;
  }
  return (root: Scalar): Result => {
    if (results.has(root)) return known(root);
    for (const node of postorder([root], (candidate) => results.has(candidate))) {
      const operands = node.kind === "operation" ? node.operands.map(known) : [];
      results.set(node, { result: rule(node, operands) });
    }
    return known(root);
  };
}

export function leavesOf(roots: readonly Scalar[]): Leaf[] {
  return postorder(roots).filter((node) => node.kind === "terminal");
}

export function terminalsOf(roots: readonly Scalar[]): Terminal[] {
  return leavesOf(roots).map((node) => node.terminal);
}

/** Tells whether a scalar holds a terminal that passes the test. */
export function holding(test: (terminal: Terminal) => boolean): (root: Scalar) => boolean {
  return folding<boolean>((node, operands) =>
    node.kind === "terminal" ? test(node.terminal) : operands.includes(true),
  );
}
