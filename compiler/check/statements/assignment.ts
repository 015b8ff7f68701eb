/** `set`, and the conditions that give a field its values. */
import type { Assignment, Region } from "../../../runtime/description.ts";
import { InputError } from "../../../runtime/errors.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import { type Field, livesOnFacets } from "../../symbolic/field.ts";
import { plainMeasure } from "../../symbolic/form.ts";
import { ZERO } from "../../symbolic/graph.ts";
import {
  describeShape,
  isPlainZero,
  range,
  sameShape,
  shaped,
  sizeOf,
  type Tensor,
  tensor,
} from "../../symbolic/tensor.ts";
import type { Option, StatementOf } from "../../syntax/ast.ts";
import type { Checker } from "../checker.ts";
import { toDegree } from "../expressions/call.ts";
import { evaluateAs } from "../expressions/evaluate.ts";
import { planFormula } from "../plan/integrals.ts";
import type { Scope } from "../scope.ts";
import { componentsOfField, mismatch, toTensor } from "../values/convert.ts";
import { toRegion } from "../values/regions.ts";
import type { Value } from "../values/value.ts";

/** Reads a statement's trailing `name=value`s, each by its own rule. */
export function readOptions(
  checker: Checker,
  options: readonly Option[],
  scope: Scope,
  readers: Readonly<Record<string, (value: Value) => void>>,
): void {
  const known = Object.keys(readers);
  for (const { name, value } of options) {
    if (!known.includes(name.name)) {
      const hint = didYouMean(name.name, known) || `; it takes ${known.join(", ") || "none"}`;
      throw new InputError(`this statement has no option \`${name.name}\`${hint}`, name.place);
    }
    evaluateAs(checker, value, scope, readers[name.name]);
  }
}

export function readDegree(
  checker: Checker,
  options: readonly Option[],
  scope: Scope,
): number | undefined {
  let degree: number | undefined;
  readOptions(checker, options, scope, {
    degree: (value) => {
      degree = toDegree(checker, value);
    },
  });
  return degree;
}

export function requireShape(value: Tensor, target: Tensor): Tensor {
  if (isPlainZero(value) || sameShape(value.shape, target.shape))
    return shaped(value, target.shape);
  const [left, right] = [target, value].map(({ shape }) => describeShape(shape));
  const example =
    target.shape.length === 1 ? `, as in [${range(target.shape[0]).fill(0).join(", ")}]` : "";
  throw new InputError(
    `the left side is a ${left}, but the right side is a ${right}; make them alike${example}`,
  );
}

export interface AssignmentRequest {
  readonly field: Field;
  readonly components: readonly number[];
  readonly value: Tensor;
  readonly region: Region | undefined;
  readonly degree: number | undefined;
}

export function planAssignment(checker: Checker, request: AssignmentRequest): Assignment {
  const { field, components, value, region, degree } = request;
  const { shape } = field.description;
  const padded = range(sizeOf(shape)).map(
    (index) => value.components[components.indexOf(index)] ?? ZERO,
  );
  const onFacets = livesOnFacets(field) || region?.of === "facets";
  const home = [field.support.cells, region?.of === "cells" ? region : undefined];
  // The region's own facets come first, as they may say which side the normal points from.
  const regions = [region?.of === "facets" ? region : undefined, field.support.facets, ...home];
  const measure = plainMeasure(
    onFacets ? "facets" : "cells",
    regions.filter((one) => one !== undefined),
  );
  const whole = { ...tensor(shape, padded), notation: value.notation };
  const formula = planFormula(checker, whole, measure, `${field.name}Value`, { degree });
  return { field: field.name, components, ...(region && { region }), value: formula };
}

export function checkSet(checker: Checker, statement: StatementOf<"set">, scope: Scope): void {
  const target = evaluateAs(checker, statement.target, scope, (value) => {
    const found = value.kind === "tensor" ? componentsOfField(value) : undefined;
    if (found?.field.description.role === "declared") return { ...found, tensor: toTensor(value) };
    throw mismatch("a field, or a component of one", value, "; a formula is named without `set`");
  });
  const value = evaluateAs(checker, statement.value, scope, (one) =>
    requireShape(toTensor(one), target.tensor),
  );
  const region =
    statement.region &&
    evaluateAs(checker, statement.region, scope, (one) =>
      toRegion(checker, one, { prefer: "facets" }),
    );
  const degree = readDegree(checker, statement.options, scope);
  checker.emit({
    kind: "set",
    assignment: planAssignment(checker, { ...target, value, region, degree }),
  });
}
