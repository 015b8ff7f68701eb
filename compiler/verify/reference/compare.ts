/** Compares a form's element vectors and matrices with those of a user's own routines. */
import { InputError } from "../../../runtime/errors.ts";
import { groupBy } from "../../group-by.ts";
import type { Setting } from "../cases/setting.ts";
import type { Comparison, Evidence } from "../explain/evidence.ts";
import { explainMismatch } from "../explain/mismatch.ts";
import type { ReferenceCheck, ReferenceComparison } from "../result.ts";
import { type BasisMap, callReference, dofName, identityMap } from "./basis-map.ts";
import type { Routines } from "./contract.ts";
import { type Convention, conventionOf } from "./conventions.ts";
import { chosenSolve, requireCellwiseLocals, type Share, shareOf } from "./equation.ts";
import { recogniseBasis } from "./recognise.ts";
import { ENTITY_KINDS, QUANTITIES, ROUTINE_NAMES, type Routine, routinesOf } from "./routines.ts";
import { differences, isFiniteDense, type Sample, samplesOf, worstOf } from "./samples.ts";
import { situationsOf } from "./situations.ts";

export interface ComparisonOptions {
  /** Which of the form's `solve` statements, counted from 1. */
  readonly solve?: number;
  /** The largest difference that passes, relative to the largest entry of a block. */
  readonly tolerance?: number;
}

const TOLERANCE = 1e-9;

function checkRoutine(
  setting: Setting,
  routine: Routine,
  samples: readonly Sample[],
  recognised: BasisMap | undefined,
  tolerance: number,
): ReferenceCheck {
  const { site } = samples[0].system;
  const map = recognised ?? identityMap(site);
  const comparisons = samples
    .filter(({ system }) => isFiniteDense(system[routine.quantity]))
    .map((sample): Comparison => {
      const ours = sample.system[routine.quantity];
      const theirs = callReference(setting, routine, sample.system, map);
      const { error } = worstOf(differences(sample.system.site, ours, theirs));
      return { ...sample, ours, theirs, error };
    });
  const error = Math.max(0, ...comparisons.map((one) => one.error));
  const evidence: Evidence = {
    setting,
    routine,
    share: site.plan.share,
    map,
    comparisons,
    tolerance,
  };
  const basis = recognised?.map((entry) => ({
    name: dofName(site.unknowns, entry.index),
    ...entry,
  }));
  return {
    routine: routine.name,
    shapes: site.plan.situation.shapes,
    status: error > tolerance ? "failed" : comparisons.length > 0 ? "passed" : "skipped",
    compared: comparisons.length,
    skipped: samples.length - comparisons.length,
    error,
    ...(basis && { basis }),
    ...(error > tolerance && { mismatch: explainMismatch(evidence) }),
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
  const known: Convention[] = [];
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
      const samples = samplesOf(setting, share, alike);
      const map = recogniseBasis({ setting, routines, samples, tolerance, known });
      if (map && share.kind === "cell") known.push(conventionOf(samples[0].system.site, map));
      return routines.map((routine) => checkRoutine(setting, routine, samples, map, tolerance));
    });
  });
  const missing = shares
    .flatMap(neededRoutines)
    .filter((name) => !all.some((one) => one.name === name));
  return { place: summary.problem.place, tolerance, checks, missing };
}
