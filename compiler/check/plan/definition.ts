/**
 * Fields that a linear problem defines: local operators and projections.
 *
 * A local of unknowns or data is a hidden field G with equations R(G, u; T) = 0. A local H of a
 * test function v, with R(H, v; T) = 0, is turned round: H becomes a test function in its own
 * right and T an unknown multiplier, since adding R to the equation then changes nothing for the
 * H that satisfies it. Either way the problem gains a group of unknowns that couple within one
 * cell only. It is differentiated like any other, and eliminated cell by cell: in the kernels
 * where operators.ts finds that possible, and otherwise after assembly.
 */
import { referenceCell } from "../../../runtime/element/index.ts";
import { InputError, type Place } from "../../../runtime/errors.ts";
import { dependenceOn, isTest } from "../../symbolic/analysis/linearity.ts";
import { carrierShapes, elementOn, type Field, type Support } from "../../symbolic/field.ts";
import { integrandsOf, mapIntegrands, type Term } from "../../symbolic/form.ts";
import { leaf, type Scalar, terminalsOf } from "../../symbolic/graph.ts";
import { substitution } from "../../symbolic/scalar.ts";
import type { Tensor } from "../../symbolic/tensor.ts";
import type { FunctionTerminal, Terminal } from "../../symbolic/terminal.ts";
import type { Checker } from "../checker.ts";
import { fieldTensor } from "../values/convert.ts";
import { requiredFunctions } from "./support.ts";

export interface Definition {
  readonly kind: "local" | "adjoint" | "global";
  readonly field: Field;
  /** The fields whose test functions the author's equations use. */
  readonly tests: readonly Field[];
  readonly terms: readonly Term[];
  readonly place: Place;
}

export type Definitions = ReadonlyMap<Field, Definition>;

export function fieldsIn(roots: readonly Scalar[], role?: "value" | "test"): Field[] {
  const fields = terminalsOf(roots).flatMap((terminal) =>
    terminal.kind === "function" && terminal.role === (role ?? terminal.role)
      ? [terminal.field]
      : [],
  );
  return [...new Set(fields)];
}

/** Whether the roots' values change with any of the fields, directly or through a definition. */
export function dependsOn(
  definitions: Definitions,
  roots: readonly Scalar[],
  fields: ReadonlySet<Field>,
): boolean {
  const reached = new Set(fieldsIn(roots, "value"));
  for (const field of reached) {
    if (fields.has(field)) return true;
    const terms = definitions.get(field)?.terms ?? [];
    for (const next of fieldsIn(integrandsOf(terms), "value")) reached.add(next);
  }
  return false;
}

export function mapFunctions(
  terms: readonly Term[],
  rule: (terminal: FunctionTerminal) => Partial<FunctionTerminal> | undefined,
): Term[] {
  const replace = substitution((terminal) => {
    const change = terminal.kind === "function" ? rule(terminal) : undefined;
    return change && terminal.kind === "function" ? leaf({ ...terminal, ...change }) : undefined;
  });
  return mapIntegrands(terms, replace);
}

/** The cells on which the terms' other fields all live. */
export function inferredSupport(checker: Checker, roots: readonly Scalar[]): Support {
  const own = requiredFunctions(roots).filter(({ side }) => side !== "-");
  return { cells: checker.regions.intersection(own.map(({ field }) => field.support.cells)) };
}

function functionsOnCell(checker: Checker, field: Field): number {
  const [shape] = checker.signature.shapes;
  const { carrier, parts } = field.description;
  const [on] = carrierShapes(carrier, checker.signature);
  const copies = carrier === "cells" ? 1 : referenceCell(shape).normals.length;
  return parts.reduce((count, part) => count + copies * (elementOn(part, on)?.size ?? 0), 0);
}

