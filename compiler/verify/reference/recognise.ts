/*
 * Recognises a reference's basis. At rest the order of the values cannot matter, so any signed
 * permutation that turns our Jacobian into the reference's is a candidate. Those and the common
 * conventions are then judged on random states.
 */
import { groupBy } from "../../group-by.ts";
import { largest, range } from "../basis/geometry.ts";
import type { CellKind } from "../cases/frames.ts";
import type { Setting } from "../cases/setting.ts";
import { type BasisMap, basisKey, callReference, identityMap, inputFor } from "./basis-map.ts";
import { commonConventions, conventionOf, isDirected, isFlux, mapsOf } from "./conventions.ts";
import { ElementSystem, transposed } from "./element.ts";
import type { Dense, Routine } from "./routines.ts";
import { differences, isFiniteDense, type Sample, scalesOf } from "./samples.ts";
import type { Dof, Site } from "./site.ts";

/** Loose, since the quadrature may differ and a Jacobian may come from differences. */
const ALIKE = 1e-4;
const MOST_CANDIDATES = 48;
const MOST_ATTEMPTS = 200_000;
const STEP = 1e-6;
const MOST_RIVALS = 2;

interface Pick {
  readonly index: number;
  readonly sign: number;
  readonly column: number;
}

/** Given the functions so far and the next, the reference's column for that one. */
type ColumnRule = (picks: readonly Pick[], next: number) => number;

/** Values come field by field, even if the rows interleave the fields. */
function columnByField({ unknowns }: Site): ColumnRule {
  return (picks, next) => {
    const { field } = unknowns[next];
    const before = picks.filter(({ index }) => unknowns[index].field === field).length;
    return unknowns.findIndex((dof) => dof.field === field) + before;
  };
}

/** The signed permutations with theirs[i][k] = sᵢ sₖ ours[pᵢ][pₖ], by backtracking. */
function* permutations(
  ours: Dense,
  theirs: Dense,
  columnOf: ColumnRule,
): Generator<readonly Pick[]> {
  const [ourRows, theirRows] = [ours, theirs].map((matrix) => matrix.map(largest));
  const isAlike = (a: number, b: number, scale: number): boolean =>
    Math.abs(a - b) <= ALIKE * scale;
  const picks: Pick[] = [];
  let attempts = 0;

  function fits(row: number, pick: Pick): boolean {
    const { index, sign, column } = pick;
    return [...picks, pick].every((other, otherRow) => {
      const scale = Math.min(ourRows[index], ourRows[other.index]);
      const factor = sign * other.sign;
      return (
        isAlike(theirs[row][other.column], factor * ours[index][other.index], scale) &&
        isAlike(theirs[otherRow][column], factor * ours[other.index][index], scale)
      );
    });
  }

  function* extend(row: number): Generator<readonly Pick[]> {
    if (row === ours.length) yield [...picks];
    for (const sign of row < ours.length ? [1, -1] : []) {
      for (const index of range(ours.length)) {
        const isTaken = picks.some((pick) => pick.index === index);
        if (isTaken || !isAlike(theirRows[row], ourRows[index], ourRows[index])) continue;
        if (attempts++ > MOST_ATTEMPTS) return;
        const pick = { index, sign, column: columnOf(picks, index) };
        if (!fits(row, pick)) continue;
        picks.push(pick);
        yield* extend(row + 1);
        picks.pop();
      }
    }
  }
  yield* extend(0);
}

/** To negate all of a nodal basis is no convention: it is a wrong sign in the equation. */
function negatesNodalPart({ unknowns }: Site, picks: readonly Pick[]): boolean {
  return groupBy(picks, ({ index }) => unknowns[index].key).some((part) =>
    part.every(({ index, sign }) => sign < 0 && !isDirected(unknowns[index])),
  );
}

/** The reference's Jacobian at rest, in its own order; failing one, its residual's differences. */
function jacobianAtRest(
  setting: Setting,
  routines: readonly Routine[],
  rest: ElementSystem,
): Dense {
  const map = identityMap(rest.site);
  const routine = routines.find(({ quantity }) => quantity === "jacobian") ?? routines[0];
  if (routine.quantity === "jacobian")
    return routine.call(inputFor(setting, rest, map), map.length);
  const moved = (dof: Dof, step: number): number[] => {
    const coefficientOf = (other: Dof): number =>
      other === dof ? step : rest.coefficientOf(other);
    return routine.call(inputFor(setting, rest, map, coefficientOf), map.length).flat();
  };
  return transposed(
    rest.site.unknowns.map((dof) => {
      const behind = moved(dof, -STEP);
      return moved(dof, STEP).map((ahead, row) => (ahead - behind[row]) / (2 * STEP));
    }),
  );
}

function added(matrices: readonly Dense[]): Dense {
  return matrices.reduce((sum, next) =>
    sum.map((row, i) => row.map((value, k) => value + next[i][k])),
  );
}

/** A wrong factor throughout should not hide the basis. */
function normalised(matrix: Dense): Dense {
  const size = largest(matrix.map(largest)) || 1;
  return matrix.map((row) => row.map((value) => value / size));
}

