/**
 * Local problems that kernels solve. That takes a fixed stencil: one shape of cell, whole facets,
 * and nothing from beyond the neighbours. Any other local stays a group of unknowns in the system.
 */
import type { Integral, MeshDescription } from "../../../runtime/description.ts";
import type { Field } from "../../symbolic/field.ts";
import { integrandsOf, mapIntegrands, type Term } from "../../symbolic/form.ts";
import { leaf, terminalsOf, ZERO } from "../../symbolic/graph.ts";
import { add, substitution } from "../../symbolic/scalar.ts";
import type { FunctionTerminal } from "../../symbolic/terminal.ts";
import type { Checker } from "../checker.ts";
import { type Definition, dependsOn, fieldsIn, mapFunctions } from "./definition.ts";
import { planEquations, valueAmong } from "./equations.ts";
import { printTerm } from "./integrals.ts";
import { OWN_CELL } from "./placement.ts";

function isJoined(mesh: MeshDescription): boolean {
  return mesh.kind === "join" || ("of" in mesh && isJoined(mesh.of));
}

function functionsIn({ terms }: Definition): FunctionTerminal[] {
  return terminalsOf(integrandsOf(terms)).flatMap((one) => (one.kind === "function" ? [one] : []));
}

/** Whether a kernel can solve it, given the values of all other fields. */
export function hasFixedStencil(checker: Checker, definition: Definition): boolean {
  const { kind, field, tests, terms } = definition;
  const { regions } = checker;
  const { description, signature } = checker.meshes.settle();
  if (kind === "global" || signature.shapes.length > 1 || checker.options.assemblesLocals)
    return false;
  const home = regions.id(field.support.cells);
  const parts = [field, ...tests].flatMap((one) => one.description.parts);
  const measures = terms.map(({ measure }) => measure.over);
  return (
    parts.every(({ cells, facets }) => facets === undefined && regions.id(cells) === home) &&
    !measures.includes("facets") &&
    (!isJoined(description) || measures.every((over) => over === "cells")) &&
    functionsIn(definition).every((one) => typeof one.field.description.carrier === "string")
  );
}

/** Whether kernels can also give all of these as matrices that act on their arguments. */
export function areOperators(
  checker: Checker,
  locals: readonly Definition[],
  unknowns: readonly Field[],
): boolean {
  const hidden = new Set(locals.map(({ field }) => field));
  return locals.every((local) => {
    const { kind, field, terms } = local;
    // The derivative of such a test function would be missing from the Jacobian.
    const varies =
      kind === "adjoint" && dependsOn(checker.definitions, integrandsOf(terms), new Set(unknowns));
    return (
      hasFixedStencil(checker, local) &&
      field.description.carrier === "cells" &&
      !varies &&
      !functionsIn(local).some((one) => one.side === "-" && hidden.has(one.field))
    );
  });
}

function addSolve(
  checker: Checker,
  local: Definition,
  uses: readonly Integral[],
  as: "Operator" | "Values",
): Integral {
  const { kind, field, tests, terms, place } = local;
  const integral: Integral = {
    name: checker.kernelNames.claim(field.name + as),
    domain: { kind: "cells", cells: field.support.cells },
    sides: [OWN_CELL],
    place,
    uses,
    solves: true,
  };
  const result =
    as === "Values" ? "The coefficients" : "For each function of its arguments, the coefficients";
  checker.jobs.push({
    integral,
    kind: "vector",
    terms: [],
    sideOf: new Map(),
    description: [`${result} of ${field.description.label}, from`, ...terms.map(printTerm)],
    local: { field, tests, ofTests: kind === "adjoint" },
    kept: as === "Operator",
  });
  return integral;
}

/** The vector that holds the local's coefficients, for the present values of its arguments. */
export function planValues(checker: Checker, local: Definition): Integral {
  const { field, terms } = local;
  const request = { name: field.name, terms, unknowns: new Set([field]), linear: true, kept: true };
  const { plan } = planEquations(checker, request);
  return addSolve(checker, local, [...plan("Jacobian"), ...plan("Load")], "Values");
}

/** Plans each local's operator when a kernel first asks for it. */
export function operatorPlanner(
  checker: Checker,
  locals: readonly Definition[],
  unknowns: ReadonlySet<Field>,
): (field: Field) => Integral | undefined {
  const planned = new Map<Field, Integral>();
  return function operatorOf(field: Field): Integral | undefined {
    const local = locals.find((one) => one.field === field);
    if (local === undefined || planned.has(field)) return planned.get(field);
    const { plan } = planEquations(checker, {
      name: field.name,
      terms: local.terms,
      unknowns: local.kind === "adjoint" ? new Set(local.tests) : unknowns,
      linear: false,
      operatorOf: (other) => (other === field ? undefined : operatorOf(other)),
      kept: true,
    });
    planned.set(field, addSolve(checker, local, plan("Jacobian"), "Operator"));
    return planned.get(field);
  };
}

/**
 * In a linear problem a local is C u + G₀, where G₀ is what its data alone give. The Jacobian
 * takes care of C u; this adds each G₀ to the terms, as a known field, so that the load has it.
 */
export function withOffsets(
  checker: Checker,
  terms: readonly Term[],
  unknowns: ReadonlySet<Field>,
): Term[] {
  const resting = new Map<Field, Field>();
  const withData = new Set<Field>();
  const isUnknown = valueAmong(unknowns);

  /** A copy of an unknown that stays zero, or of a local that is applied to such copies. */
  function atRest(field: Field): Field {
    const known = resting.get(field);
    if (known !== undefined) return known;
    const description = { ...field.description, role: "derived" } as const;
    const copy = checker.addField({ ...field, description }, `${field.name}AtRest`);
    resting.set(field, copy);
    const local = checker.definitions.get(field);
    if (local === undefined) return copy;
    const renamed = (one: Field): Field => (unknowns.has(one) ? atRest(one) : one);
    checker.definitions.set(copy, {
      ...local,
      field: copy,
      tests: local.tests.map(renamed),
      terms: mapFunctions(local.terms, (terminal) => ({ field: renamed(terminal.field) })),
    });
    return copy;
  }

  // A local is defined after those that it rests on.
  for (const [field, local] of checker.definitions) {
    if (!unknowns.has(field)) continue;
    const roots = integrandsOf(local.terms);
    const atZero = substitution((terminal) => (isUnknown(terminal) ? ZERO : undefined));
    const inherits = fieldsIn(roots, "value").some((one) => withData.has(one));
    if (inherits || roots.some((root) => atZero(root) !== ZERO)) withData.add(field);
  }
  const offset = substitution((terminal) => {
    if (terminal.kind !== "function" || !withData.has(terminal.field)) return undefined;
    return add(leaf(terminal), leaf({ ...terminal, field: atRest(terminal.field) }));
  });
  return withData.size === 0 ? [...terms] : mapIntegrands(terms, offset);
}
