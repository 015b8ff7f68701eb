/** One `solve` of a form, divided among cells, boundary facets and interior facets. */
import type { Domain, Integral, Region, Side } from "../../../runtime/description.ts";
import { InputError } from "../../../runtime/errors.ts";
import type { ProblemSummary } from "../../check/plan/problem.ts";
import type { CompiledForm } from "../../pipeline.ts";
import type { Field } from "../../symbolic/field.ts";
import { integrandsOf } from "../../symbolic/form.ts";
import { terminalsOf } from "../../symbolic/graph.ts";
import type { EntityKind } from "./routines.ts";

/** What one kind of entity contributes to the equation. */
export interface Share {
  readonly kind: EntityKind;
  readonly summary: ProblemSummary;
  readonly groups: ProblemSummary["placed"];
  /** The fields that the reference has rows for, and the others that it is given. */
  readonly unknowns: readonly Field[];
  readonly data: readonly Field[];
  /** The unknowns of local operators, and the fields that test their equations. */
  readonly locals: { readonly columns: readonly Field[]; readonly rows: readonly Field[] };
  readonly numbers: readonly string[];
  readonly load: readonly Integral[];
  readonly residual: readonly Integral[] | undefined;
  readonly jacobian: readonly Integral[];
}

/** Whether a region of facets only says which cells they bound. */
export function followsCells(region: Region | undefined): boolean {
  if (region === undefined || region.kind === "facetsOf") return true;
  return region.kind === "intersection" && region.operands.every(followsCells);
}

/** `dK` belongs to the cell, unless it looks outside or picks among the facets. */
function kindsOf({ kind, facets }: Domain, sides: Iterable<Side>): EntityKind[] {
  if (kind === "boundary" || kind === "interior") return [kind];
  const looksOutside = [...sides].some(({ cell }) => cell === "-");
  const isCellwise = kind === "cellBoundaries" && followsCells(facets) && !looksOutside;
  if (kind === "cells" || isCellwise) return ["cell"];
  return looksOutside ? ["interior"] : ["boundary", "interior"];
}

export function chosenSolve({ checked, file, ufl }: CompiledForm, solve = 1): ProblemSummary {
  const { problems } = checked;
  const summary = problems[solve - 1];
  if (summary !== undefined) return summary;
  if (ufl !== undefined) {
    throw new InputError(
      `a reference is compared with a \`solve\`, and the UFL file ${file} has none; ` +
        "verify it without a reference, or state the equation in a .form file",
    );
  }
  if (problems.length === 0) throw new InputError(`${file} solves nothing, so it has no residual`);
  const known = problems.map(({ problem }, index) => `${index + 1} (line ${problem.place.line})`);
  throw new InputError(`${file} has no solve number ${solve}; choose from ${known.join(", ")}`);
}

export function shareOf(form: CompiledForm, summary: ProblemSummary, kind: EntityKind): Share {
  const { problem, placed } = summary;
  const groups = placed.filter(({ domain, sides }) =>
    kindsOf(domain, sides.values()).includes(kind),
  );
  const own = (integrals: readonly Integral[]): Integral[] =>
    integrals.filter(({ domain }) => groups.some((group) => group.domain === domain));
  const terms = groups.flatMap((group) => group.terms);
  const terminals = terminalsOf(integrandsOf(terms));
  const used = new Set(terminals.flatMap((one) => (one.kind === "function" ? one.field : [])));
  const fieldsOf = (role: string, which: "rows" | "columns"): Field[] =>
    problem.groups
      .flatMap((group) => (group.kind === role ? group[which] : []))
      .flatMap((name) => form.checked.fields.get(name) ?? []);
  const multipliers = fieldsOf("multiplier", "columns");
  const written = terms.filter(
    ({ integrand }) =>
      !terminalsOf([integrand]).some(
        (one) => one.kind === "function" && multipliers.includes(one.field),
      ),
  );
  const solved = problem.groups.flatMap(({ rows, columns }) => [...rows, ...columns]);
  const locals = { columns: fieldsOf("local", "columns"), rows: fieldsOf("local", "rows") };
  return {
    kind,
    summary,
    groups,
    unknowns: fieldsOf("field", "columns").filter(
      (field) => field.description.carrier === "cells" || used.has(field),
    ),
    data: [...form.checked.fields.values()].filter(
      (one) => used.has(one) && !solved.includes(one.name),
    ),
    locals: kind === "cell" ? locals : { columns: [], rows: [] },
    numbers: terminalsOf(integrandsOf(written)).flatMap((one) =>
      one.kind === "number" ? one.name : [],
    ),
    load: own(problem.load),
    residual: problem.residual && own(problem.residual),
    jacobian: own(problem.jacobian),
  };
}

/** A local operator that is tied to facets one by one cannot be eliminated within a cell. */
export function requireCellwiseLocals({ problem, placed }: ProblemSummary): void {
  const locals = problem.groups.flatMap(({ kind, rows, columns }) =>
    kind === "local" ? [...rows, ...columns] : [],
  );
  const onFacets = placed.filter(
    ({ domain, sides }) => kindsOf(domain, sides.values())[0] !== "cell",
  );
  for (const { integrand, place } of onFacets.flatMap(({ terms }) => terms)) {
    if (
      terminalsOf([integrand]).some(
        (one) => one.kind === "function" && locals.includes(one.field.name),
      )
    ) {
      throw new InputError(
        "this term ties a local operator to particular facets or to the neighbours, so a cell has " +
          "no element matrix of its own to compare; `verify` without a reference covers these kernels",
        place,
      );
    }
  }
}
