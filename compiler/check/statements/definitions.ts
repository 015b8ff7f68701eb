/** `param`, `field`, `def` and `import`. */
import { InputError } from "../../../runtime/errors.ts";
import { joinPath } from "../../../runtime/io/path.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import { text } from "../../symbolic/notation.ts";
import { scalar } from "../../symbolic/tensor.ts";
import type { Statement, StatementOf } from "../../syntax/ast.ts";
import { parse } from "../../syntax/index.ts";
import type { Checker } from "../checker.ts";
import { breakNames } from "../expressions/bind.ts";
import { matchArguments } from "../expressions/call.ts";
import { evaluate, evaluateAs } from "../expressions/evaluate.ts";
import { LIMITS } from "../limits.ts";
import { Scope } from "../scope.ts";
import { fieldTensor, toPlainText, toScalar } from "../values/convert.ts";
import { declareField, spaceOn, toSpace } from "../values/spaces.ts";
import { type Arguments, NONE, type Value } from "../values/value.ts";
import { acts } from "./actions.ts";
import { checkBlock } from "./block.ts";

export function checkParam(checker: Checker, statement: StatementOf<"param">, scope: Scope): void {
  const { name } = statement.name;
  if (checker.calls.length > 0 || checker.enclosing.length > 0 || checker.block !== undefined) {
    throw new InputError(
      "a `param` belongs at the top level of a file; pass it to the `def` as an argument",
    );
  }
  if (checker.params.has(name))
    throw new InputError(`the param \`${name}\` is declared twice; remove one`);
  const number = checker.newNumber(name);
  evaluateAs(checker, statement.value, scope, (fallback) => {
    if (fallback.kind === "text") {
      const value = checker.params.declareText(name, number.name, toPlainText(checker, fallback));
      scope.values.set(name, { kind: "text", value, param: name });
    } else {
      checker.params.declareNumber(name, number.name, toScalar(fallback));
      scope.values.set(name, { ...scalar(number.value), notation: text(name) });
    }
  });
}

export function checkField(checker: Checker, statement: StatementOf<"field">, scope: Scope): void {
  const { name, test, region } = statement;
  if (checker.enclosing.length > 0) {
    throw new InputError(
      `a field cannot be declared in a run-time ${checker.enclosing.at(-1)}; move it above`,
    );
  }
  if (test?.name === name.name)
    throw new InputError("the test function needs a name of its own", test.place);
  const whole = evaluateAs(checker, statement.space, scope, (value) => toSpace(checker, value));
  const space = region
    ? evaluateAs(checker, region, scope, (value) => spaceOn(checker, whole, value))
    : whole;
  const field = declareField(checker, {
    label: name.name,
    testLabel: test?.name,
    role: "declared",
    space,
  });
  scope.values.set(name.name, fieldTensor(field, "value"));
  if (test !== undefined) scope.values.set(test.name, fieldTensor(field, "test"));
}

export function definedFunction(
  checker: Checker,
  statement: StatementOf<"def">,
  scope: Scope,
): Value {
  const { name } = statement.name;
  const parameters = statement.parameters.map((parameter) => parameter.name.name);
  const fallbacks = statement.parameters.map(
    ({ fallback }) => fallback && evaluate(checker, fallback, scope),
  );
  const signature = {
    name,
    parameters,
    optional: fallbacks.map((fallback) => fallback !== undefined),
  };

  function invoke(_: Checker, args: Arguments): Value {
    const { failures, calls } = checker;
    if (calls.some((call) => call.def === statement) || calls.length >= LIMITS.callDepth) {
      throw new InputError(
        `\`${name}\` calls itself, but a \`def\` is written out at each call; use a loop`,
      );
    }
    const given = matchArguments(signature, args);
    const inner = scope.child();
    for (const [index, parameter] of parameters.entries()) {
      inner.values.set(parameter, given.get(parameter) ?? fallbacks[index] ?? NONE);
    }
    calls.push({ def: statement, name, place: args.place, enclosing: checker.enclosing.length });
    try {
      const outcome = checkBlock(checker, statement.body, inner);
      checker.stopIfFailedSince(failures);
      return outcome?.returned ?? NONE;
    } finally {
      calls.pop();
    }
  }

  let asking = false;
  function actsWhenCalled(): boolean {
    if (asking) return false;
    asking = true;
    const answer = acts(statement.body, scope);
    asking = false;
    return answer;
  }
  return { kind: "function", name, invoke, acts: actsWhenCalled };
}

export function checkDef(checker: Checker, statement: StatementOf<"def">, scope: Scope): void {
  scope.values.set(statement.name.name, definedFunction(checker, statement, scope));
}

/** Parses a file, or reports why it cannot be. */
export function readStatements(
  checker: Checker,
  file: string,
  source: string,
): readonly Statement[] {
  const { failures } = checker;
  checker.sources.set(file, source);
  const { statements, diagnostics } = parse(source, file, checker.dialect ? "python" : "form");
  for (const { message, place } of diagnostics) checker.report(new InputError(message, place));
  checker.stopIfFailedSince(failures);
  return statements;
}

function rootOf(scope: Scope): Scope {
  return scope.parent === undefined ? scope : rootOf(scope.parent);
}

function readModule(checker: Checker, path: string, from: Scope): Scope {
  const { modules } = checker;
  const file = joinPath(from.origin.file, "..", path);
  const known = modules.get(file);
  if (known !== undefined) return known;
  const open = [...modules.values()].filter((module) => module === undefined).length;
  if (modules.has(file) || open > LIMITS.importDepth) {
    throw new InputError(
      `${path} imports itself, through this line; move what they share to a third file`,
    );
  }
  const statements = readStatements(checker, file, checker.options.files.readText(file));
  const scope = new Scope(rootOf(from), { file, folder: joinPath(from.origin.folder, path, "..") });
  modules.set(file, undefined);
  const steps = checker.collect(() => checkBlock(checker, statements, scope));
  modules.set(file, scope);
  const field = statements.find((statement) => statement.kind === "field");
  const misplaced = field ?? steps.find((step) => step.kind !== "assert");
  checker.steps.push(...steps);
  if (misplaced === undefined) return scope;
  throw new InputError(
    "an imported file holds only imports, params, defs and formulas; put this inside a `def`",
    misplaced.place,
  );
}

export function checkImport(
  checker: Checker,
  statement: StatementOf<"import">,
  scope: Scope,
): void {
  const { values } = readModule(checker, statement.path, scope);
  if (statement.names === undefined) {
    for (const [name, value] of values) scope.values.set(name, value);
  }
  for (const { name, alias = name } of statement.names ?? []) {
    const value = values.get(name.name);
    if (value !== undefined) {
      scope.values.set(alias.name, value);
    } else {
      const hint = didYouMean(name.name, values.keys());
      checker.report(
        new InputError(`${statement.path} does not define \`${name.name}\`${hint}`, name.place),
      );
      breakNames([alias.name], scope);
    }
  }
}
