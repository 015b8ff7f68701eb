/** Tells a different quadrature rule from a different integrand. */
import {
  type CellShape,
  lattice,
  MAXIMUM_QUADRATURE_DEGREE,
  referenceCell,
} from "../../../runtime/element/index.ts";
import { groupBy } from "../../group-by.ts";
import { range } from "../basis/geometry.ts";
import type { Point } from "../interpreter/entity.ts";
import type { Dense } from "../reference/routines.ts";
import { differences, worstOf } from "../reference/samples.ts";
import type { Cause } from "../result.ts";
import type { Fitter } from "./determinant.ts";
import { type Comparison, type Evidence, failing } from "./evidence.ts";
import { EXACT } from "./fit.ts";
import type { Piece, QuadratureChoice } from "./pieces.ts";
import { minus } from "./suspects.ts";

/** Two rules of one degree err by amounts within about this factor of each other. */
const SPREAD = 30;
const FINER = 6;
const ROUND_OFF = 1e-11;
/** It has the vertices, the midpoints of edges and the centroid of a triangle among its nodes. */
const LATTICE_DEGREE = 6;
const FITTED_CASES = 5;

/** Our result, had these terms been integrated by another rule. */
function withRule(
  { system, ours }: Comparison,
  pieces: readonly Piece[],
  rule: QuadratureChoice,
): Dense {
  return pieces.reduce((sum, piece) => {
    const [before, after] = [piece.on(system), piece.on(system, rule)];
    return sum.map((entries, i) => entries.map((value, k) => value + after[i][k] - before[i][k]));
  }, ours);
}

function distance({ scales }: Comparison, a: Dense, b: Dense): number {
  return worstOf(differences(a, b, scales)).error;
}

function highestDegree(pieces: readonly Piece[]): number {
  return Math.max(1, ...pieces.map(({ rule }) => (rule === "vertex" ? 1 : rule)));
}

/** The reference uses another of our own rules, for all terms or for one. */
export function knownRule(evidence: Evidence, pieces: readonly Piece[]): Cause | undefined {
  const integrals = pieces.filter(({ kind }) => kind === "integral");
  const top = Math.min(highestDegree(integrals) + FINER, MAXIMUM_QUADRATURE_DEGREE);
  const rules = [...range(top).map((degree) => degree + 1), "vertex" as const];
  const ordered = [...failing(evidence).slice(-1), ...evidence.comparisons];
  const singles = pieces.filter(({ kind }) => kind !== "slope").map((piece) => [piece]);
  for (const changed of [integrals, ...singles]) {
    const isWhole = changed.every(({ kind }) => kind === "integral");
    const rule = (isWhole ? rules : [1, "vertex" as const]).find((choice) =>
      ordered.every(
        (one) => distance(one, withRule(one, changed, choice), one.theirs) <= evidence.tolerance,
      ),
    );
    if (rule === undefined) continue;
    const option = rule === "vertex" ? 'rule="vertex"' : `degree=${rule}`;
    const where =
      changed === integrals ? undefined : { term: changed[0].text, place: changed[0].place };
    const subject = where ? `\`${where.term}\` has` : "its measures have";
    const message = `only the quadrature differs: the form agrees if ${subject} \`${option}\``;
    return { kind: "quadrature", message, ...where };
  }
  return undefined;
}

function latticeOf(shape: CellShape): Point[] {
  const { dimension, simplex } = referenceCell(shape);
  const degree = dimension === 3 && !simplex ? LATTICE_DEGREE - 2 : LATTICE_DEGREE;
  const { points, pointCount } = lattice(shape, degree);
  return range(pointCount).map((node) => [
    ...points.subarray(node * dimension, (node + 1) * dimension),
  ]);
}

/**
 * A rule that we lack is a weighted sum of the integrand's values, with the same weights in every
 * case. A lattice will do for its points if it holds them, or if the integrand is a polynomial.
 */
export function fittedRule(
  evidence: Evidence,
  pieces: readonly Piece[],
  fitter: Fitter,
): Cause | undefined {
  const size = evidence.comparisons[0].ours.flat().length;
  const { shape } = evidence.comparisons[0].system.site.cells[0];
  const integrals = pieces.filter(({ kind }) => kind === "integral");
  for (const alike of groupBy(integrals, ({ isOnCells }) => isOnCells)) {
    const points = latticeOf(alike[0].isOnCells ? shape : referenceCell(shape).facetShape);
    // With nearly as many weights as entries, anything would fit.
    const wanted = Math.max(FITTED_CASES, Math.ceil((4 * points.length) / size));
    const cases = evidence.comparisons.slice(-wanted);
    if (failing({ ...evidence, comparisons: cases }).length === 0) continue;
    const most = Math.min(points.length, Math.floor((cases.length * size) / 4));
    for (const changed of [alike, ...(alike.length > 1 ? alike.map((piece) => [piece]) : [])]) {
      const suspects = points.map((point) => ({
        change: (one: Comparison): Dense => minus(withRule(one, changed, point), one.ours),
      }));
      if (!(fitter(cases, suspects, most).remainder <= EXACT)) continue;
      const where =
        changed.length > 1 ? undefined : { term: changed[0].text, place: changed[0].place };
      const subject = where ? `\`${where.term}\`` : "the same terms";
      const message = `only the quadrature differs: the reference integrates ${subject} by a rule of its own`;
      return { kind: "quadrature", message, ...where };
    }
  }
  return undefined;
}

/**
 * A heuristic for any other rule. A rule's error changes by orders of magnitude from case to
 * case, and the reference's distance from the exact integral must rise and fall with it.
 */
export function unknownRule(evidence: Evidence, pieces: readonly Piece[]): Cause | undefined {
  const integrals = pieces.filter(({ kind }) => kind === "integral");
  const own = highestDegree(integrals);
  const finest = Math.min(own + FINER, MAXIMUM_QUADRATURE_DEGREE);
  const cases = evidence.comparisons.map((one) => ({
    one,
    exact: withRule(one, integrals, finest),
  }));
  const ourErrors = cases.map(({ one, exact }) => distance(one, one.ours, exact));
  if (Math.max(...ourErrors) <= ROUND_OFF) return undefined;
  const theirErrors = cases.map(({ one, exact }) => distance(one, one.theirs, exact));
  const isAsGood = theirErrors.every(
    (error, index) => error <= SPREAD * ourErrors[index] + ROUND_OFF,
  );
  const follows = (degree: number): boolean =>
    cases.every(({ one, exact }, index) => {
      const usual = distance(one, withRule(one, integrals, degree), exact);
      const error = theirErrors[index];
      return error <= SPREAD * usual + ROUND_OFF && usual <= SPREAD * error + ROUND_OFF;
    });
  if (!isAsGood && !range(own).slice(2).some(follows)) return undefined;
  const error = Math.max(...evidence.comparisons.map((one) => one.error)).toExponential(0);
  const message = `only the quadrature seems to differ: the difference, at most ${error}, stays within the error of such a rule; use one rule in both, or raise the tolerance`;
  return { kind: "quadrature", message };
}
