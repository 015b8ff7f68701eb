/** Differentiates a checked system, and plans the kernels of its load, residual and Jacobian. */
import type {
  ConditionDescription,
  Integral,
  Problem,
  SolveOptions,
} from "../../../runtime/description.ts";
import type { Place } from "../../../runtime/errors.ts";
import type { JobTerm } from "../../kernel/job.ts";
import { defaultDegree, degreeOf, isAffine } from "../../symbolic/degree.ts";
import { factorOutTests, gateaux } from "../../symbolic/factorise.ts";
import type { Field } from "../../symbolic/field.ts";
import type { Term } from "../../symbolic/form.ts";
import { holding, type Scalar, ZERO } from "../../symbolic/graph.ts";
import { dependenceOn, splitting } from "../../symbolic/linearity.ts";
import { substitution } from "../../symbolic/scalar.ts";
import type { Terminal } from "../../symbolic/terminal.ts";
import { variationOf } from "../../symbolic/variation.ts";
import type { Checker } from "../checker.ts";
import { addJob, byRule, groupTerms, printTerm, type TermGroup } from "./integrals.ts";
import { symmetrisingSigns } from "./symmetry.ts";
import type { System } from "./system.ts";

/** What `explain` says about a problem. */
export interface ProblemSummary {
  readonly problem: Problem;
  readonly unknowns: readonly Field[];
  readonly residual: readonly Term[];
  /** Each term's notation is its variation; its integrand is still the residual's. */
  readonly jacobian: readonly Term[];
  /** The residual's terms again, by their domains. */
  readonly placed: readonly TermGroup[];
}

export interface ProblemRequest extends System {
  readonly conditions: readonly ConditionDescription[];
  readonly options: SolveOptions;
  readonly place: Place;
}

type Part = "Load" | "Residual" | "Jacobian";

function variations(terms: readonly Term[], unknowns: ReadonlySet<Field>): Term[] {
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

export function planProblem(checker: Checker, request: ProblemRequest): Problem {
  const { signature } = checker;
  const fields = request.groups.flatMap((group) => group.columns);
  const unknowns = new Set(fields);
  const isUnknown = (terminal: Terminal): boolean =>
    terminal.kind === "function" && terminal.role === "value" && unknowns.has(terminal.field);
  const groups = groupTerms(checker, request.terms);
  const dependence = dependenceOn(isUnknown);
  const linear = groups.every(({ terms }) =>
    terms.every((term) => dependence(term.integrand) !== "nonlinear"),
  );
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
        name: fields[0].name + part,
        kind: part === "Jacobian" ? "matrix" : "vector",
        placement: group,
        terms,
        description: describePart(part, relevant, unknowns),
        place: (relevant[0] ?? group.terms[0]).place,
      });
    });
  }

  const load = plan("Load");
  const residual = linear ? {} : { residual: plan("Residual") };
  const jacobian = plan("Jacobian");
  const jobs = checker.jobs.filter((job) => jacobian.includes(job.integral));
  const plain = request.groups.every((group) => group.kind !== "local");
  const signs = plain ? symmetrisingSigns(jobs, fields, signature) : undefined;
  const problem: Problem = {
    place: request.place,
    groups: request.groups.map(({ kind, columns, rows }) => ({
      kind,
      columns: columns.map((field) => field.name),
      rows: rows.map((field) => field.name),
      ...(signs && { sign: signs.get(columns[0]) }),
    })),
    load,
    ...residual,
    jacobian,
    conditions: request.conditions,
    options: request.options,
  };
  const summary = { residual: request.terms, jacobian: variations(request.terms, unknowns) };
  checker.problems.push({ problem, unknowns: fields, placed: groups, ...summary });
  return problem;
}
