/** Turns terms into kernel jobs: one for each domain, holding one integrand for each rule. */
import type { Domain, Formula, Integral, Side } from "../../../runtime/description.ts";
import { InputError, type Place } from "../../../runtime/errors.ts";
import { groupBy } from "../../group-by.ts";
import type { JobTerm, KernelJob } from "../../kernel/job.ts";
import { degreeOf, highestFieldDegree, resultDegree } from "../../symbolic/analysis/degree.ts";
import { factorOutTests } from "../../symbolic/analysis/factorise.ts";
import { isTest } from "../../symbolic/analysis/linearity.ts";
import { integrandsOf, type Measure, type Term } from "../../symbolic/form.ts";
import { type Leaf, leavesOf, type Scalar, terminalsOf, ZERO } from "../../symbolic/graph.ts";
import { printFactor } from "../../symbolic/notation.ts";
import { substitution, sum } from "../../symbolic/scalar.ts";
import type { Tensor } from "../../symbolic/tensor.ts";
import type { Checker } from "../checker.ts";
import { nameOfTerminal } from "../values/convert.ts";
import { isNothing } from "../values/regions.ts";
import { OWN_CELL, type Placement, place } from "./placement.ts";

const DOMAIN_NAMES: Readonly<Record<Domain["kind"], string>> = {
  cells: "Cell",
  boundary: "Boundary",
  interior: "InteriorFacet",
  cellBoundaries: "CellBoundary",
  facets: "Facet",
};

/** The terms that share a domain, and read each value from the same side. */
export interface TermGroup extends Placement {
  readonly terms: readonly Term[];
}

export function requireNoTest(roots: readonly Scalar[], at: Place): void {
  const test = terminalsOf(roots).find(isTest);
  if (test === undefined) return;
  throw new InputError(
    `\`${nameOfTerminal(test)}\` is a test function, which has no value; ` +
      "it belongs in the equation of a `solve`",
    at,
  );
}

/** Once `diff` has done its work, `variable`'s markers are plain zeros. */
export function withoutMarkers(): (root: Scalar) => Scalar {
  return substitution((terminal) => (terminal.kind === "marker" ? ZERO : undefined));
}

function sideKey({ regions }: Checker, side: Side): string {
  const { carrier, cell, within, orOther, twoValued } = side;
  const on = typeof carrier === "string" ? carrier : `coarsened ${carrierId(carrier)}`;
  return `${on} ${cell} ${regions.id(within)} ${orOther === true} ${twoValued !== undefined}`;
}

const carrierIds = new WeakMap<object, number>();
let carrierCount = 0;

function carrierId(carrier: object): number {
  const id = carrierIds.get(carrier) ?? carrierCount++;
  carrierIds.set(carrier, id);
  return id;
}

export function groupTerms(checker: Checker, terms: readonly Term[]): TermGroup[] {
  const { regions, failures } = checker;
  const clean = withoutMarkers();
  const groups: { key: string; domain: Domain; sides: Map<Leaf, Side>; terms: Term[] }[] = [];
  checker.meshes.settle();
  for (const written of terms) {
    const term = { ...written, integrand: clean(written.integrand) };
    checker.attempt(term.place, () => {
      const { domain, sides } = place(checker, [term.integrand], term.measure);
      if (term.integrand === ZERO || isNothing(domain.cells) || isNothing(domain.facets)) return;
      const key = `${domain.kind} ${regions.id(domain.cells)} ${regions.id(domain.facets)}`;
      const agrees = (known: ReadonlyMap<Leaf, Side>): boolean =>
        [...sides].every(([node, side]) => {
          return sideKey(checker, known.get(node) ?? side) === sideKey(checker, side);
        });
      const group = groups.find((one) => one.key === key && agrees(one.sides));
      if (group === undefined) groups.push({ key, domain, sides: new Map(sides), terms: [term] });
      else group.terms.push(term);
      for (const [node, side] of sides) group?.sides.set(node, side);
    });
  }
  checker.stopIfFailedSince(failures);
  return groups;
}