function requireSolvable(
  checker: Checker,
  { field, tests, terms }: Omit<Definition, "kind">,
): void {
  const name = `\`${field.description.label}\``;
  const isOwn = (terminal: Terminal, role: string, fields: readonly Field[]): boolean =>
    terminal.kind === "function" && terminal.role === role && fields.includes(terminal.field);
  const inField = dependenceOn((terminal) => isOwn(terminal, "value", [field]));
  const inTests = dependenceOn((terminal) => isOwn(terminal, "test", tests));
  for (const { integrand, measure, place } of terms) {
    const across = terminalsOf([integrand]).some((terminal) => {
      return (
        terminal.kind === "function" &&
        terminal.side === "-" &&
        [field, ...tests].includes(terminal.field)
      );
    });
    if (across || measure.over === "interior") {
      const remedy = "use `dK`, and take only other fields from `outside`";
      throw new InputError(`${name} and its test functions belong to one cell; ${remedy}`, place);
    }
    if (inField(integrand) === "nonlinear")
      throw new InputError(`a local problem must be linear in ${name}`, place);
    if (!["linear", "zero"].includes(inTests(integrand))) {
      throw new InputError(
        `each term that defines ${name} must hold its test function once`,
        place,
      );
    }
  }
  if (checker.signature.shapes.length > 1 || field.description.parts.length === 0) return;
  const unknowns = functionsOnCell(checker, field);
  const equations = tests.reduce((count, test) => count + functionsOnCell(checker, test), 0);
  if (unknowns === equations) return;
  throw new InputError(
    `the local problem for ${name} is not square: each cell has ${unknowns} unknowns and ` +
      `${equations} equations; change the degrees of the spaces so that they agree`,
  );
}

function turnedRound({ field, tests, terms, place }: Omit<Definition, "kind">): Definition {
  const swapped = mapFunctions(terms, (terminal) => {
    if (terminal.role === "value") return terminal.field === field ? { role: "test" } : undefined;
    return tests.includes(terminal.field) ? { role: "value" } : undefined;
  });
  const dependence = dependenceOn(isTest);
  const faulty = swapped.find(
    ({ integrand }) => !["linear", "zero"].includes(dependence(integrand)),
  );
  if (faulty === undefined) return { kind: "adjoint", field, tests, terms: swapped, place };
  throw new InputError(
    `\`${field.description.label}\` is made from a test function, so each term must be linear in ` +
      "that or in itself; pass 0 for the data when you apply the operator to a test function",
    faulty.place,
  );
}

/** Whether the two are one operator applied to the same things. */
function repeats(known: Definition, fresh: Definition): boolean {
  const [olds, news] = [known, fresh].map(({ field, tests }) => [field, ...tests]);
  const layout = (fields: readonly Field[]): unknown[] =>
    fields.flatMap(({ description: { parts, carrier } }) =>
      parts.flatMap((part) => [
        carrier,
        JSON.stringify([part.element, part.component, part.direction]),
        part.cells,
        part.facets,
      ]),
    );
  const renamed = mapFunctions(fresh.terms, ({ field }) => ({
    field: olds[news.indexOf(field)] ?? field,
  }));
  const content = (terms: readonly Term[]): unknown[] =>
    terms.flatMap(({ integrand, measure }) => [
      integrand,
      measure.over,
      measure.rule,
      ...measure.regions,
    ]);
  const [a, b] = [
    [known.kind, ...layout(olds), ...content(known.terms)],
    [fresh.kind, ...layout(news), ...content(renamed)],
  ];
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

export function register(checker: Checker, definition: Definition): Tensor {
  const earlier = [...checker.definitions.values()].find((known) => repeats(known, definition));
  if (earlier === undefined) checker.definitions.set(definition.field, definition);
  const { kind, field } = earlier ?? definition;
  if (kind !== "adjoint") return fieldTensor(field, "value");
  const notation = {
    kind: "text",
    text: `${field.description.label}_test`,
    testOf: field,
  } as const;
  return { ...fieldTensor(field, "test"), notation };
}

/** The formula for the solution of a local problem. */
export function defineLocal(checker: Checker, written: Omit<Definition, "kind">): Tensor {
  requireSolvable(checker, written);
  const ofTests = fieldsIn(integrandsOf(written.terms), "test").some(
    (one) => !written.tests.includes(one),
  );
  return register(checker, ofTests ? turnedRound(written) : { kind: "local", ...written });
}
