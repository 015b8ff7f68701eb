/** Finds the forms that a file offers, checks their arguments, and plans their kernels. */
import type { FormDescription, FunctionFields } from "../../../runtime/description.ts";
import { InputError, type Place } from "../../../runtime/errors.ts";
import { NamePool } from "../../names.ts";
import { defaultDegree } from "../../symbolic/analysis/degree.ts";
import { factorOutTests, gateaux } from "../../symbolic/analysis/factorise.ts";
import { dependenceOn } from "../../symbolic/analysis/linearity.ts";
import { type Form, integrandsOf, type Term } from "../../symbolic/form.ts";
import { terminalsOf, ZERO } from "../../symbolic/graph.ts";
import { mapFunctions } from "../plan/definition.ts";
import { addJob, byRule, groupTerms, printTerm, withoutMarkers } from "../plan/integrals.ts";
import type { Scope } from "../scope.ts";
import { mismatch } from "../values/convert.ts";
import type { Value } from "../values/value.ts";
import type { Declarations, UflFunction } from "./declarations.ts";
import { belongsTo } from "./form-operators.ts";
import { MixedElement, unsupported } from "./objects.ts";
import { isSequence } from "./python.ts";

export const USUAL_NAMES: readonly string[] = ["a", "L", "M", "F", "J"];

function arityFault(declared: Declarations, terms: readonly Term[]): InputError | undefined {
  for (const argument of declared.argumentsIn(integrandsOf(terms))) {
    const dependence = dependenceOn(belongsTo(argument));
    const name = `\`${argument.label}\``;
    for (const { integrand, place } of terms) {
      const found = dependence(integrand);
      if (found === "linear" || found === "zero") continue;
      const message =
        found === "nonlinear"
          ? `this term is not linear in ${name}; for an unknown, use a \`Coefficient\` and \`derivative\``
          : `${found === "affine" ? "a part of " : ""}this term holds no ${name}, but the rest of ` +
            "its form does; multiply it in, or split the form with `lhs` and `rhs`";
      return new InputError(message, place);
    }
  }
  return undefined;
}

/** The items of `forms`, each by the file's name for it. Nested lists hold blocks, and None. */
function listedForms(scope: Scope, listed: Value): Map<string, Form> {
  const pool = new NamePool();
  const forms = new Map<string, Form>();
  const named = [...scope.values].filter(([name]) => name !== "forms");
  function nameOf(value: Value): string | undefined {
    const contents = (one: Value): unknown =>
      one.kind === "form" ? one.terms : isSequence(one) && one.items;
    const names = named
      .filter(([, one]) => contents(one) === contents(value))
      .map(([name]) => name);
    const written = value.notation?.kind === "named" ? value.notation.name : undefined;
    return names.find((name) => name === written) ?? names[0];
  }
  function add(value: Value, otherwise: string, depth: number): void {
    if (value.kind === "form") forms.set(pool.claim(nameOf(value) ?? otherwise), value);
    else if (isSequence(value) && depth < 4) {
      const stem = nameOf(value) ?? otherwise;
      for (const [index, item] of value.items.entries()) add(item, `${stem}_${index}`, depth + 1);
    } else if (value.kind !== "none") {
      throw mismatch("a form in `forms`", value, "; multiply it by a measure such as `dx`");
    }
  }
  add(listed, "form", 0);
  return forms;
}

/** `places` has the line that last assigned each name. */
export function offeredForms(
  declared: Declarations,
  scope: Scope,
  places: ReadonlyMap<string, Place>,
): Map<string, Form> {
  const { checker } = declared;
  const listed = scope.values.get("forms");
  let forms = new Map<string, Form>();
  if (listed !== undefined) {
    checker.attempt(places.get("forms") ?? checker.place, () => {
      forms = listedForms(scope, listed);
    });
    return forms;
  }
  for (const name of USUAL_NAMES) {
    const value = scope.values.get(name);
    checker.attempt(places.get(name) ?? checker.place, () => {
      if (
        value?.kind === "tensor" &&
        /[aL]/.test(name) &&
        declared.argumentsIn(value.components).length > 0
      ) {
        throw new InputError(
          `\`${name}\` is not integrated; multiply it by a measure such as \`dx\``,
        );
      }
      if (value?.kind !== "form") return;
      // Beside `a` and `L`, an `F` is often just the equation that they were split from.
      const isSpare = /[FJ]/.test(name) && forms.has("a") && forms.has("L");
      if (!isSpare || arityFault(declared, value.terms) === undefined) forms.set(name, value);
    });
  }
  return forms;
}

