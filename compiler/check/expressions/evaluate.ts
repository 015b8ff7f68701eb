/** Evaluates expressions at compile time, to symbolic values. */

import { InputError, placed } from "../../../runtime/errors.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import { constant, ZERO } from "../../symbolic/graph.ts";
import { binary, call, text } from "../../symbolic/notation.ts";
import { apply, negate } from "../../symbolic/scalar.ts";
import { mapComponents, scalar } from "../../symbolic/tensor.ts";
import type {
  Argument,
  ComprehensionClause,
  Expression,
  ExpressionOf,
  Name,
} from "../../syntax/ast.ts";
import { toSI } from "../../syntax/units.ts";
import type { Checker } from "../checker.ts";
import { LIMITS } from "../limits.ts";
import type { Scope } from "../scope.ts";
import { definedFunction } from "../statements/definitions.ts";
import { toItems, toTensor, toTruth } from "../values/convert.ts";
import { pointwise } from "../values/indexed.ts";
import { spaceOn, toSpace } from "../values/spaces.ts";
import { type Arguments, list, notationOf, truth, type Value } from "../values/value.ts";
import { attributeOf, indexInto, type Subscript } from "./access.ts";
import { arithmetic, negatedForm } from "./arithmetic.ts";
import { bindTarget } from "./bind.ts";
import { invoke } from "./call.ts";
import { dictionary } from "./dictionary.ts";
import { habitAdvice } from "./habits.ts";
import { choose, compare, isComparison } from "./logic.ts";

function readName(checker: Checker, { name, place }: Name, scope: Scope): Value {
  const value = scope.lookUp(name);
  if (value !== undefined) return value.kind === "deferred" ? value.read(checker, place) : value;
  const hint =
    (checker.dialect ? undefined : habitAdvice(name)) ?? didYouMean(name, scope.visibleNames());
  throw new InputError(`\`${name}\` is not defined${hint || "; define it above this line"}`);
}

export function evaluateArguments(
  checker: Checker,
  args: readonly Argument[],
  scope: Scope,
): Omit<Arguments, "place"> {
  const positional: Value[] = [];
  const keywords = new Map<string, Value>();
  const failures = checker.failures;
  for (const { keyword, spread, value: expression, place } of args) {
    checker.attempt(place, () => {
      const value = evaluate(checker, expression, scope);
      if (keyword === undefined) positional.push(...(spread ? toItems(value) : [value]));
      else if (keywords.has(keyword)) throw new InputError(`\`${keyword}\` is given twice`);
      else keywords.set(keyword, value);
    });
  }
  checker.stopIfFailedSince(failures);
  return { positional, keywords };
}

function eachBinding(
  checker: Checker,
  clauses: readonly ComprehensionClause[],
  scope: Scope,
  visit: (scope: Scope) => void,
): void {
  const [clause, ...rest] = clauses;
  if (clause === undefined) {
    visit(scope);
    return;
  }
  for (const item of toItems(evaluate(checker, clause.values, scope))) {
    const inner = scope.child();
    bindTarget(checker, clause.target, item, inner, false);
    const holds = (condition: Expression): boolean =>
      checker.params.decide(toTruth(evaluate(checker, condition, inner))) !== 0;
    if (clause.conditions.every(holds)) eachBinding(checker, rest, inner, visit);
  }
}

function comprehension(checker: Checker, node: ExpressionOf<"comprehension">, scope: Scope): Value {
  const keys: Value[] = [];
  const items: Value[] = [];
  eachBinding(checker, node.clauses, scope, (inner) => {
    if (node.key !== undefined) keys.push(evaluate(checker, node.key, inner));
    if (items.push(evaluate(checker, node.item, inner)) > LIMITS.listLength) {
      throw new InputError(`a list may hold at most ${LIMITS.listLength} items`);
    }
  });
  if (node.key === undefined) return list(items);
  return dictionary(
    checker,
    keys.map((key, index) => [key, items[index]]),
  );
}

function unary(checker: Checker, node: ExpressionOf<"unary">, scope: Scope): Value {
  const operand = evaluate(checker, node.operand, scope);
  if (node.operator === "+") return operand;
  if (node.operator === "not") {
    return { ...truth(apply("not", toTruth(operand))), notation: call("not", notationOf(operand)) };
  }
  if (operand.kind === "form") return negatedForm(operand);
  const negated = pointwise([operand], ([entry]) => mapComponents(toTensor(entry), negate));
  return { ...negated, notation: { kind: "negate", operand: notationOf(operand) } };
}

/** Stops early on a constant, as in `dim == 3 and z > 0`. */
function connective(
  checker: Checker,
  node: ExpressionOf<"binary">,
  left: Value,
  scope: Scope,
): Value {
  const operator = node.operator === "and" ? "and" : "or";
  const first = toTruth(left);
  if (first.kind === "constant" && (first === ZERO) === (operator === "and")) return truth(first);
  const right = evaluate(checker, node.right, scope);
  const notation = binary(notationOf(left), operator, notationOf(right));
  return { ...truth(apply(operator, first, toTruth(right))), notation };
}

