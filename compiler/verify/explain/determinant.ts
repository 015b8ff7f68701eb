/** Faults in the geometry: the right terms, with factors that change from cell to cell. */
import { groupBy } from "../../group-by.ts";
import type { Cause } from "../result.ts";
import { type Comparison, type Evidence, failing, rounded } from "./evidence.ts";
import { EXACT, type Fit } from "./fit.ts";
import type { Suspect } from "./suspects.ts";

export type Fitter = (
  comparisons: readonly Comparison[],
  suspects: readonly Pick<Suspect, "change">[],
  most: number,
) => Fit;

const POWERS = [0, -1, 1, -2, 2, -0.5, 0.5];

interface Observed {
  readonly determinant: number;
  readonly factor: number;
}

function lawOf(observed: readonly Observed[]): string | undefined {
  for (const power of POWERS) {
    for (const signed of [false, true]) {
      const [first, ...others] = observed.map(
        ({ determinant, factor }) =>
          factor / Math.abs(determinant) ** power / (signed ? Math.sign(determinant) : 1),
      );
      if (!others.every((other) => Math.abs(other - first) <= 1e-4 * Math.abs(first))) continue;
      if (power === 0 && signed && rounded(first) === 1) {
        return "the sign of det J: it takes the determinant where its absolute value belongs";
      }
      const parts = [
        ...(rounded(first) === 1 ? [] : [rounded(first)]),
        ...(signed ? ["sign(det J)"] : []),
        ...(power === 0 ? [] : [power === 1 ? "|det J|" : `|det J|^${power}`]),
      ];
      return `${parts.join(" × ")}: it has a wrong determinant factor`;
    }
  }
  return undefined;
}

function ofOneSuspect(
  evidence: Evidence,
  sites: Comparison[][],
  suspect: Suspect,
  fitter: Fitter,
): Cause | undefined {
  const observed: Observed[] = [];
  for (const alike of sites) {
    const [determinant] = alike[0].system.site.determinants;
    if (alike.every(({ error }) => error <= evidence.tolerance)) {
      const isAbsent = alike.every((one) =>
        suspect
          .change(one)
          .flat()
          .every((value) => value === 0),
      );
      if (!isAbsent) observed.push({ determinant, factor: 1 });
      continue;
    }
    const { terms, remainder } = fitter(alike, [suspect], 1);
    if (!(remainder <= EXACT) || terms.length === 0) return undefined;
    observed.push({ determinant, factor: 1 + terms[0][1] });
  }
  const { name, ...where } = suspect.subject ?? { name: "" };
  const law =
    lawOf(observed) ??
    "a factor that depends on the cell: look at its determinant, or its measure of size";
  return { kind: "determinant", message: `the reference multiplies ${name} by ${law}`, ...where };
}

export function determinantCause(
  evidence: Evidence,
  suspects: readonly Suspect[],
  fitter: Fitter,
): Cause | undefined {
  const sites = groupBy(evidence.comparisons, ({ system }) => system.site);
  const scaled = suspects.filter(({ subject }) => subject !== undefined);
  for (const suspect of scaled) {
    const cause = ofOneSuspect(evidence, sites, suspect, fitter);
    if (cause !== undefined) return cause;
  }
  // With nearly as many terms as entries, anything would fit.
  const most = Math.min(6, Math.floor(evidence.comparisons[0].ours.flat().length / 2));
  const wrong = sites.filter((alike) => alike.some(({ error }) => error > evidence.tolerance));
  if (!wrong.every((alike) => fitter(alike, scaled, most).remainder <= EXACT)) return undefined;
  const message =
    "the reference has the right terms, but with factors that depend on the cell: look at its determinant";
  return { kind: "determinant", message };
}

/** What the cells that fail have in common. */
export function cellPattern(evidence: Evidence): Cause | undefined {
  const sites = failing(evidence).map(({ system }) => system.site);
  if (sites.every(({ determinants }, _, [first]) => determinants[0] * first.determinants[0] > 0)) {
    const sign = sites[0].determinants[0] < 0 ? "negative" : "positive";
    const kinds = new Set(sites.map(({ plan }) => plan.cellKind));
    const message = `only cells with a ${sign} determinant disagree: look at the sign of det J, and at the direction of normals`;
    if (kinds.size > 1) return { kind: "determinant", message };
  }
  if (sites.some(({ plan }) => ["reference", "stretched", "reflected"].includes(plan.cellKind)))
    return undefined;
  const message =
    "cells whose edges follow the axes agree, and skewed ones do not: look for J in place of its transpose, or at the off-diagonal terms of its determinant";
  return { kind: "geometry", message };
}