function requireOneMesh(declared: Declarations, terms: readonly Term[]): void {
  const functions = declared.functionsIn(integrandsOf(terms));
  const stale = functions.find((one) => declared.isOutdated(one));
  if (stale !== undefined) {
    throw new InputError(
      `\`${stale.label}\` was declared before the file turned to another kind of cell; ` +
        "a module serves one kind, so move these forms to a file of their own",
    );
  }
  const meshes = functions.map(({ space }) => space.domain).filter(({ implied }) => !implied);
  if (new Set(meshes).size > 1) throw unsupported("forms on several meshes are");
}

/** A quadrature element has values at the points of one rule only, which its terms then take. */
function withOwnRule(term: Term): Term {
  let { rule } = term.measure;
  for (const terminal of terminalsOf([term.integrand])) {
    if (terminal.kind !== "function") continue;
    const { label, parts } = terminal.field.description;
    const degree = parts.find(({ element }) => element.family === "Quadrature")?.element.degree;
    if (degree === undefined) continue;
    rule ??= degree;
    const isSame = rule !== "vertex" && Math.max(rule, 1) === Math.max(degree, 1);
    if (isSame && term.measure.over === "cells" && terminal.axes.length === 0) continue;
    throw new InputError(
      `\`${label}\` has values only at the points of its quadrature rule; ` +
        `use it under \`dx(degree=${degree})\`, with no derivative`,
      term.place,
    );
  }
  return { ...term, measure: { ...term.measure, rule } };
}

export function fieldsOf({ space, fields }: UflFunction): FunctionFields {
  const names = fields.map(({ name }) => name);
  return space.element instanceof MixedElement ? names : names[0];
}

function constantsIn({ constants }: Declarations, terms: readonly Term[]): string[] {
  const read = terminalsOf(integrandsOf(terms)).flatMap((one) =>
    one.kind === "number" ? [one.name] : [],
  );
  return [...constants].flatMap(([name, { keys }]) =>
    keys.some((key) => read.includes(key)) ? [name] : [],
  );
}

export interface PlannedForm {
  readonly description: FormDescription;
  readonly terms: readonly Term[];
}

export function planForm(declared: Declarations, name: string, form: Form): PlannedForm {
  const { checker } = declared;
  const clean = withoutMarkers();
  const terms = form.terms
    .map((term) => withOwnRule({ ...term, integrand: clean(term.integrand) }))
    .filter(({ integrand }) => integrand !== ZERO);
  requireOneMesh(declared, terms);
  const fault = arityFault(declared, terms);
  if (fault !== undefined) throw fault;
  const found = declared.argumentsIn(integrandsOf(terms));
  if (found.length > 2) {
    throw unsupported(
      `\`${name}\` has ${found.length} arguments, and more than two are`,
      "take its `action`",
    );
  }
  if (terms.length === 0) {
    checker.warn(
      `\`${name}\` is zero, so it has no arguments and assembles to the number 0`,
      checker.place,
    );
  }
  const [test, trial] = [found.at(0), found.at(1)];
  const tested = mapFunctions(terms, (terminal) =>
    test?.fields.includes(terminal.field) ? { role: "test" } : undefined,
  );
  const integrals = groupTerms(checker, tested).map((group) =>
    addJob(checker, {
      name,
      kind: trial ? "matrix" : test ? "vector" : "number",
      placement: group,
      terms: byRule(group.terms).map(({ rule, integrand }) => {
        const products = factorOutTests(integrand);
        return {
          rule: rule ?? defaultDegree(integrand, checker.signature, test ? "equation" : "result"),
          integrand,
          products: trial ? gateaux(products, belongsTo(trial)) : products,
        };
      }),
      description: group.terms.map(printTerm),
      place: group.terms[0].place,
    }),
  );
  const description = {
    ...(test && { test: fieldsOf(test) }),
    ...(trial && { trial: fieldsOf(trial) }),
    constants: constantsIn(declared, terms),
    integrals,
    place: checker.place,
  };
  return { description, terms };
}
