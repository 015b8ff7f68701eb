/** `solve` and `spectrum`. */
import type { Problem } from "../../../runtime/description.ts";
import { InputError } from "../../../runtime/errors.ts";
import type { Field } from "../../symbolic/field.ts";
import type { Form, Term } from "../../symbolic/form.ts";
import { ZERO } from "../../symbolic/graph.ts";
import { range, vector } from "../../symbolic/tensor.ts";
import type { Equation, Expression, Statement, StatementOf } from "../../syntax/ast.ts";
import type { Checker, EquationBlock } from "../checker.ts";
import { negatedForm } from "../expressions/arithmetic.ts";
import { bindName } from "../expressions/bind.ts";
import { evaluateAs } from "../expressions/evaluate.ts";
import { LIMITS } from "../limits.ts";
import { planProblem } from "../plan/problem.ts";
import { checkLinearity, checkTests, ownGroup, type System, withLocals } from "../plan/system.ts";
import type { Scope } from "../scope.ts";
import { toFields, toForm, toInteger } from "../values/convert.ts";
import { checkBlock } from "./block.ts";
import { ConditionBlock } from "./conditions.ts";

function readForm(checker: Checker, node: Expression, scope: Scope): Form {
  return evaluateAs(checker, node, scope, (value) => {
    const read = toForm(value);
    if (read.offset === ZERO) return read;
    throw new InputError("a number is added to this form; multiply it by a test function and `dx`");
  });
}

/** The terms of left − right. Both sides are checked, even if one fails. */
export function readEquation(checker: Checker, { left, right }: Equation, scope: Scope): Term[] {
  const { failures } = checker;
  const terms: Term[] = [];
  checker.attempt(left.place, () => terms.push(...readForm(checker, left, scope).terms));
  checker.attempt(right.place, () =>
    terms.push(...negatedForm(readForm(checker, right, scope)).terms),
  );
  checker.stopIfFailedSince(failures);
  return terms;
}

export function checkEquations(
  checker: Checker,
  block: EquationBlock,
  body: readonly Statement[],
  scope: Scope,
): void {
  const outer = { block: checker.block, scope: checker.blockScope };
  checker.block = block;
  checker.blockScope = scope;
  try {
    checkBlock(checker, body, scope);
  } finally {
    checker.block = outer.block;
    checker.blockScope = outer.scope;
  }
}

function readUnknowns(checker: Checker, nodes: readonly Expression[], scope: Scope): Field[] {
  const fields = nodes.flatMap((node) => evaluateAs(checker, node, scope, toFields));
  const repeated = fields.find((field, index) => fields.indexOf(field) !== index);
  if (repeated !== undefined)
    throw new InputError(`\`${repeated.description.label}\` is listed twice`);
  if (fields.length === 0) throw new InputError("there is no field to solve for");
  return fields;
}

function systemOf(checker: Checker, terms: readonly Term[], block: ConditionBlock): System {
  const groups = [
    ...[...block.unknowns].map((field) => ownGroup("field", field)),
    ...block.constraints.map(({ multiplier }) => ownGroup("multiplier", multiplier)),
  ];
  return withLocals(checker, {
    terms: [...terms, ...block.constraints.flatMap((one) => one.terms)],
    groups,
  });
}

function problemOf(
  checker: Checker,
  system: System,
  { conditions, options }: ConditionBlock,
): Problem {
  return planProblem(checker, { ...system, conditions, options, place: checker.place });
}

export function checkSolve(checker: Checker, statement: StatementOf<"solve">, scope: Scope): void {
  const { failures } = checker;
  let terms: Term[] = [];
  checker.attempt(statement.place, () => {
    terms = readEquation(checker, statement.equation, scope);
  });
  const unknowns = readUnknowns(checker, statement.unknowns, scope);
  checkLinearity(checker, terms, unknowns);
  const block = new ConditionBlock(checker, unknowns);
  checkEquations(checker, block, statement.body, scope.child());
  checker.stopIfFailedSince(failures);
  const system = systemOf(checker, terms, block);
  checkTests(checker, system);
  checker.stopIfFailedSince(failures);
  checker.emit({ kind: "solve", problem: problemOf(checker, system, block) });
}

export function checkSpectrum(
  checker: Checker,
  statement: StatementOf<"spectrum">,
  scope: Scope,
): void {
  const { failures } = checker;
  const [a, m] = [statement.stiffness, statement.mass].map(
    (node) => readForm(checker, node, scope).terms,
  );
  const unknowns = readUnknowns(checker, statement.unknowns, scope);
  checkLinearity(checker, [...a, ...m], unknowns);
  let count = 10;
  const block = new ConditionBlock(checker, unknowns, {
    count: (value) => {
      count = toInteger(checker, value);
      if (count < 1 || count > LIMITS.eigenvalues) {
        throw new InputError(`\`count\` runs from 1 to ${LIMITS.eigenvalues}, not ${count}`);
      }
    },
  });
  checkEquations(checker, block, statement.body, scope.child());
  checker.stopIfFailedSince(failures);
  const system = systemOf(checker, a, block);
  if (
    withLocals(checker, { terms: m, groups: unknowns.map((one) => ownGroup("field", one)) }).terms
      .length > m.length
  ) {
    throw new InputError(
      "the second form of a `spectrum` cannot apply a local operator to an unknown",
    );
  }
  checkTests(checker, { ...system, terms: [...system.terms, ...m] });
  checker.stopIfFailedSince(failures);
  const [problem, mass] = [system, { ...system, terms: m }].map((one) =>
    problemOf(checker, one, block),
  );
  if (problem.residual !== undefined || mass.residual !== undefined) {
    throw new InputError("the forms of a `spectrum` must be linear in the unknowns");
  }
  const { name } = statement.name;
  const results = range(count).map((index) => checker.newNumber(`${name}_${index}`));
  checker.emit({
    kind: "spectrum",
    spectrum: { problem, mass: mass.jacobian, results: results.map((one) => one.name) },
  });
  bindName(checker, name, vector(results.map((one) => one.value)), scope);
}
