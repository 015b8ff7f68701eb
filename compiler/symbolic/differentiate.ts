/** The chain rule, written once. Spatial, reference and Gateaux derivatives differ at the leaves. */
import { constant, folding, leaf, ONE, type Operation, type Scalar, ZERO } from "./graph.ts";
import type { UnaryOperator } from "./operators.ts";
import { add, apply, divide, multiply, negate, power, select, subtract } from "./scalar.ts";
import type { Terminal } from "./terminal.ts";

function square(a: Scalar): Scalar {
  return multiply(a, a);
}

/**
 * A root's slope is infinite at zero, and is taken as 0 there. In |u|ʳu it meets a factor that
 * vanishes faster, so this gives the true limit where an epsilon would only come near it.
 */
function finiteAtZero(singular: Scalar, slope: Scalar): Scalar {
  return select(singular, ZERO, slope);
}

/** f′(a), given a and f(a). */
const SLOPES: Readonly<Record<UnaryOperator, (a: Scalar, f: Scalar) => Scalar>> = {
  negate: () => constant(-1),
  abs: (a) => apply("sign", a),
  sign: () => ZERO,
  floor: () => ZERO,
  sqrt: (a, f) => finiteAtZero(apply("equal", a, ZERO), divide(constant(0.5), f)),
  exp: (_, f) => f,
  ln: (a) => divide(ONE, a),
  sin: (a) => apply("cos", a),
  cos: (a) => negate(apply("sin", a)),
  tan: (_, f) => add(ONE, square(f)),
  asin: (a) => divide(ONE, apply("sqrt", subtract(ONE, square(a)))),
  acos: (a) => divide(constant(-1), apply("sqrt", subtract(ONE, square(a)))),
  atan: (a) => divide(ONE, add(ONE, square(a))),
  sinh: (a) => apply("cosh", a),
  cosh: (a) => apply("sinh", a),
  tanh: (_, f) => subtract(ONE, square(f)),
  erf: (a) => multiply(constant(2 / Math.sqrt(Math.PI)), apply("exp", negate(square(a)))),
};

/** (aᵇ)′ = b aᵇ⁻¹ a′ + aᵇ ln a b′. The shorter aᵇ (b a′/a + …) would be 0/0 at a = 0. */
function powerRule(node: Operation, da: Scalar, db: Scalar): Scalar {
  const [a, b] = node.operands;
  const atZero = apply("equal", a, ZERO);
  const singular = apply("and", apply("less", b, ONE), atZero);
  const byBase = finiteAtZero(singular, multiply(b, power(a, subtract(b, ONE))));
  if (db === ZERO) return multiply(byBase, da);
  const byExponent = finiteAtZero(atZero, multiply(node, apply("ln", a)));
  return add(multiply(byBase, da), multiply(byExponent, db));
}

function chainRule(node: Operation, [da, db, dc]: readonly Scalar[]): Scalar {
  const [a, b] = node.operands;
  switch (node.operator) {
    case "add":
      return add(da, db);
    case "subtract":
      return subtract(da, db);
    case "multiply":
      return add(multiply(da, b), multiply(a, db));
    case "divide":
      // (a/b)′ = (a′ − (a/b) b′)/b
      return divide(subtract(da, multiply(node, db)), b);
    case "power":
      return powerRule(node, da, db);
    case "atan2":
      // atan2(a, b)′ = (b a′ − a b′)/(a² + b²)
      return divide(subtract(multiply(b, da), multiply(a, db)), add(square(a), square(b)));
    case "min":
      return select(apply("less", a, b), da, db);
    case "max":
      return select(apply("less", b, a), da, db);
    case "select":
      return select(a, db, dc);
    case "less":
    case "lessEqual":
    case "equal":
    case "and":
    case "or":
    case "not":
      return ZERO;
    default:
      return multiply(SLOPES[node.operator](a, node), da);
  }
}

export type Derivation = (root: Scalar) => Scalar;

export function derivation(atLeaf: (terminal: Terminal, node: Scalar) => Scalar): Derivation {
  return folding<Scalar>((node, derivatives) => {
    if (node.kind === "terminal") return atLeaf(node.terminal, node);
    if (node.kind === "constant" || derivatives.every((entry) => entry === ZERO)) return ZERO;
    return chainRule(node, derivatives);
  });
}

/** The derivative by one terminal, all others held fixed. */
export function partial(variable: Scalar): Derivation {
  return derivation((_, node) => (node === variable ? ONE : ZERO));
}

/** The derivative along a physical axis. Sizes and the normal count as constant. */
export function spatial(axis: number): Derivation {
  return derivation((terminal) => {
    if (terminal.kind === "coordinate") return terminal.axis === axis ? ONE : ZERO;
    if (terminal.kind !== "function") return ZERO;
    return leaf({ ...terminal, axes: [...terminal.axes, axis].sort() });
  });
}
