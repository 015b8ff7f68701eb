/** Differentiates terms, and plans the kernels of their load, residual and Jacobian. */
import type { Integral } from "../../../runtime/description.ts";
import type { JobTerm } from "../../kernel/job.ts";
import { defaultDegree, degreeOf, isAffine } from "../../symbolic/analysis/degree.ts";
import { factorOutTests, gateaux } from "../../symbolic/analysis/factorise.ts";
import { dependenceOn, splitting } from "../../symbolic/analysis/linearity.ts";
import type { Field } from "../../symbolic/field.ts";
import type { Term } from "../../symbolic/form.ts";
import { holding, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { substitution } from "../../symbolic/scalar.ts";
import type { Terminal } from "../../symbolic/terminal.ts";
import { variationOf } from "../../symbolic/variation.ts";
import type { Checker } from "../checker.ts";
import { isNothing } from "../values/regions.ts";
import { addJob, byRule, groupTerms, printTerm, type TermGroup } from "./integrals.ts";

export type Part = "Load" | "Residual" | "Jacobian";

export interface EquationsRequest {
  /** What the kernels' names start with. */
  readonly name: string;
  readonly terms: readonly Term[];
  /** With the locals that depend on them. */
  readonly unknowns: ReadonlySet<Field>;
  readonly linear: boolean;
  /** For a field that the kernels are to eliminate, the integral that gives its operator. */
  readonly operatorOf?: (field: Field) => Integral | undefined;
  /** The results go to the kernel that solves a local problem, and are not assembled. */
  readonly kept?: boolean;
}

export interface Equations {
  readonly groups: readonly TermGroup[];
  plan(part: Part): Integral[];
}

export function valueAmong(fields: ReadonlySet<Field>): (terminal: Terminal) => boolean {
  return (terminal) =>
    terminal.kind === "function" && terminal.role === "value" && fields.has(terminal.field);
}

export function isLinear(terms: readonly Term[], unknowns: ReadonlySet<Field>): boolean {
  const dependence = dependenceOn(valueAmong(unknowns));
  return terms.every(
    ({ integrand, measure }) =>
      measure.regions.some(isNothing) || dependence(integrand) !== "nonlinear",
  );
}

export function variations(terms: readonly Term[], unknowns: ReadonlySet<Field>): Term[] {
  return terms.flatMap((term) => {
    const notation = term.notation && variationOf(term.notation, unknowns);
    return notation === undefined ? [] : [{ ...term, notation }];
  });
}

function describePart(part: Part, terms: readonly Term[], unknowns: ReadonlySet<Field>): string[] {
  const written = terms.map(printTerm);
  if (part === "Jacobian") return ["The Jacobian", ...variations(terms, unknowns).map(printTerm)];
  return [`The terms ${part === "Load" ? "without" : "with"} an unknown in`, ...written];
}

function operatorsIn(terms: readonly JobTerm[], request: EquationsRequest): Map<string, Integral> {
  const operators = new Map<string, Integral>();
  for (const { test, trial = test } of terms.flatMap((term) => term.products)) {
    for (const { terminal } of [test, trial]) {
      if (terminal.kind !== "function") continue;
      const operator = request.operatorOf?.(terminal.field);
      if (operator !== undefined) operators.set(terminal.field.name, operator);
    }
  }
  return operators;
}

export function planEquations(checker: Checker, request: EquationsRequest): Equations {
  const { signature } = checker;
  const { unknowns, linear, kept } = request;
  const isUnknown = valueAmong(unknowns);
  const groups = groupTerms(checker, request.terms);
  const split = splitting(isUnknown);
  const atZero = substitution((terminal) => (isUnknown(terminal) ? ZERO : undefined));
  const holdsUnknown = holding(isUnknown);

  function partOf(part: Part, whole: Scalar): Scalar {
    const { fixed, varying } = split(whole);
    // What `split` cannot take apart, such as a conditional, keeps its data and its rule.
    if (part === "Residual" && linear) return atZero(varying);
    return part === "Load" ? fixed : varying;
  }

  function jobTerms(part: Part, group: TermGroup): JobTerm[] {
    return byRule(group.terms).flatMap(({ rule, integrand: whole }) => {
      const sources = linear && part === "Load" ? (["Load", "Residual"] as const) : [part];
      return sources.flatMap((source) => {
        const integrand = partOf(source, whole);
        const ruled = source === "Load" ? integrand : split(whole).varying;
        const exact = degreeOf(ruled, signature).polynomial;
        const tested = factorOutTests(integrand);
        const products = part === "Jacobian" ? gateaux(tested, isUnknown) : tested;
        // No rule is exact on a bent facet, and u - g vanishes only if both halves share theirs.
        const bent = source === "Load" && group.domain.kind !== "cells" && !isAffine(signature);
        const chosen = rule ?? defaultDegree(exact && !bent ? ruled : whole, signature, "equation");
        return products.length > 0 ? [{ rule: chosen, integrand, products }] : [];
      });
    });
  }

  function plan(part: Part): Integral[] {
    return groups.flatMap((group) => {
      const terms = jobTerms(part, group);
      if (terms.length === 0) return [];
      const relevant = group.terms.filter(({ integrand }) =>
        part === "Load" ? atZero(integrand) !== ZERO : holdsUnknown(integrand),
      );
      return addJob(checker, {
        name: request.name + part,
        kind: part === "Jacobian" ? "matrix" : "vector",
        placement: group,
        terms,
        description: describePart(part, relevant, unknowns),
        place: (relevant[0] ?? group.terms[0]).place,
        operators: operatorsIn(terms, request),
        kept,
      });
    });
  }

  return { groups, plan };
}
