/** Comparisons, and the choice between two values. */
import { InputError } from "../../../runtime/errors.ts";
import { constant, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { binary } from "../../symbolic/notation.ts";
import { apply, select } from "../../symbolic/scalar.ts";
import { combine, ShapeError, sameShape } from "../../symbolic/tensor.ts";
import type { ComparisonOperator } from "../../syntax/ast.ts";
import type { Checker } from "../checker.ts";
import { isNumeric, toItems, toPlainText, toScalar, toTensor } from "../values/convert.ts";
import { pointwise } from "../values/indexed.ts";
import { describe, notationOf, truth, type Value } from "../values/value.ts";

const COMPARISONS: readonly string[] = ["==", "!=", "<", "<=", ">", ">=", "in", "not in"];

export function isComparison(operator: string): operator is ComparisonOperator {
  return COMPARISONS.includes(operator);
}

export function equality(checker: Checker, a: Value, b: Value): Scalar {
  if (isNumeric(a) && isNumeric(b)) {
    const [left, right] = [toTensor(a), toTensor(b)];
    if (!sameShape(left.shape, right.shape)) return ZERO;
    return left.components
      .map((component, index) => apply("equal", component, right.components[index]))
      .reduce((all, one) => apply("and", all, one));
  }
  if (a.kind === "text" && b.kind === "text") {
    return constant(Number(toPlainText(checker, a) === toPlainText(checker, b)));
  }
  if (a.kind === "region" && b.kind === "region") return constant(Number(a.region === b.region));
  if (a.kind === "object" && b.kind === "object") return constant(Number(a.content === b.content));
  if (a.kind === "form" || b.kind === "form") {
    throw new InputError("an equation between forms belongs in `solve … for …`");
  }
  if ((a.kind === "list" || a.kind === "tuple") && (b.kind === "list" || b.kind === "tuple")) {
    const sameLength = constant(Number(a.items.length === b.items.length));
    return a.items.reduce((all, item, index) => {
      return all === ZERO ? all : apply("and", all, equality(checker, item, b.items[index]));
    }, sameLength);
  }
  return constant(Number(a === b || (a.kind === "none" && b.kind === "none")));
}

function comparison(checker: Checker, operator: ComparisonOperator, a: Value, b: Value): Scalar {
  switch (operator) {
    case "==":
      return equality(checker, a, b);
    case "!=":
      return apply("not", equality(checker, a, b));
    case "in":
      return toItems(b).reduce((any, item) => apply("or", any, equality(checker, a, item)), ZERO);
    case "not in":
      return apply("not", comparison(checker, "in", a, b));
    case "<":
      return apply("less", toScalar(a), toScalar(b));
    case "<=":
      return apply("lessEqual", toScalar(a), toScalar(b));
    case ">":
      return apply("less", toScalar(b), toScalar(a));
    case ">=":
      return apply("lessEqual", toScalar(b), toScalar(a));
  }
}

export function compare(checker: Checker, operator: ComparisonOperator, a: Value, b: Value): Value {
  const notation = binary(notationOf(a), operator, notationOf(b));
  return { ...truth(comparison(checker, operator, a, b)), notation };
}

export function choose(condition: Scalar, whenTrue: Value, whenFalse: Value): Value {
  return pointwise([whenTrue, whenFalse], (branches) => {
    const [a, b] = branches.map(toTensor);
    try {
      return combine(a, b, (first, second) => select(condition, first, second));
    } catch (error) {
      if (!(error instanceof ShapeError)) throw error;
      throw new InputError(`the branches must be alike, but are ${describe(a)} and ${describe(b)}`);
    }
  });
}
