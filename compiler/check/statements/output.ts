/** `report` and `save`. */
import type { OutputItem } from "../../../runtime/description.ts";
import { InputError } from "../../../runtime/errors.ts";
import { calculation } from "../../program/calculation.ts";
import { highestFieldDegree } from "../../symbolic/analysis/degree.ts";
import { scalar } from "../../symbolic/tensor.ts";
import type { Argument, StatementOf } from "../../syntax/ast.ts";
import type { Checker } from "../checker.ts";
import { bindName } from "../expressions/bind.ts";
import { evaluateAs } from "../expressions/evaluate.ts";
import { planFormula } from "../plan/integrals.ts";
import { isSingleValued } from "../plan/placement.ts";
import { measureFor } from "../plan/support.ts";
import type { Scope } from "../scope.ts";
import { mismatch, requireUniform, toScalar, toTensor, toText } from "../values/convert.ts";
import { withGlobalsRead } from "../values/global.ts";
import { readOptions } from "./assignment.ts";
import { reportsOwnName } from "./carry.ts";

export function checkReport(
  checker: Checker,
  statement: StatementOf<"report">,
  scope: Scope,
): void {
  const { name } = statement.name;
  evaluateAs(checker, statement.value, scope, (value) => {
    const written = toScalar(value);
    const number = requireUniform(withGlobalsRead(checker, written));
    checker.emit({ kind: "report", name, value: calculation(number) });
    if (reportsOwnName(statement)) return;
    bindName(checker, name, number === written ? value : scalar(number), scope);
  });
}

/** Beyond its fields' own degree, a formula is drawn with at most this one. */
const FORMULA_DEGREE = 2;

function readItem(checker: Checker, { keyword, value: node }: Argument, scope: Scope): OutputItem {
  const name = keyword ?? (node.kind === "name" ? node.name : undefined);
  if (name === undefined) {
    throw new InputError("a formula needs a name in the file, as in `speed=norm(u)`", node.place);
  }
  return evaluateAs(checker, node, scope, (value) => {
    const tensor = toTensor(value);
    if (tensor.shape.length > 2) throw mismatch("a scalar, vector or matrix", tensor);
    const { components } = tensor;
    const formula = planFormula(checker, tensor, measureFor(components, []), `${name}Output`);
    const highest = Math.max(FORMULA_DEGREE, highestFieldDegree(components, checker.signature));
    const onFacets = formula.domain.kind !== "cells";
    const continuous = !onFacets && isSingleValued(components);
    return { name, formula: { ...formula, degree: Math.min(formula.degree, highest) }, continuous };
  });
}

export function checkSave(
  checker: Checker,
  statement: StatementOf<"save" | "plot">,
  scope: Scope,
): void {
  readOptions(checker, statement.options, scope, {});
  const items = statement.items.map((item) => readItem(checker, item, scope));
  const repeated = items.find(
    (item, index) => items.findIndex(({ name }) => name === item.name) !== index,
  );
  if (repeated !== undefined)
    throw new InputError(`\`${repeated.name}\` is saved twice; rename one`);
  const path = evaluateAs(checker, statement.path, scope, (value) => {
    const text = toText(value);
    if (value.kind === "text" && /\.(vtu|pvd)$/i.test(value.value)) return text;
    throw new InputError("`save` writes a file that ends in .vtu or, for a series, .pvd");
  });
  checker.emit({ kind: "save", output: { path, items } });
}