function searchedMaps(
  setting: Setting,
  routines: readonly Routine[],
  samples: readonly Sample[],
  cellKind: CellKind,
): BasisMap[] {
  const chosen = samples.filter(({ system }) => system.site.plan.cellKind === cellKind);
  const isConstant = (dof: Dof, site: Site): boolean => site.data.includes(dof) && !isDirected(dof);
  const rests = groupBy(chosen, ({ system }) => system.site).map(([{ system }]) => {
    const { site, state } = system;
    return new ElementSystem(setting.form, site, state.number, (dof) =>
      isConstant(dof, site) ? 0.5 : 0,
    );
  });
  const [{ site }] = rests;
  const ours = added(rests.map(({ jacobian }) => jacobian));
  const theirs = added(rests.map((rest) => jacobianAtRest(setting, routines, rest)));
  const maps: BasisMap[] = [];
  const hasJacobian = routines.some(({ quantity }) => quantity === "jacobian");
  const columnOf: ColumnRule = hasJacobian ? (picks) => picks.length : columnByField(site);
  for (const picks of permutations(normalised(ours), normalised(theirs), columnOf)) {
    if (negatesNodalPart(site, picks)) continue;
    for (const follows of [(): boolean => false, isFlux, isDirected]) {
      maps.push(
        picks.map(({ index, sign }) => {
          const dof = site.unknowns[index];
          const followsOrientation = follows(dof);
          const orientation = followsOrientation ? Math.sign(site.determinants[dof.which]) : 1;
          return { index, sign: sign * orientation, followsOrientation, timesMeasure: false };
        }),
      );
    }
    if (maps.length >= 3 * MOST_CANDIDATES) break;
  }
  return maps;
}

/** About how many entries are wrong; one that is nearly right counts for little. */
function disagreement(sample: Sample, routine: Routine, theirs: Dense, tolerance: number): number {
  const ours = sample.system[routine.quantity];
  return differences(ours, theirs, scalesOf(sample.system, routine.quantity, theirs))
    .filter(({ error }) => error > tolerance)
    .reduce((sum, { row, column }) => {
      const [a, b] = [ours[row][column], theirs[row][column]];
      return sum + (Math.abs(a - b) / (Math.abs(a) + Math.abs(b)) || 1);
    }, 0);
}

export interface Recognition {
  readonly setting: Setting;
  readonly routines: readonly Routine[];
  readonly samples: readonly Sample[];
  readonly tolerance: number;
}

/** The basis that the routines for one shape of cell were found to have. */
export interface CellBasis {
  readonly task: Recognition;
  readonly site: Site;
  readonly map: BasisMap;
}

/** Every site has a say, since a sign may show on one facet and in one orientation only. */
function scoreOf(task: Recognition, map: BasisMap, limit = Infinity): number {
  const { setting, routines, samples, tolerance } = task;
  const usable = samples.filter(
    ({ system, stateKind }) =>
      stateKind !== "zero" && isFiniteDense(system.residual) && isFiniteDense(system.jacobian),
  );
  let sum = 0;
  for (const [sample] of groupBy(usable.toReversed(), ({ system }) => system.site)) {
    for (const routine of sum < limit ? routines : []) {
      const theirs = callReference(setting, routine, sample.system, map);
      sum += disagreement(sample, routine, theirs, tolerance);
    }
  }
  return sum;
}

/** Facets have the basis of their cells: another one would excuse a wrong sign in a facet term. */
function suitsCells(site: Site, map: BasisMap, cells: readonly CellBasis[]): boolean {
  const convention = conventionOf([{ site, map }]);
  return cells
    .filter((cell) => site.plan.situation.shapes.includes(cell.site.cells[0].shape))
    .every((cell) => {
      const [carried] = mapsOf(cell.site, convention);
      return scoreOf(cell.task, carried) <= scoreOf(cell.task, cell.map);
    });
}

/**
 * The one basis in which the routines agree or, failing that, the likeliest few. Our own, or on a
 * facet that of the cells, comes first unless another explains far more.
 */
export function likelyBases(task: Recognition, cells: readonly CellBasis[]): BasisMap[] {
  const { setting, routines, samples } = task;
  const { site } = samples[0].system;
  const inherited = mapsOf(site, conventionOf(cells));
  const [usual] = inherited;
  const usualScore = scoreOf(task, usual);
  if (usualScore === 0) return [usual];
  const candidates = [
    ...inherited,
    ...commonConventions().flatMap((one) => mapsOf(site, one)),
    ...searchedMaps(setting, routines, samples, "skewed"),
    // On a tiny cell, a fault in a term of lower order is too small to hide the basis.
    ...searchedMaps(setting, routines, samples, "tiny"),
  ];
  let rivals: { map: BasisMap; score: number }[] = [];
  for (const [map] of groupBy(candidates, basisKey).slice(1)) {
    const limit = rivals[MOST_RIVALS - 1]?.score ?? Infinity;
    const score = scoreOf(task, map, limit);
    if (score >= limit || !(inherited.includes(map) || suitsCells(site, map, cells))) continue;
    if (score === 0) return [map];
    rivals = [...rivals, { map, score }].sort((a, b) => a.score - b.score).slice(0, MOST_RIVALS);
  }
  const maps = rivals.map(({ map }) => map);
  return rivals[0]?.score < usualScore / 2 ? [...maps, usual] : [usual, ...maps];
}
