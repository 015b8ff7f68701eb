/** What is computed when its statement runs: integrals, norms, extremes and indicators. */
import type { Region } from "../../../runtime/description.ts";
import { InputError } from "../../../runtime/errors.ts";
import { calculation } from "../../program/calculation.ts";
import { grad } from "../../symbolic/calculus.ts";
import { type Form, form, integrandsOf, type Measure, type Term } from "../../symbolic/form.ts";
import { leaf, ONE, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { type Notation, text } from "../../symbolic/notation.ts";
import { add, apply, divide, multiply, power, select, sum } from "../../symbolic/scalar.ts";
import { inner, mapComponents, scalar, type Tensor, tensor } from "../../symbolic/tensor.ts";
import type { Checker } from "../checker.ts";
import { mapForm } from "../expressions/arithmetic.ts";
import { toDegree } from "../expressions/call.ts";
import { dependsOn } from "../plan/definition.ts";
import { planFormula, planNumber, planVector, requireNoTest } from "../plan/integrals.ts";
import { impliedRegions } from "../plan/placement.ts";
import { project } from "../plan/projection.ts";
import { measureFor, supportRegions } from "../plan/support.ts";
import {
  fieldTensor,
  requireUniform,
  toFields,
  toForm,
  toScalar,
  toTensor,
} from "../values/convert.ts";
import { toRegion } from "../values/regions.ts";
import { declareField, simpleSpace, toSpace } from "../values/spaces.ts";
import { type Callable, deferred, list, notationOf, type Value } from "../values/value.ts";
import { norm } from "./algebra.ts";
import { type Builtins, builtin, type Call, computing, variadic } from "./builtin.ts";
import { toPoint } from "./meshes.ts";

function resultName(checker: Checker, what: string): string {
  const { subject } = checker;
  return subject === undefined ? what : `${subject}_${what}`;
}

function integrated(checker: Checker, terms: readonly Term[], what: string): Scalar {
  const { name, value } = checker.newNumber(resultName(checker, what));
  checker.emit({ kind: "integrate", name, integrals: planNumber(checker, terms, name) });
  return value;
}

function regionsOf({ checker, optional }: Call): Region[] {
  const region = optional("region");
  return region === undefined ? [] : [toRegion(checker, region, { prefer: "cells" })];
}

function degreeOf({ checker, optional }: Call): number | undefined {
  const degree = optional("degree");
  if (degree?.kind === "text" || degree?.kind === "region") {
    throw new InputError("this takes one region; put several in a list");
  }
  return degree && toDegree(checker, degree);
}

function termOf(call: Call, integrand: Scalar, notation: Notation, measure?: Measure): Term {
  const { checker } = call;
  const over = measure ?? measureFor([integrand], regionsOf(call));
  return { integrand, measure: { ...over, rule: degreeOf(call) }, place: checker.place, notation };
}

/** In the block of a `solve`, an integral of an unknown is a condition to impose, not a number. */
function isConstrained({ block, definitions }: Checker, roots: readonly Scalar[]): boolean {
  return block !== undefined && dependsOn(definitions, roots, block.unknowns);
}

function integral(call: Call): Value {
  const { checker, get } = call;
  const extra = regionsOf(call);
  const terms = toForm(get("form")).terms.map((term) => {
    return { ...term, measure: { ...term.measure, regions: [...term.measure.regions, ...extra] } };
  });
  if (isConstrained(checker, integrandsOf(terms))) return form(terms);
  return scalar(integrated(checker, terms, "integral"));
}

function mean(call: Call): Value {
  const { checker, get } = call;
  const value = toTensor(get("e"));
  const plain = measureFor(value.components, regionsOf(call));
  const implied = [
    ...supportRegions(value.components),
    ...impliedRegions(checker, plain, value.components),
  ];
  const measure = { ...plain, regions: [...plain.regions, ...implied] };
  const size = integrated(checker, [termOf(call, ONE, text(1), measure)], "measure");
  const terms = (integrand: Scalar): Term[] => [
    termOf(call, integrand, notationOf(get("e")), measure),
  ];
  if (!isConstrained(checker, value.components)) {
    return mapComponents(value, (entry) =>
      divide(integrated(checker, terms(entry), "integral"), size),
    );
  }
  const means = value.components.map((entry): Form => {
    return mapForm(
      form(terms(entry)),
      (integrand) => divide(integrand, size),
      (notation) => notation,
    );
  });
  return value.shape.length === 0 ? means[0] : list(means);
}

function sobolevNorm(name: string, order: number): Callable {
  return computing(`${name}(e, region?, degree?)`, (call) => {
    const value = toTensor(call.get("e"));
    const parts = order === 0 ? [value] : [value, grad(value, call.checker.dimension)];
    const squares = sum(parts.map((part) => inner(part, part).components[0]));
    const notation = text(`the square of ${name}`);
    return scalar(
      apply("sqrt", integrated(call.checker, [termOf(call, squares, notation)], "squared")),
    );
  });
}

function lebesgueNorm(call: Call): Value {
  const exponent = requireUniform(toScalar(call.get("p")));
  const integrand = power(norm(toTensor(call.get("e"))), exponent);
  const total = integrated(
    call.checker,
    [termOf(call, integrand, text("the power of Lp"))],
    "power",
  );
  return scalar(power(total, divide(ONE, exponent)));
}

function reduction(kind: "maximum" | "minimum" | "total"): Callable {
  return computing(`${kind}(e, region?)`, (call) => {
    const { checker } = call;
    const operand = scalar(toScalar(call.get("e")));
    const { name, value } = checker.newNumber(resultName(checker, kind));
    const of = planFormula(checker, operand, measureFor(operand.components, regionsOf(call)), name);
    checker.emit({ kind, name, of });
    return scalar(value);
  });
}

function valueAt({ checker, get }: Call): Tensor {
  const operand = toTensor(get("e"));
  const point = toPoint(get("point"), checker.dimension);
  const numbers = operand.components.map(() => checker.newNumber(resultName(checker, "at")));
  const of = planFormula(checker, operand, measureFor(operand.components, []), numbers[0].name);
  checker.emit({ kind: "at", names: numbers.map(({ name }) => name), of, point });
  return tensor(
    operand.shape,
    numbers.map(({ value }) => value),
  );
}

/** Each entity's share is the form tested with the entity's indicator function. */
function tally(name: string, carrier: "cells" | "facets"): Callable {
  return computing(`${name}(form)`, ({ checker, get }) => {
    const { terms } = toForm(get("form"));
    for (const { integrand, place } of terms) requireNoTest([integrand], place);
    const space = simpleSpace("DG", 0, carrier);
    const field = declareField(checker, { label: checker.subject ?? name, role: "tally", space });
    const indicator = (side?: "+" | "-"): Scalar =>
      leaf({ kind: "function", role: "test", field, component: 0, axes: [], side });
    const tested = terms.map((term) => {
      const { over } = term.measure;
      if (over === "cells" && carrier === "facets") {
        throw new InputError(
          "`per_facet` takes integrals over facets; for `dx` use `per_cell`",
          term.place,
        );
      }
      const both = over === "interior" && carrier === "cells";
      const test = both ? add(indicator("+"), indicator("-")) : indicator();
      return { ...term, integrand: multiply(term.integrand, test) };
    });
    checker.emit({
      kind: "tally",
      field: field.name,
      integrals: planVector(checker, tested, field.name),
    });
    return fieldTensor(field, "value");
  });
}

/** Read at once, so that a name bound to it keeps its value after a later solve. */
function latestSolve(name: string): readonly [string, Value] {
  function read(checker: Checker): Value {
    const copy = checker.newNumber(resultName(checker, name));
    checker.emit({
      kind: "assign",
      name: copy.name,
      value: calculation(leaf({ kind: "number", name })),
    });
    return { ...scalar(copy.value), notation: text(name) };
  }
  return [name, deferred(read)];
}

export const RESULTS: Builtins = [
  computing("integral(form, region?)", integral),
  computing("mean(e, region?, degree?)", mean),
  sobolevNorm("L2", 0),
  sobolevNorm("H1", 1),
  computing("Lp(e, p, region?, degree?)", lebesgueNorm),
  reduction("maximum"),
  reduction("minimum"),
  reduction("total"),
  computing("at(e, point)", valueAt),
  tally("per_cell", "cells"),
  tally("per_facet", "facets"),
  variadic("dofs", (checker, { positional }) => {
    const { name, value } = checker.newNumber(resultName(checker, "dofs"));
    checker.emit({
      kind: "dofs",
      name,
      fields: positional.flatMap(toFields).map((field) => field.name),
    });
    return scalar(value);
  }),
  builtin("count_below(values, bound)", ({ get }) => {
    const bound = toScalar(get("bound"));
    const { components } = toTensor(get("values"));
    return scalar(sum(components.map((value) => select(apply("less", value, bound), ONE, ZERO))));
  }),
  builtin("project(e, space, degree?)", (call) => {
    const { checker, get } = call;
    return project(checker, toTensor(get("e")), toSpace(checker, get("space")), degreeOf(call));
  }),
  latestSolve("unknowns"),
  latestSolve("newton_steps"),
];
