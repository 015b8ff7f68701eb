/** Conditions on integrals, such as `mean(p) == 0`. Each adds one Lagrange multiplier. */
import { InputError } from "../../../runtime/errors.ts";
import { dependenceOn } from "../../symbolic/analysis/linearity.ts";
import { derivation } from "../../symbolic/differentiate.ts";
import type { Field } from "../../symbolic/field.ts";
import { type Form, form, plainMeasure, type Term } from "../../symbolic/form.ts";
import { leaf, ONE, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { add, divide, multiply, substitution } from "../../symbolic/scalar.ts";
import { isPlainZero } from "../../symbolic/tensor.ts";
import type { Terminal } from "../../symbolic/terminal.ts";
import type { Checker } from "../checker.ts";
import { negatedForm, sumOfForms } from "../expressions/arithmetic.ts";
import { dependsOn } from "../plan/definition.ts";
import { planNumber } from "../plan/integrals.ts";
import { fieldTensor, requireUniform, toItems, toScalar } from "../values/convert.ts";
import { declareField, simpleSpace } from "../values/spaces.ts";
import type { Value } from "../values/value.ts";

export interface GlobalConstraint {
  readonly multiplier: Field;
  readonly terms: readonly Term[];
}

function asForm(value: Value): Form {
  return value.kind === "form" ? value : { ...form([]), offset: requireUniform(toScalar(value)) };
}

/** A constant c enters the equation as ∫ c/|Ω| dx. */
function spreadOverMesh(checker: Checker, value: Scalar): Term {
  const one = { integrand: ONE, measure: plainMeasure("cells"), place: checker.place };
  const volume = checker.newNumber("volume");
  checker.emit({
    kind: "integrate",
    name: volume.name,
    integrals: planNumber(checker, [one], volume.name),
  });
  return { ...one, integrand: divide(value, volume.value) };
}

/** For g(u) = 0, with multiplier λ and its test function μ: μ g(u) + λ g′(v). */
function constraint(checker: Checker, left: Value, right: Value): GlobalConstraint {
  const unknowns = checker.block?.unknowns ?? new Set();
  const { terms, offset } = sumOfForms(asForm(left), negatedForm(asForm(right)));
  const isUnknown = (one: Terminal): boolean => one.kind === "function" && unknowns.has(one.field);
  const atZero = substitution((terminal) => (isUnknown(terminal) ? ZERO : undefined));
  const towardsTests = derivation((one) => {
    return one.kind === "function" && isUnknown(one) ? leaf({ ...one, role: "test" }) : ZERO;
  });
  const multiplier = declareField(checker, {
    label: "multiplier",
    role: "derived",
    space: simpleSpace("Real", 0),
  });
  const [lambda, mu] = (["value", "test"] as const).map(
    (role) => fieldTensor(multiplier, role).components[0],
  );
  const all = offset === ZERO ? terms : [...terms, spreadOverMesh(checker, offset)];
  const multiplied = all.map(({ integrand, measure, place }) => {
    const nonlinear = dependenceOn(isUnknown)(integrand) === "nonlinear";
    if (nonlinear || dependsOn(checker.definitions, [atZero(integrand)], unknowns)) {
      throw new InputError(
        "a condition on an integral must be linear in the unknowns; add a field in `Real` instead",
      );
    }
    const variation = towardsTests(integrand);
    return { integrand: add(multiply(mu, integrand), multiply(lambda, variation)), measure, place };
  });
  return { multiplier, terms: multiplied };
}

/** Undefined if the equation is not one between integrals. */
export function globalConstraints(
  checker: Checker,
  left: Value,
  right: Value,
): GlobalConstraint[] | undefined {
  if (left.kind === "form" || right.kind === "form") return [constraint(checker, left, right)];
  if (left.kind !== "list" || left.items[0]?.kind !== "form") return undefined;
  const values =
    right.kind === "tensor" && isPlainZero(right) ? left.items.map(() => right) : toItems(right);
  if (values.length !== left.items.length)
    throw new InputError(`the right side needs ${left.items.length} entries`);
  return left.items.map((item, index) => constraint(checker, item, values[index]));
}
