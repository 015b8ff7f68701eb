/** Turns a checked system into a problem that the runtime can solve. */
import type { ConditionDescription, Problem, SolveOptions } from "../../../runtime/description.ts";
import type { Place } from "../../../runtime/errors.ts";
import type { Field } from "../../symbolic/field.ts";
import type { Term } from "../../symbolic/form.ts";
import type { Checker } from "../checker.ts";
import type { Definition } from "./definition.ts";
import { isLinear, planEquations, variations } from "./equations.ts";
import type { TermGroup } from "./integrals.ts";
import { areOperators, operatorPlanner, withOffsets } from "./operators.ts";
import { symmetrisingSigns } from "./symmetry.ts";
import type { System } from "./system.ts";

/** What `explain` says about a problem. */
export interface ProblemSummary {
  readonly problem: Problem;
  readonly unknowns: readonly Field[];
  readonly residual: readonly Term[];
  /** Each term's notation is its variation; its integrand is still the residual's. */
  readonly jacobian: readonly Term[];
  /** The locals whose equations are among those terms. */
  readonly locals: readonly Definition[];
  /** The residual's terms again, by their domains. */
  readonly placed: readonly TermGroup[];
}

export interface ProblemRequest extends System {
  readonly conditions: readonly ConditionDescription[];
  readonly options: SolveOptions;
  readonly place: Place;
}

/** The system's locals, if kernels can eliminate them all. */
function operatorsOf(checker: Checker, { groups, locals = [] }: System): readonly Definition[] {
  const unknowns = groups.flatMap(({ kind, columns }) => (kind === "local" ? [] : columns));
  return areOperators(checker, locals, unknowns) ? locals : [];
}

export function planProblem(checker: Checker, request: ProblemRequest): Problem {
  const fields = request.groups.flatMap((group) => group.columns);
  const unknowns = new Set(fields);
  const linear = isLinear(request.terms, unknowns);
  const operators = operatorsOf(checker, request);
  const groups = request.groups.filter(({ kind }) => kind !== "local" || operators.length === 0);
  const own = request.terms.filter((term) => !operators.some(({ terms }) => terms.includes(term)));
  const { plan, groups: placed } = planEquations(checker, {
    name: fields[0].name,
    terms: linear && operators.length > 0 ? withOffsets(checker, own, unknowns) : own,
    unknowns,
    linear,
    operatorOf: operatorPlanner(checker, operators, unknowns),
  });
  const load = plan("Load");
  const residual = linear ? {} : { residual: plan("Residual") };
  const jacobian = plan("Jacobian");
  const jobs = checker.jobs.filter((job) => jacobian.includes(job.integral));
  const plain = request.groups.every((group) => group.kind !== "local");
  const signs = plain ? symmetrisingSigns(jobs, fields, checker.signature) : undefined;
  const followers = operators.flatMap(({ kind, field }) => (kind === "local" ? [field.name] : []));
  const problem: Problem = {
    place: request.place,
    groups: groups.map(({ kind, columns, rows }) => ({
      kind,
      columns: columns.map((field) => field.name),
      rows: rows.map((field) => field.name),
      ...(signs && { sign: signs.get(columns[0]) }),
    })),
    load,
    ...residual,
    jacobian,
    ...(!linear && followers.length > 0 && { followers }),
    conditions: request.conditions,
    options: request.options,
  };
  const summary = { residual: request.terms, jacobian: variations(request.terms, unknowns) };
  checker.problems.push({
    problem,
    unknowns: fields,
    placed,
    locals: request.locals ?? [],
    ...summary,
  });
  return problem;
}
