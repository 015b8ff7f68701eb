/** How a scalar depends on some of its terminals. */
import { folding, holding, type Scalar, ZERO } from "../graph.ts";
import { apply, divide, multiply } from "../scalar.ts";
import type { Terminal } from "../terminal.ts";

/** "zero" passes for both "constant" and "linear"; "affine" is a sum of those two. */
export type Dependence = "zero" | "constant" | "linear" | "affine" | "nonlinear";

function varies(dependence: Dependence): boolean {
  return dependence !== "zero" && dependence !== "constant";
}

function ofSum(a: Dependence, b: Dependence): Dependence {
  if (a === "zero" || a === b) return b;
  if (b === "zero") return a;
  return a === "nonlinear" || b === "nonlinear" ? "nonlinear" : "affine";
}

export function dependenceOn(
  isVariable: (terminal: Terminal) => boolean,
): (root: Scalar) => Dependence {
  return folding<Dependence>((node, operands) => {
    if (node.kind === "terminal") return isVariable(node.terminal) ? "linear" : "constant";
    // NaN stands where `piecewise` was given no value, which is no term at all.
    if (node.kind === "constant") return node.value ? "constant" : "zero";
    if (!operands.some(varies)) return "constant";
    const [a, b, c] = operands;
    switch (node.operator) {
      case "negate":
        return a;
      case "add":
      case "subtract":
        return ofSum(a, b);
      case "multiply":
        if (varies(a)) return varies(b) ? "nonlinear" : a;
        return b;
      case "divide":
        return varies(b) ? "nonlinear" : a;
      case "select":
        return varies(a) ? "nonlinear" : ofSum(b, c);
      default:
        return "nonlinear";
    }
  });
}

export function isTest(terminal: Terminal): boolean {
  return terminal.kind === "function" && terminal.role === "test";
}

export interface Split {
  readonly fixed: Scalar;
  readonly varying: Scalar;
}

/** Splits a scalar into the terms that hold no variable, and the rest. */
export function splitting(isVariable: (terminal: Terminal) => boolean): (root: Scalar) => Split {
  const holdsVariable = holding(isVariable);
  return folding<Split>((node, [a, b]) => {
    if (!holdsVariable(node)) return { fixed: node, varying: ZERO };
    const whole = { fixed: ZERO, varying: node };
    if (node.kind !== "operation") return whole;
    const each = (rule: (part: keyof Split) => Scalar): Split => ({
      fixed: rule("fixed"),
      varying: rule("varying"),
    });
    switch (node.operator) {
      case "negate":
        return each((part) => apply("negate", a[part]));
      case "add":
      case "subtract":
        return each((part) => apply(node.operator, a[part], b[part]));
      case "multiply":
        if (a.varying === ZERO) return each((part) => multiply(a.fixed, b[part]));
        return b.varying === ZERO ? each((part) => multiply(a[part], b.fixed)) : whole;
      case "divide":
        return b.varying === ZERO ? each((part) => divide(a[part], b.fixed)) : whole;
      default:
        return whole;
    }
  });
}
