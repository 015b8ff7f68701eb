/** The terms of an equation, whole and multiplied out, each with its own element vector or matrix. */
import type { Side } from "../../../runtime/description.ts";
import type { Place } from "../../../runtime/errors.ts";
import { printTerm, type TermGroup } from "../../check/plan/integrals.ts";
import { OWN_CELL } from "../../check/plan/placement.ts";
import { groupBy } from "../../group-by.ts";
import type { Term } from "../../symbolic/form.ts";
import { leavesOf } from "../../symbolic/graph.ts";
import { terminalKey } from "../../symbolic/terminal.ts";
import { Blocks } from "../interpreter/blocks.ts";
import type { Point } from "../interpreter/entity.ts";
import { interpret } from "../interpreter/interpret.ts";
import type { ElementSystem } from "../reference/element.ts";
import type { Dense } from "../reference/routines.ts";
import type { Evidence } from "./evidence.ts";
import { TermSplitter } from "./summands.ts";

export type QuadratureChoice = number | "vertex" | Point;

export interface Piece {
  /** An "integral" as written, a "summand" of one, or one factor's share of a summand's "slope". */
  readonly kind: "integral" | "summand" | "slope";
  readonly text: string;
  /** For a slope, the summand that it comes from. */
  readonly source?: string;
  readonly place: Place;
  readonly rule: number | "vertex";
  readonly isOnCells: boolean;
  on(system: ElementSystem, rule?: QuadratureChoice): Dense;
}

/** The highest degree that the group's kernels use. */
function usualRule({ setting }: Evidence, { domain }: TermGroup): number {
  const jobs = setting.form.checked.jobs.filter(({ integral }) => integral.domain === domain);
  const rules = jobs.flatMap(({ terms }) => terms.map(({ rule }) => rule));
  return Math.max(1, ...rules.filter((rule) => typeof rule === "number"));
}

function piecesOfGroup(evidence: Evidence, group: TermGroup, splitter: TermSplitter): Piece[] {
  const { quantity } = evidence.routine;
  const alike = groupBy(group.sides, ([, { carrier, cell, within }]) =>
    within ? Symbol() : `${carrier} ${cell}`,
  );
  const sides: Side[] = [OWN_CELL, ...alike.map(([[, side]]) => side)];
  const sideByKey = new Map(
    alike.flatMap((entries, index) =>
      entries.map(([{ terminal }]) => [
        terminalKey(terminal),
        group.domain.kind === "cells" ? 0 : index + 1,
      ]),
    ),
  );

  function piece(kind: Piece["kind"], term: Term, source?: Term): Piece[] {
    const { integrand, measure, place } = term;
    const notation = quantity === "jacobian" ? splitter.variation(term) : term.notation;
    const leaves = leavesOf([integrand]);
    if (quantity === "jacobian" && !leaves.some(splitter.varies)) return [];
    const sideOf = new Map(
      leaves.map((node) => [node, sideByKey.get(terminalKey(node.terminal)) ?? 0]),
    );
    const own = measure.rule ?? usualRule(evidence, group);
    const integrate = (system: ElementSystem, rule: QuadratureChoice): Dense => {
      const result = quantity === "jacobian" ? "matrix" : "vector";
      const task = {
        kind: result,
        terms: [{ rule, integrand }],
        sideOf,
        varies: splitter.varies,
      } as const;
      const blocks = new Blocks();
      for (const entity of system.site.entities({ domain: group.domain, sides })) {
        interpret(task, entity, system.state, blocks);
      }
      return system.reduced(quantity, blocks);
    };
    const known = new Map<QuadratureChoice, Map<ElementSystem, Dense>>();
    const on = (system: ElementSystem, rule: QuadratureChoice = own): Dense => {
      const bySystem = known.get(rule) ?? new Map<ElementSystem, Dense>();
      const found = bySystem.get(system) ?? integrate(system, rule);
      known.set(rule, bySystem.set(system, found));
      return found;
    };
    const text = printTerm({ notation: notation ?? term.notation, measure });
    const isOnCells = group.domain.kind === "cells";
    return [{ kind, text, source: source && printTerm(source), place, rule: own, isOnCells, on }];
  }

  // The terms that the author did not write belong to multipliers and projections.
  return group.terms.flatMap((term) => {
    const parts = term.notation === undefined ? [] : splitter.split(term);
    return [
      ...piece("integral", term),
      ...(parts.length > 1 ? parts.flatMap(({ summand }) => piece("summand", summand)) : []),
      ...parts.flatMap(({ summand, slopes }) =>
        quantity === "jacobian" ? slopes.flatMap((slope) => piece("slope", slope, summand)) : [],
      ),
    ];
  });
}

export function piecesOf(evidence: Evidence): Piece[] {
  const { summary, groups } = evidence.share;
  const splitter = new TermSplitter(new Set(summary.unknowns));
  return groups.flatMap((group) => piecesOfGroup(evidence, group, splitter));
}
