/** Compares a form's element vectors and matrices with those of a user's own routines. */
import { InputError } from "../../../runtime/errors.ts";
import { groupBy } from "../../group-by.ts";
import type { Setting } from "../cases/setting.ts";
import { type Comparison, type Evidence, failing } from "../explain/evidence.ts";
import { Explanation } from "../explain/mismatch.ts";
import type { ReferenceCheck, ReferenceComparison } from "../result.ts";
import { type BasisMap, basisKey, callReference, dofName, identityMap } from "./basis-map.ts";
import type { Routines } from "./contract.ts";
import { chosenSolve, requireCellwiseLocals, type Share, shareOf } from "./equation.ts";
import { type CellBasis, likelyBases, type Recognition } from "./recognise.ts";
import { ENTITY_KINDS, QUANTITIES, ROUTINE_NAMES, type Routine, routinesOf } from "./routines.ts";
import {
  differences,
  isFiniteDense,
  movedSamples,
  type Sample,
  samplesOf,
  scalesOf,
  worstOf,
} from "./samples.ts";
import { situationsOf } from "./situations.ts";

export interface ComparisonOptions {
  /** Which of the form's `solve` statements, counted from 1. */
  readonly solve?: number;
  /** The largest difference that passes, relative to the largest entry of a block. */
  readonly tolerance?: number;
}

const TOLERANCE = 1e-9;

/** One routine's results, read in one basis. */
interface Outcome {
  readonly evidence: Evidence;
  /** Absent if they agree. */
  readonly explanation?: Explanation;
}

function outcomeOf(
  { setting, tolerance }: Recognition,
  samples: readonly Sample[],
  routine: Routine,
  map: BasisMap,
): Outcome {
  const comparisons = samples
    .filter(({ system }) => isFiniteDense(system[routine.quantity]))
    .map((sample): Comparison => {
      const ours = sample.system[routine.quantity];
      const theirs = callReference(setting, routine, sample.system, map);
      const scales = scalesOf(sample.system, routine.quantity, theirs);
      const { error } = worstOf(differences(ours, theirs, scales));
      return { ...sample, ours, theirs, scales, error };
    });
  const { share } = samples[0].system.site.plan;
  const evidence = { setting, routine, share, map, comparisons, tolerance };
  return failing(evidence).length > 0
    ? { evidence, explanation: new Explanation(evidence) }
    : { evidence };
}

/** A fault can hide the basis. It is then the one in which most mismatches are explained. */
function bestOutcomes(
  task: Recognition,
  samples: readonly Sample[],
  bases: readonly BasisMap[],
): Outcome[] {
  let best: Outcome[] = [];
  let fewest = Infinity;
  for (const map of bases) {
    const outcomes = task.routines.map((routine) => outcomeOf(task, samples, routine, map));
    const open = outcomes.filter(({ explanation }) => explanation && !explanation.exact).length;
    if (open < fewest) [best, fewest] = [outcomes, open];
    if (fewest === 0) break;
  }
  return best;
}

function checkOf({ evidence, explanation }: Outcome, samples: readonly Sample[]): ReferenceCheck {
  const { routine, map, comparisons } = evidence;
  const { site } = samples[0].system;
  const basis = map.map((entry) => ({ name: dofName(site.unknowns, entry.index), ...entry }));
  return {
    routine: routine.name,
    shapes: site.plan.situation.shapes,
    status: explanation ? "failed" : comparisons.length > 0 ? "passed" : "skipped",
    compared: comparisons.length,
    skipped: samples.length - comparisons.length,
    error: Math.max(0, ...comparisons.map(({ error }) => error)),
    ...(basisKey(map) !== basisKey(identityMap(site)) && { basis }),
    ...(explanation && { mismatch: explanation.mismatch() }),
  };
}

/** The routines that a complete reference for the share has. */
export function neededRoutines({ kind, groups, jacobian }: Share): string[] {
  const quantities = QUANTITIES.filter(
    (one) => (one === "jacobian" ? jacobian : groups).length > 0,
  );
  return quantities.map((quantity) => ROUTINE_NAMES[kind][quantity]);
}

export function compareWithReference(
  setting: Setting,
  reference: Routines,
  { solve, tolerance = TOLERANCE }: ComparisonOptions,
): ReferenceComparison {
  const summary = chosenSolve(setting.form, solve);
  requireCellwiseLocals(summary);
  const all = routinesOf(reference);
  const shares = ENTITY_KINDS.map((kind) => shareOf(setting.form, summary, kind));
  const cells: CellBasis[] = [];
  const checks = shares.flatMap((share) => {
    const routines = all.filter(({ kind }) => kind === share.kind);
    if (routines.length === 0) return [];
    const situations = situationsOf(setting, share);
    if (situations.length === 0) {
      throw new InputError(
        `the mesh has no ${share.kind} facet for \`${routines[0].name}\`; use a finer one`,
      );
    }
    return groupBy(situations, ({ shapes }) => String(shapes)).flatMap((alike) => {
      const task = { setting, routines, samples: samplesOf(setting, share, alike), tolerance };
      const samples = [...task.samples, ...movedSamples(setting, task.samples)];
      const isCell = share.kind === "cell";
      const outcomes = bestOutcomes(task, samples, likelyBases(task, isCell ? [] : cells));
      if (isCell) cells.push({ task, site: samples[0].system.site, map: outcomes[0].evidence.map });
      return outcomes.map((outcome) => checkOf(outcome, samples));
    });
  });
  const missing = shares
    .flatMap(neededRoutines)
    .filter((name) => !all.some((one) => one.name === name));
  return { place: summary.problem.place, tolerance, checks, missing };
}
