/** Checks statements in order. One that fails is reported, and the rest are still read. */
import { InputError } from "../../../runtime/errors.ts";
import type { Statement, StatementOf } from "../../syntax/ast.ts";
import { AlreadyReported, type Checker } from "../checker.ts";
import { arithmetic } from "../expressions/arithmetic.ts";
import { bindName, bindTarget, breakNames } from "../expressions/bind.ts";
import { evaluate } from "../expressions/evaluate.ts";
import type { Scope } from "../scope.ts";
import { describe, NONE, type Value } from "../values/value.ts";
import { callsAction } from "./actions.ts";
import { checkSet } from "./assignment.ts";
import { checkAssert, checkIf } from "./branch.ts";
import { boundNames } from "./carry.ts";
import { checkDef, checkField, checkImport, checkParam } from "./definitions.ts";
import { checkLocal } from "./local.ts";
import { checkAdapt, checkFor, checkIterate } from "./loops.ts";
import { checkReport, checkSave } from "./output.ts";
import { checkPlot } from "./plot.ts";
import { checkSolve, checkSpectrum } from "./solve.ts";

/** Undefined unless a `return` was met. */
export type Outcome = { readonly returned: Value } | undefined;

function checkAssign(
  checker: Checker,
  { targets, value }: StatementOf<"assign">,
  scope: Scope,
): void {
  const { block } = checker;
  const read = evaluate(checker, value, scope);
  for (const target of targets) {
    const isOption = block?.option !== undefined && scope === checker.blockScope;
    if (isOption && target.kind === "name") block.option?.(target.name, read);
    else bindTarget(checker, target, read, scope);
  }
}

function checkUpdate(checker: Checker, statement: StatementOf<"update">, scope: Scope): void {
  const { target, operator, value } = statement;
  const [left, right] = [target, value].map((node) => evaluate(checker, node, scope));
  bindName(
    checker,
    target.name,
    arithmetic(checker, operator, left, right, [target.place, value.place]),
    scope,
  );
}

function checkReturn(checker: Checker, { value }: StatementOf<"return">, scope: Scope): Outcome {
  const call = checker.calls.at(-1);
  if (call === undefined) throw new InputError("`return` belongs inside a `def`");
  if (checker.enclosing.length > call.enclosing) {
    throw new InputError(
      "`return` cannot leave a loop or `if` that is decided during the run; put it after",
    );
  }
  return { returned: value === undefined ? NONE : evaluate(checker, value, scope) };
}

function checkUnused(
  checker: Checker,
  { value: node }: StatementOf<"expression">,
  scope: Scope,
): void {
  const value = evaluate(checker, node, scope);
  if (value.kind === "none" || callsAction(node, scope)) return;
  throw new InputError(
    `this is ${describe(value)} that nothing uses; give it a name, or \`report\` it`,
  );
}

/** The statements that hold no `return`. */
function checkPlain(checker: Checker, statement: Statement, scope: Scope): void {
  switch (statement.kind) {
    case "assign":
      checkAssign(checker, statement, scope);
      return;
    case "update":
      checkUpdate(checker, statement, scope);
      return;
    case "expression":
      checkUnused(checker, statement, scope);
      return;
    case "equation":
      if (checker.block === undefined) {
        throw new InputError(
          "an equation belongs in the indented block of a `solve … for …:`; `=` names a formula",
        );
      }
      checker.block.equation(statement, scope);
      return;
    case "param":
      checkParam(checker, statement, scope);
      return;
    case "field":
      checkField(checker, statement, scope);
      return;
    case "def":
      checkDef(checker, statement, scope);
      return;
    case "import":
      checkImport(checker, statement, scope);
      return;
    case "moduleImport":
      throw new InputError(
        'a form imports other forms only, as in `from "scheme.form" import name`',
      );
    case "set":
      checkSet(checker, statement, scope);
      return;
    case "solve":
      checkSolve(checker, statement, scope);
      return;
    case "spectrum":
      checkSpectrum(checker, statement, scope);
      return;
    case "local":
      checkLocal(checker, statement, scope);
      return;
    case "iterate":
      checkIterate(checker, statement, scope);
      return;
    case "adapt":
      checkAdapt(checker, statement, scope);
      return;
    case "assert":
      checkAssert(checker, statement, scope);
      return;
    case "report":
      checkReport(checker, statement, scope);
      return;
    case "save":
      checkSave(checker, statement, scope);
      return;
    case "plot":
      checkPlot(checker, statement, scope);
      return;
    default:
      throw new InputError("`refine` must be the last statement of an `adapt` loop");
  }
}

const OUTSIDE_BLOCKS: ReadonlySet<Statement["kind"]> = new Set([
  ...(["set", "solve", "spectrum", "iterate", "adapt"] as const),
  ...(["field", "report", "save", "plot"] as const),
]);

function checkStatement(checker: Checker, statement: Statement, scope: Scope): Outcome {
  if (checker.block !== undefined && OUTSIDE_BLOCKS.has(statement.kind)) {
    throw new InputError(
      `\`${statement.kind}\` cannot stand in the block of equations; remove its indent`,
    );
  }
  if (checker.dialect?.statement(statement, scope)) return undefined;
  if (statement.kind === "return") return checkReturn(checker, statement, scope);
  if (statement.kind === "if") return checkIf(checker, statement, scope);
  if (statement.kind === "for") return checkFor(checker, statement, scope);
  checkPlain(checker, statement, scope);
  return undefined;
}

export function checkBlock(
  checker: Checker,
  statements: readonly Statement[],
  scope: Scope,
): Outcome {
  const outerSubject = checker.subject;
  let outcome: Outcome;
  for (const statement of statements) {
    const simple = !("body" in statement);
    const names = boundNames([statement]);
    checker.subject = (simple ? names[0] : undefined) ?? outerSubject;
    const succeeded = checker.attempt(statement.place, () => {
      outcome = checkStatement(checker, statement, scope);
    });
    if (!succeeded) breakNames(names, scope);
    if (!succeeded && names.includes("mesh")) checker.meshes.failure = new AlreadyReported();
    if (outcome !== undefined || (!succeeded && statement.kind === "return")) break;
  }
  checker.subject = outerSubject;
  return outcome;
}