function binaryStep(
  checker: Checker,
  node: ExpressionOf<"binary">,
  left: Value,
  scope: Scope,
): Value {
  const { operator } = node;
  if (operator === "and" || operator === "or") return connective(checker, node, left, scope);
  const right = evaluate(checker, node.right, scope);
  try {
    if (isComparison(operator)) return compare(checker, operator, left, right);
    return arithmetic(checker, operator, left, right, [node.left.place, node.right.place]);
  } catch (error) {
    throw placed(error, node.operatorPlace);
  }
}

/** Walks a chain such as a + b + c + … in a loop, and goes on after an operand fails. */
function binaryChain(checker: Checker, root: ExpressionOf<"binary">, scope: Scope): Value {
  const chain = [root];
  for (let node = root.left; node.kind === "binary"; node = node.left) chain.push(node);
  chain.reverse();
  const failures = checker.failures;
  let value: Value = scalar(0);
  checker.attempt(chain[0].left.place, () => {
    value = evaluate(checker, chain[0].left, scope);
  });
  for (const node of chain) {
    checker.attempt(node.place, () => {
      if (checker.failures > failures) evaluate(checker, node.right, scope);
      else value = binaryStep(checker, node, value, scope);
    });
  }
  checker.stopIfFailedSince(failures);
  return value;
}

function conditional(checker: Checker, node: ExpressionOf<"conditional">, scope: Scope): Value {
  const condition = evaluate(checker, node.condition, scope);
  const branch = (holds: boolean): Value =>
    evaluate(checker, holds ? node.whenTrue : node.whenFalse, scope);
  const test = toTruth(condition);
  if (checker.params.decides(test)) return branch(checker.params.decide(test) !== 0);
  checker.params.wish(test);
  const branches = [branch(true), branch(false)];
  const notation = call("conditional", ...[condition, ...branches].map(notationOf));
  return { ...choose(test, branches[0], branches[1]), notation };
}

function subscript(checker: Checker, node: Expression, scope: Scope): Subscript {
  if (node.kind !== "slice") return evaluate(checker, node, scope);
  const [start, stop, step] = [node.start, node.stop, node.step].map(
    (bound) => bound && evaluate(checker, bound, scope),
  );
  return { kind: "slice", start, stop, step };
}

function dispatch(checker: Checker, node: Expression, scope: Scope): Value {
  const each = (item: Expression): Value => evaluate(checker, item, scope);
  switch (node.kind) {
    case "name":
      return readName(checker, node, scope);
    case "number": {
      const value = node.unit === undefined ? node.value : toSI(node.value, node.unit);
      return { ...scalar(constant(value)), notation: text(value) };
    }
    case "string":
      return { kind: "text", value: node.value };
    case "list":
    case "tuple":
      return { kind: node.kind, items: node.items.map(each) };
    case "dict":
      return dictionary(
        checker,
        node.entries.map(({ key, value }) => [each(key), each(value)]),
      );
    case "comprehension":
      return comprehension(checker, node, scope);
    case "unary":
      return unary(checker, node, scope);
    case "binary":
      return binaryChain(checker, node, scope);
    case "conditional":
      return conditional(checker, node, scope);
    case "call": {
      const callee = each(node.callee);
      const args = { ...evaluateArguments(checker, node.args, scope), place: node.place };
      return checker.dialect?.call(callee, args) ?? invoke(checker, callee, args, node);
    }
    case "index": {
      const target = each(node.target);
      const subscripts = node.indices.map((index) => subscript(checker, index, scope));
      return checker.dialect?.index(target, subscripts) ?? indexInto(checker, target, subscripts);
    }
    case "slice":
      throw new InputError("a slice belongs inside the square brackets of an index");
    case "attribute": {
      const target = each(node.target);
      return (
        checker.dialect?.attribute(target, node.name) ?? attributeOf(checker, target, node.name)
      );
    }
    case "lambda":
      return definedFunction(checker, node.definition, scope);
    case "on":
      return spaceOn(checker, toSpace(checker, each(node.space)), each(node.region));
  }
}

export function evaluate(checker: Checker, node: Expression, scope: Scope): Value {
  return evaluateAs(checker, node, scope, (value) => value);
}

/** Evaluates and converts, so that a value of the wrong kind is reported at the expression. */
export function evaluateAs<Result>(
  checker: Checker,
  node: Expression,
  scope: Scope,
  convert: (value: Value) => Result,
): Result {
  const outer = { place: checker.place, origin: checker.origin };
  checker.place = node.place;
  checker.origin = scope.origin;
  try {
    checker.countEvaluation();
    return convert(dispatch(checker, node, scope));
  } catch (error) {
    throw placed(error, node.place);
  } finally {
    checker.place = outer.place;
    checker.origin = outer.origin;
  }
}
