/** `for`, `iterate` and `adapt`. */
import type { Calculation, Refinement } from "../../../runtime/description.ts";
import { referenceCell } from "../../../runtime/element/index.ts";
import { InputError } from "../../../runtime/errors.ts";
import { calculation } from "../../program/calculation.ts";
import type { Step, Until } from "../../program/program.ts";
import { postorder, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { text } from "../../symbolic/notation.ts";
import { apply, isTruthValue, subtract } from "../../symbolic/scalar.ts";
import { scalar } from "../../symbolic/tensor.ts";
import type { Expression, Name, Option, Statement, StatementOf } from "../../syntax/ast.ts";
import type { Checker } from "../checker.ts";
import { bindTarget } from "../expressions/bind.ts";
import { evaluate, evaluateAs } from "../expressions/evaluate.ts";
import { planFormula } from "../plan/integrals.ts";
import { measureFor } from "../plan/support.ts";
import type { Scope } from "../scope.ts";
import {
  isUniform,
  mismatch,
  requireUniform,
  toCalculation,
  toItems,
  toPointFunction,
  toScalar,
  toTensor,
} from "../values/convert.ts";
import { withGlobalsRead } from "../values/global.ts";
import { toRegionOf } from "../values/regions.ts";
import type { Value } from "../values/value.ts";
import { acts } from "./actions.ts";
import { readOptions } from "./assignment.ts";
import { checkBlock, type Outcome } from "./block.ts";
import { carrying } from "./carry.ts";
import { LoopMemory } from "./memory.ts";

const DEFAULT_SWEEPS = 200;
const DEFAULT_REFINEMENTS = 100;

function loopVariable(
  checker: Checker,
  { name, place }: Name,
  scope: Scope,
): { name: string; value: Scalar } {
  if (checker.params.has(name)) {
    throw new InputError(`\`${name}\` is a param; give the loop variable another name`, place);
  }
  const variable = checker.newNumber(name);
  checker.changingNumbers.add(variable.name);
  scope.values.set(name, { ...scalar(variable.value), notation: text(name) });
  return variable;
}

/** Checks a loop's body with `last` or `old` referring to this loop, as they still do after it. */
function remembering(
  checker: Checker,
  word: "last" | "old",
  memory: LoopMemory,
  check: () => Step[],
): Step[] {
  const outer = checker.memories[word];
  checker.memories[word] = memory;
  const body = check();
  memory.finished = true;
  if (outer?.finished === false) checker.memories[word] = outer;
  checker.emit({ kind: "memory", body: memory.before });
  return [{ kind: "memory", body: memory.eachPass, place: checker.place }, ...body];
}

function bodyOf(
  checker: Checker,
  body: readonly Statement[],
  scope: Scope,
  { after, memory }: { readonly after?: () => void; readonly memory?: LoopMemory } = {},
): Step[] {
  function check(): void {
    checkBlock(checker, body, scope);
    if (after !== undefined) checker.attempt(checker.place, after);
  }
  return carrying(checker, body, scope, check, memory);
}

/**
 * A `for` over numbers is compiled once. If that fails because the variable decides structure, as a
 * degree or an index does, the form is read again with one copy of the body for each number.
 */
function checkContinuation(
  checker: Checker,
  { body, place }: StatementOf<"for">,
  target: Name,
  items: readonly Value[],
  scope: Scope,
): Outcome {
  const { failures, writtenOut } = checker;
  const loop = JSON.stringify(place);
  const { name: key } = loopVariable(checker, target, scope);
  const head = { kind: "each", label: target.name, key } as const;
  if (!writtenOut.has(loop)) {
    checker.emit({ ...head, values: items.map(toCalculation), body: bodyOf(checker, body, scope) });
    if (checker.failures > failures && checker.params.wasWished(key)) writtenOut.add(loop);
    return undefined;
  }
  let outcome: Outcome;
  for (const item of items) {
    scope.values.set(target.name, item);
    const steps = checker.collect(() => {
      outcome = checkBlock(checker, body, scope);
    });
    checker.emit({ ...head, values: [toCalculation(item)], body: steps });
    if (outcome !== undefined) break;
  }
  return outcome;
}

export function checkFor(checker: Checker, statement: StatementOf<"for">, scope: Scope): Outcome {
  const { target, body } = statement;
  const values = evaluate(checker, statement.values, scope);
  if (values.kind === "steps") {
    if (target.kind !== "name") throw new InputError("time steps have one variable", target.place);
    const { name: key, value } = loopVariable(checker, target, scope);
    const earlier = apply("max", values.start, subtract(value, values.size));
    const memory = new LoopMemory(checker, "old", { name: key, earlier, initial: values.start });
    const steps = remembering(checker, "old", memory, () =>
      bodyOf(checker, body, scope, { memory }),
    );
    const [start, end, size] = [values.start, values.end, values.size].map(calculation);
    checker.emit({ kind: "steps", label: target.name, key, start, end, size, body: steps });
    return undefined;
  }
  const items = toItems(values);
  const numbers = items.every(
    (item) => item.kind === "tensor" && item.shape.length === 0 && isUniform(item.components),
  );
  if (target.kind === "name" && numbers && items.length > 0 && acts(body, scope)) {
    return checkContinuation(checker, statement, target, items, scope);
  }
  // A loop that only builds formulas, or runs over anything but numbers, is written out.
  for (const item of items) {
    bindTarget(checker, target, item, scope, false);
    const outcome = checkBlock(checker, body, scope);
    if (outcome !== undefined) return outcome;
  }
  return undefined;
}

function readLimit(
  checker: Checker,
  options: readonly Option[],
  scope: Scope,
  fallback: number,
): Calculation {
  let limit: Calculation = fallback;
  readOptions(checker, options, scope, {
    limit: (value) => {
      limit = toCalculation(value);
    },
  });
  return limit;
}

function readUntil(checker: Checker, node: Expression, scope: Scope, limit: Calculation): Until {
  const condition = evaluateAs(checker, node, scope, (value) => {
    if (value.kind !== "truth") throw mismatch("a condition such as `change <= 1e-8`", value);
    return requireUniform(withGlobalsRead(checker, value.value));
  });
  const watched = postorder([condition], (part) => !isTruthValue(part))
    .flatMap((test) => (test.kind === "operation" ? test.operands : []))
    .filter((operand) => !isTruthValue(operand));
  return { condition: calculation(condition), watched: watched.map(calculation), limit };
}

export function checkIterate(
  checker: Checker,
  statement: StatementOf<"iterate">,
  scope: Scope,
): void {
  const limit = readLimit(checker, statement.options, scope, DEFAULT_SWEEPS);
  const { name: key, value } = loopVariable(checker, statement.counter, scope);
  const memory = new LoopMemory(checker, "last", { name: key, earlier: value, initial: ZERO });
  let until: Until | undefined;
  const after = (): void => {
    until = readUntil(checker, statement.until, scope, limit);
  };
  const body = remembering(checker, "last", memory, () =>
    bodyOf(checker, statement.body, scope, { after, memory }),
  );
  if (until) checker.emit({ kind: "iterate", label: statement.counter.name, key, body, until });
}

function readCurves(checker: Checker, value: Value): Refinement["onto"] {
  if (value.kind !== "dict")
    throw mismatch('a position for each region, as in {"hole": [X, Y]}', value);
  return value.entries.map(([region, position]) => {
    const { components } = toTensor(position);
    if (components.length !== checker.dimension)
      throw mismatch(`a vector of ${checker.dimension}`, position);
    const facets = toRegionOf(checker, region, "facets");
    return { facets, position: components.map((component) => toPointFunction(checker, component)) };
  });
}

function readRefinement(
  checker: Checker,
  statement: StatementOf<"refine">,
  scope: Scope,
): Refinement {
  let onto: Refinement["onto"] = [];
  let bisections: Calculation | undefined;
  readOptions(checker, statement.options, scope, {
    bisections: (value) => {
      bisections = toCalculation(value);
    },
    onto: (value) => {
      onto = readCurves(checker, value);
    },
  });
  return evaluateAs(checker, statement.marking, scope, (value) => {
    if (value.kind !== (statement.where ? "truth" : "bulk")) {
      throw mismatch("`refine bulk(e, 0.5)` or `refine where CONDITION`", value);
    }
    const indicator = scalar(toScalar(value.kind === "bulk" ? value.indicator : value));
    const marking = planFormula(
      checker,
      indicator,
      measureFor(indicator.components, []),
      "marking",
    );
    return {
      marking,
      ...(value.kind === "bulk" && { share: calculation(value.share) }),
      ...(bisections !== undefined && { bisections }),
      onto,
    };
  });
}

export function checkAdapt(checker: Checker, statement: StatementOf<"adapt">, scope: Scope): void {
  const limit = readLimit(checker, statement.options, scope, DEFAULT_REFINEMENTS);
  const last = statement.body.at(-1);
  if (last?.kind !== "refine") {
    throw new InputError("the body of `adapt` must end in `refine bulk(…)` or `refine where …`");
  }
  const { shapes, geometryDegree } = checker.meshes.settle().signature;
  if (geometryDegree > 1 || shapes.some((shape) => !referenceCell(shape).simplex)) {
    throw new InputError("`adapt` refines straight intervals, triangles and tetrahedra only");
  }
  let until: Until | undefined;
  let refinement: Refinement | undefined;
  const after = (): void => {
    until = readUntil(checker, statement.until, scope, limit);
    checker.attempt(last.place, () => {
      refinement = readRefinement(checker, last, scope);
    });
  };
  const body = bodyOf(checker, statement.body.slice(0, -1), scope, { after });
  if (until && refinement) checker.emit({ kind: "adapt", body, until, refinement });
}
