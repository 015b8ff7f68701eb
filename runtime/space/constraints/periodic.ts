import { InputError } from "../../errors.ts";
import type { Mask, Mesh } from "../../mesh/mesh.ts";
import { membersOf } from "../../mesh/regions.ts";
import { closureOf } from "../closure.ts";
import { applyFunctionals, type Member, planStage, type Share } from "../interpolation/stage.ts";
import type { Part, Space } from "../space.ts";
import type { PeriodicCondition } from "./constraints.ts";
import type { Elimination } from "./elimination.ts";
import { NEGLIGIBLE } from "./equations.ts";
import { nothingReached, reaches } from "./reach.ts";
import { addTerm, emptyRow, type Row } from "./rows.ts";
import { cellSides, entityOf, groupAlike, livingSides, type Side, toFacet } from "./sides.ts";
import { sharesOn } from "./traces.ts";
import { pairFacets } from "./translation.ts";

/** A facet and its source, whose corners are listed in the same order. */
interface Pair {
  readonly sides: readonly [to: Side, from: Side];
}

export function imposePeriodic(
  mesh: Mesh,
  spaces: readonly Space[],
  condition: PeriodicCondition,
  elimination: Elimination,
): void {
  if (!condition.from.includes(1) && !condition.to.includes(1)) return;
  const space = spaces[condition.unknown];
  const groups = groupAlike(pairSides(mesh, space, condition)).filter((pairs) => {
    const cells = Int32Array.from(pairs, ({ sides }) => sides[0].cell);
    return reaches(space, condition.names[0], { ...pairs[0].sides[0], cells });
  });
  if (groups.length === 0) throw nothingReached(condition.names);
  const offset = elimination.offsets[condition.unknown];
  const done = new Set<number>();
  for (const pairs of groups) {
    const [to, from] = pairs[0].sides;
    for (const entity of closureOf(to.shape, entityOf(to))) {
      const stage = planStage(space, space.parts, to.block, entity, 0);
      const shares = sharesOn(space, from, toFacet(to, stage));
      const values = new Float64Array(stage.pointCount * space.valueSize);
      for (const member of stage.members) {
        const sources = shares.filter(({ basis }) => sameLayout(basis.part, member.basis.part));
        for (const pair of pairs) {
          const first = member.basis.dof(pair.sides[0].cell, member.own.first);
          if (first < 0 || done.has(first)) continue;
          done.add(first);
          copies(space, member, sources, pair, values, offset).forEach((row, k) => {
            if (row.terms.size === 0) throw differentSpaces(condition.names[0]);
            const own = offset + member.basis.dof(pair.sides[0].cell, member.own.first + k);
            addTerm(row, own, -1);
            elimination.impose([row], [own], NEGLIGIBLE);
          });
        }
      }
    }
  }
}

function pairSides(mesh: Mesh, space: Space, { from, to }: PeriodicCondition): Pair[] {
  const sidesOf = (facet: number): Side[] =>
    livingSides(mesh, space, facet, cellSides(mesh, facet));
  const living = (mask: Mask): number[] =>
    [...membersOf(mask)].filter((facet) => sidesOf(facet).length > 0);
  const [sources, images] = [living(from), living(to)];
  if (sources.length === 0 || images.length === 0) return [];
  return pairFacets(mesh, sources, images).map((pair) => {
    const [source] = sidesOf(pair.from);
    const corners = pair.corners.map((corner) => source.corners[corner]);
    return { sides: [sidesOf(pair.to)[0], { ...source, corners }] };
  });
}

/** The two sides may lie in different regions, each with a part of its own. */
function sameLayout(a: Part, b: Part): boolean {
  return (
    a.element.family === b.element.family &&
    a.element.degree === b.element.degree &&
    a.component === b.component &&
    a.direction === b.direction
  );
}

/**
 * Each dof of the member in terms of the source's: its functional applied to the translated basis
 * functions. That finds signs and permutations for any element.
 */
function copies(
  { valueSize }: Space,
  member: Member,
  sources: readonly Share[],
  { sides: [to, from] }: Pair,
  values: Float64Array,
  offset: number,
): Row[] {
  const rows = Array.from({ length: member.own.count }, emptyRow);
  const weights = new Float64Array(rows.length);
  const unweighted = { ...member, weighted: false };
  for (const { basis, own } of sources) {
    for (let local = own.first; local < own.first + own.count; local++) {
      const dof = basis.dof(from.cell, local);
      if (dof < 0) continue;
      values.fill(0);
      for (let point = 0; point * valueSize < values.length; point++) {
        basis.addFunction(from.cell, point, own, local, 1, values, point * valueSize);
      }
      applyFunctionals(unweighted, to.cell, values, 0, valueSize, weights, 0);
      weights.forEach((weight, k) => {
        addTerm(rows[k], offset + dof, snapped(weight));
      });
    }
  }
  return rows;
}

/** Weights are mostly 0 or ±1, up to how well the sides' vertices match. */
function snapped(weight: number): number {
  const whole = Math.round(weight);
  return Math.abs(weight - whole) < 10 * NEGLIGIBLE ? whole : weight;
}

function differentSpaces(name: string): InputError {
  return new InputError(
    `\`${name}\` has different elements on the two periodic sides; use the same ones on both`,
  );
}
