/** `if` and `assert`: decided by the compiler for params, and during the run for results. */
import { InputError } from "../../../runtime/errors.ts";
import { calculation } from "../../program/calculation.ts";
import type { Step } from "../../program/program.ts";
import { sameShape } from "../../symbolic/tensor.ts";
import type { Statement, StatementOf } from "../../syntax/ast.ts";
import { Abandoned, type Checker } from "../checker.ts";
import { evaluateAs } from "../expressions/evaluate.ts";
import type { Scope } from "../scope.ts";
import { isUniform, requireUniform, toPlainText, toTruth } from "../values/convert.ts";
import { withGlobalsRead } from "../values/global.ts";
import { deferred, type Value } from "../values/value.ts";
import { checkBlock, type Outcome } from "./block.ts";
import { asNumbers, boundNames, Variable } from "./carry.ts";

interface Branch {
  readonly steps: Step[];
  readonly values: ReadonlyMap<string, Value>;
}

function leftBehind(name: string): Value {
  return deferred(() => {
    throw new InputError(
      `\`${name}\` comes from an \`if\` that is decided during the run, which can leave only ` +
        "numbers that both branches define; use `conditional(…)` for a formula",
    );
  });
}

function checkBranch(checker: Checker, body: readonly Statement[], scope: Scope): Branch {
  const before = new Map(scope.values);
  checker.enclosing.push("if");
  const steps = checker.collect(() => checkBlock(checker, body, scope));
  checker.enclosing.pop();
  const values = new Map(scope.values);
  scope.values.clear();
  for (const [name, value] of before) scope.values.set(name, value);
  return { steps, values };
}

function merged(checker: Checker, name: string, branches: readonly Branch[]): Value {
  const [first, second] = branches.map(({ values }) => {
    const value = values.get(name);
    if (value?.kind !== "deferred") return asNumbers(value);
    try {
      return asNumbers(value.read(checker, checker.place));
    } catch {
      return undefined;
    }
  });
  if (!first || !second || !sameShape(first.shape, second.shape)) return leftBehind(name);
  const variable = new Variable(checker, name, first);
  for (const [index, { components }] of [first, second].entries()) {
    branches[index].steps.push(...checker.collect(() => variable.assign(components)));
  }
  return variable.value;
}

export function checkIf(checker: Checker, statement: StatementOf<"if">, scope: Scope): Outcome {
  const condition = evaluateAs(checker, statement.condition, scope, (value) => {
    const test = withGlobalsRead(checker, toTruth(value));
    if (isUniform([test])) return test;
    throw new InputError(
      "an `if` needs one answer for the whole mesh; use `conditional(…)` or `piecewise(…)`",
    );
  });
  if (checker.params.decides(condition)) {
    const holds = checker.params.decide(condition) !== 0;
    return checkBlock(checker, holds ? statement.body : statement.otherwise, scope);
  }
  checker.params.wish(condition);
  if (checker.block !== undefined) {
    throw new InputError(
      "an `if` in this block may test only params, as it decides the problem's structure",
    );
  }
  const branches = [statement.body, statement.otherwise].map((body) =>
    checkBranch(checker, body, scope),
  );
  for (const name of boundNames([statement]))
    scope.values.set(name, merged(checker, name, branches));
  const [body, otherwise] = branches.map((branch) => branch.steps);
  checker.emit({ kind: "if", condition: calculation(condition), body, otherwise });
  return undefined;
}

export function checkAssert(
  checker: Checker,
  statement: StatementOf<"assert">,
  scope: Scope,
): void {
  const condition = evaluateAs(checker, statement.condition, scope, (value) =>
    requireUniform(withGlobalsRead(checker, toTruth(value))),
  );
  const message = statement.message
    ? evaluateAs(checker, statement.message, scope, (value) => toPlainText(checker, value))
    : `${checker.quote(statement.condition.place)} does not hold`;
  const isDecided = checker.params.decides(condition) && !checker.enclosing.includes("if");
  if (isDecided && checker.params.valueOf(condition) === 0) {
    checker.report(new InputError(message));
    // What follows relies on the condition, so its errors would only mislead.
    throw new Abandoned();
  }
  // A param may get another value without another compilation.
  if (isDecided && condition.kind === "constant") return;
  checker.emit({ kind: "assert", condition: calculation(condition), message });
}