/** The sum of the integrands for each rule that was asked for; undefined is the default one. */
export function byRule(terms: readonly Term[]): { rule: Measure["rule"]; integrand: Scalar }[] {
  return groupBy(terms, (term) => term.measure.rule).map((alike) => {
    return { rule: alike[0].measure.rule, integrand: sum(integrandsOf(alike)) };
  });
}

export function printTerm({ notation, measure }: Pick<Term, "notation" | "measure">): string {
  return `${notation === undefined ? "…" : printFactor(notation)}*${measure.text}`;
}

export interface JobRequest extends Pick<KernelJob, "operators" | "kept"> {
  readonly name: string;
  readonly kind: KernelJob["kind"];
  readonly placement: Placement;
  readonly terms: readonly JobTerm[];
  readonly description: readonly string[];
  readonly place: Place;
}

function mergedByRule(terms: readonly JobTerm[]): JobTerm[] {
  return groupBy(terms, (term) => term.rule).map((alike) => ({
    rule: alike[0].rule,
    integrand: sum(alike.map((term) => term.integrand)),
    products: alike.flatMap((term) => term.products),
  }));
}

export function addJob(checker: Checker, request: JobRequest): Integral {
  const { kind, placement, description, place: at, operators, kept } = request;
  const sides = [OWN_CELL];
  const sideOf = new Map<Scalar, number>();
  for (const node of leavesOf(request.terms.map((term) => term.integrand))) {
    const side = placement.sides.get(node) ?? OWN_CELL;
    const known = sides.findIndex((one) => sideKey(checker, one) === sideKey(checker, side));
    sideOf.set(node, known >= 0 ? known : sides.push(side) - 1);
  }
  const name = checker.kernelNames.claim(request.name + DOMAIN_NAMES[placement.domain.kind]);
  const uses = operators?.size ? { uses: [...operators.values()] } : {};
  const integral = { name, domain: placement.domain, sides, place: at, ...uses };
  const terms = kind === "sample" ? request.terms : mergedByRule(request.terms);
  checker.jobs.push({ integral, kind, terms, sideOf, description, operators, kept });
  return integral;
}

function planResult(
  checker: Checker,
  terms: readonly Term[],
  name: string,
  kind: "number" | "vector",
): Integral[] {
  return groupTerms(checker, terms).map((group) =>
    addJob(checker, {
      name,
      kind,
      placement: group,
      terms: byRule(group.terms).map(({ rule, integrand }) => ({
        rule: rule ?? resultDegree(integrand, checker.signature, group.domain.kind !== "cells"),
        integrand,
        products: factorOutTests(integrand),
      })),
      description: group.terms.map(printTerm),
      place: group.terms[0].place,
    }),
  );
}

export function planNumber(checker: Checker, terms: readonly Term[], name: string): Integral[] {
  for (const term of terms) requireNoTest([term.integrand], term.place);
  return planResult(checker, terms, name, "number");
}

export function planVector(checker: Checker, terms: readonly Term[], name: string): Integral[] {
  return planResult(checker, terms, name, "vector");
}

/** Beyond this, more samples of a formula show little more. */
const HIGHEST_SAMPLING_DEGREE = 8;

export interface FormulaOptions {
  readonly degree?: number;
  readonly eitherSign?: boolean;
}

export function planFormula(
  checker: Checker,
  value: Tensor,
  measure: Measure,
  name: string,
  options: FormulaOptions = {},
): Formula {
  const { signature } = checker.meshes.settle();
  const roots = value.components.map(withoutMarkers());
  requireNoTest(roots, checker.place);
  const integral = addJob(checker, {
    name,
    kind: "sample",
    placement: place(checker, roots, measure, options.eitherSign),
    terms: roots.map((integrand) => ({ rule: "sample", integrand, products: [] })),
    description: value.notation === undefined ? [] : [printFactor(value.notation)],
    place: checker.place,
  });
  const degrees = roots.map((root) => degreeOf(root, signature));
  const fields = highestFieldDegree(roots, signature);
  const smooth = Math.max(fields, HIGHEST_SAMPLING_DEGREE);
  const natural = degrees.map(({ degree, polynomial }) => (polynomial ? degree : smooth));
  return { ...integral, shape: value.shape, degree: options.degree ?? Math.max(...natural) };
}
