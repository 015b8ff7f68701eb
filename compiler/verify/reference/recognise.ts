/*
 * Recognises a reference's basis. At rest the order of the values cannot matter, so any signed
 * permutation that turns our Jacobian into the reference's is a candidate. Those and the common
 * conventions are then judged on random states.
 */
import { groupBy } from "../../group-by.ts";
import { largest, range } from "../basis/geometry.ts";
import type { Setting } from "../cases/setting.ts";
import { functionsKey } from "../interpreter/entity.ts";
import { type BasisMap, callReference, identityMap, inputFor } from "./basis-map.ts";
import { type Convention, commonConventions, isDirected, isFlux, mapsOf } from "./conventions.ts";
import { ElementSystem, transposed } from "./element.ts";
import type { Dense, Routine } from "./routines.ts";
import { differences, isFiniteDense, type Sample } from "./samples.ts";
import type { Dof, Site } from "./site.ts";

/** Loose, since the quadrature may differ and a Jacobian may come from differences. */
const ALIKE = 1e-4;
const MOST_CANDIDATES = 48;
const MOST_ATTEMPTS = 200_000;
const STEP = 1e-6;

interface Pick {
  readonly index: number;
  readonly sign: number;
}

/** The signed permutations with theirs[i][k] = sᵢ sₖ ours[pᵢ][pₖ], by backtracking. */
function* permutations(ours: Dense, theirs: Dense): Generator<readonly Pick[]> {
  const [ourRows, theirRows] = [ours, theirs].map((matrix) => matrix.map(largest));
  const isAlike = (a: number, b: number, scale: number): boolean =>
    Math.abs(a - b) <= ALIKE * scale;
  const picks: Pick[] = [];
  let attempts = 0;

  function fits(row: number, { index, sign }: Pick): boolean {
    return [...picks, { index, sign }].every((other, column) => {
      const scale = Math.min(ourRows[index], ourRows[other.index]);
      const factor = sign * other.sign;
      return (
        isAlike(theirs[row][column], factor * ours[index][other.index], scale) &&
        isAlike(theirs[column][row], factor * ours[other.index][index], scale)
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
        if (!fits(row, { index, sign })) continue;
        picks.push({ index, sign });
        yield* extend(row + 1);
        picks.pop();
      }
    }
  }
  yield* extend(0);
}

/** To negate all of a nodal basis is no convention: it is a wrong sign in the equation. */
function negatesNodalPart({ unknowns }: Site, picks: readonly Pick[]): boolean {
  return groupBy(picks, ({ index }) => functionsKey(unknowns[index].functions)).some((part) =>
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

function searchedMaps(
  setting: Setting,
  routines: readonly Routine[],
  samples: readonly Sample[],
): BasisMap[] {
  const skewed = samples.filter(({ system }) => system.site.plan.cellKind === "skewed");
  const isConstant = (dof: Dof, site: Site): boolean => site.data.includes(dof) && !isDirected(dof);
  const rests = groupBy(skewed, ({ system }) => system.site).map(([{ system }]) => {
    const { site, state } = system;
    return new ElementSystem(setting.form.model, site, state.number, (dof) =>
      isConstant(dof, site) ? 0.5 : 0,
    );
  });
  const [{ site }] = rests;
  const ours = added(rests.map(({ jacobian }) => jacobian));
  const theirs = added(rests.map((rest) => jacobianAtRest(setting, routines, rest)));
  const maps: BasisMap[] = [];
  for (const picks of permutations(ours, theirs)) {
    if (negatesNodalPart(site, picks)) continue;
    for (const follows of [(): boolean => false, isFlux, isDirected]) {
      maps.push(
        picks.map(({ index, sign }) => {
          const dof = site.unknowns[index];
          const followsOrientation = follows(dof);
          const orientation = followsOrientation ? Math.sign(site.determinants[dof.which]) : 1;
          return { index, sign: sign * orientation, followsOrientation };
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
  return differences(sample.system.site, ours, theirs)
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
  /** What the routines for cells have shown. */
  readonly known: readonly Convention[];
}

/** Undefined for our own basis, which is kept unless another explains far more. */
export function recogniseBasis(task: Recognition): BasisMap | undefined {
  const { setting, routines, samples, tolerance, known } = task;
  const usable = samples.filter(
    ({ system, stateKind }) =>
      stateKind !== "zero" && isFiniteDense(system.residual) && isFiniteDense(system.jacobian),
  );
  // Every site has a say, since a sign may show on one facet and in one orientation only.
  const judges = groupBy(usable, ({ system }) => system.site)
    .flatMap((alike) => alike.slice(-1))
    .toReversed();
  const score = (map: BasisMap, limit: number): number => {
    let sum = 0;
    for (const sample of judges) {
      for (const routine of sum < limit ? routines : []) {
        sum += disagreement(
          sample,
          routine,
          callReference(setting, routine, sample.system, map),
          tolerance,
        );
      }
    }
    return sum;
  };
  const { site } = samples[0].system;
  let least = score(identityMap(site), Infinity) / 2;
  if (least === 0) return undefined;
  const common = [...known, ...commonConventions()].flatMap((one) => mapsOf(site, one));
  const candidates = [...common, ...searchedMaps(setting, routines, samples)];
  let best: BasisMap | undefined;
  for (const [map] of groupBy(candidates, (one) => JSON.stringify(one))) {
    const found = score(map, least);
    if (found < least) [best, least] = [map, found];
  }
  return best;
}
