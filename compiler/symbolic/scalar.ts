/** Constructors of scalars. They fold constants, and keep a constant factor outermost. */
import { NUMERIC } from "./evaluate.ts";
import { constant, folding, ONE, operation, type Scalar, ZERO } from "./graph.ts";
import type { Operator } from "./operators.ts";
import type { Terminal } from "./terminal.ts";

const LOGICAL: ReadonlySet<Operator> = new Set(["less", "lessEqual", "equal", "and", "or", "not"]);

export function isTruthValue(node: Scalar): boolean {
  return node.kind === "operation" && LOGICAL.has(node.operator);
}

function operandsOf(node: Scalar, operator: Operator): readonly Scalar[] | undefined {
  return node.kind === "operation" && node.operator === operator ? node.operands : undefined;
}

/** `node` as a constant times the rest. */
function factored(node: Scalar): [number, Scalar] {
  if (node.kind === "constant") return [node.value, ONE];
  const negated = operandsOf(node, "negate");
  if (negated !== undefined) return [-1, negated[0]];
  const factors = operandsOf(node, "multiply");
  if (factors?.[0].kind === "constant") return [factors[0].value, factors[1]];
  return [1, node];
}

function scaled(factor: number, rest: Scalar): Scalar {
  if (factor === 0) return ZERO;
  if (rest === ONE) return constant(factor);
  if (factor === 1) return rest;
  if (factor === -1) return operation("negate", [rest]);
  return operation("multiply", [constant(factor), rest]);
}

function ordered(a: Scalar, b: Scalar): Scalar[] {
  return a.hash <= b.hash ? [a, b] : [b, a];
}

export function negate(a: Scalar): Scalar {
  const [factor, rest] = factored(a);
  return scaled(-factor, rest);
}

export function add(a: Scalar, b: Scalar): Scalar {
  if (a === ZERO) return b;
  if (b === ZERO) return a;
  const [factorA, restA] = factored(a);
  const [factorB, restB] = factored(b);
  if (restA === restB) return scaled(factorA + factorB, restA);
  if (factorA < 0 && factorB < 0) return negate(add(negate(a), negate(b)));
  if (factorB < 0) return operation("subtract", [a, negate(b)]);
  if (factorA < 0) return operation("subtract", [b, negate(a)]);
  return operation("add", ordered(a, b));
}

export function subtract(a: Scalar, b: Scalar): Scalar {
  return add(a, negate(b));
}

export function multiply(a: Scalar, b: Scalar): Scalar {
  if (a === ZERO || b === ZERO) return ZERO;
  const [factorA, restA] = factored(a);
  const [factorB, restB] = factored(b);
  if (restA === ONE) return scaled(factorA * factorB, restB);
  if (restB === ONE) return scaled(factorA * factorB, restA);
  return scaled(factorA * factorB, operation("multiply", ordered(restA, restB)));
}

export function divide(a: Scalar, b: Scalar): Scalar {
  if (a.kind === "constant" && b.kind === "constant") return constant(a.value / b.value);
  if (a === ZERO || b === ONE) return a;
  // Multiplying by the reciprocal is exact only for a power of two; N/3 must stay whole.
  if (b.kind === "constant" && Number.isInteger(Math.log2(Math.abs(b.value)))) {
    return multiply(constant(1 / b.value), a);
  }
  return operation("divide", [a, b]);
}

export function power(base: Scalar, exponent: Scalar): Scalar {
  if (exponent === ZERO) return ONE;
  if (exponent === ONE) return base;
  if (exponent.kind === "constant") {
    if (base.kind === "constant") return constant(base.value ** exponent.value);
    if (exponent.value === 0.5) return apply("sqrt", base);
    const radicand = operandsOf(base, "sqrt");
    if (radicand !== undefined && exponent.value % 2 === 0) {
      return power(radicand[0], constant(exponent.value / 2));
    }
  }
  return operation("power", [base, exponent]);
}

/** `condition` is a truth value, or a constant. */
export function select(condition: Scalar, whenTrue: Scalar, whenFalse: Scalar): Scalar {
  if (condition.kind === "constant") return condition === ZERO ? whenFalse : whenTrue;
  if (whenTrue === whenFalse) return whenTrue;
  return operation("select", [condition, whenTrue, whenFalse]);
}

function connect(operator: "and" | "or", a: Scalar, b: Scalar): Scalar {
  const [known, other] = a.kind === "constant" ? [a, b] : [b, a];
  if (known.kind !== "constant") return operation(operator, [a, b]);
  const decides = (known === ZERO) === (operator === "and");
  return decides ? known : other;
}

export function apply(operator: Operator, ...operands: readonly Scalar[]): Scalar {
  const [a, b, c] = operands;
  switch (operator) {
    case "add":
      return add(a, b);
    case "subtract":
      return subtract(a, b);
    case "multiply":
      return multiply(a, b);
    case "divide":
      return divide(a, b);
    case "negate":
      return negate(a);
    case "power":
      return power(a, b);
    case "select":
      return select(a, b, c);
    case "and":
    case "or":
      return connect(operator, a, b);
    default: {
      if (!operands.every((node) => node.kind === "constant")) return operation(operator, operands);
      const [first, second = 0] = operands.map((node) => node.value);
      return constant(NUMERIC[operator](first, second, 0));
    }
  }
}

export function sum(terms: Iterable<Scalar>): Scalar {
  let total = ZERO;
  for (const term of terms) total = add(total, term);
  return total;
}

export function dotProduct(a: readonly Scalar[], b: readonly Scalar[]): Scalar {
  return sum(a.map((entry, index) => multiply(entry, b[index])));
}

/** Replaces the terminals for which `replacement` gives a scalar, and simplifies again. */
export function substitution(
  replacement: (terminal: Terminal) => Scalar | undefined,
): (root: Scalar) => Scalar {
  return folding<Scalar>((node, operands) => {
    if (node.kind === "terminal") return replacement(node.terminal) ?? node;
    if (node.kind === "constant") return node;
    const unchanged = operands.every((operand, index) => operand === node.operands[index]);
    return unchanged ? node : apply(node.operator, ...operands);
  });
}
