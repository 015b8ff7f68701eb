/** Tells a different quadrature rule from a different integrand. */
import { MAXIMUM_QUADRATURE_DEGREE } from "../../../runtime/element/index.ts";
import { range } from "../basis/geometry.ts";
import type { Dense } from "../reference/routines.ts";
import { differences, worstOf } from "../reference/samples.ts";
import type { Cause } from "../result.ts";
import { type Comparison, type Evidence, failing } from "./evidence.ts";
import type { Piece, QuadratureChoice } from "./pieces.ts";

/** Two rules of one degree err by amounts within about this factor of each other. */
const SPREAD = 30;
const FINER = 6;
const ROUND_OFF = 1e-11;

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

function distance({ system }: Comparison, a: Dense, b: Dense): number {
  return worstOf(differences(system.site, a, b)).error;
}

function highestDegree(pieces: readonly Piece[]): number {
  return Math.max(1, ...pieces.map(({ rule }) => (rule === "vertex" ? 1 : rule)));
}

/** The reference uses another of our own rules, for all terms or for one. */
export function knownRule(evidence: Evidence, pieces: readonly Piece[]): Cause | undefined {
  const integrals = pieces.filter(({ kind }) => kind === "integral");
  const top = Math.min(highestDegree(integrals) + FINER, MAXIMUM_QUADRATURE_DEGREE);
  const rules: QuadratureChoice[] = [...range(top).map((degree) => degree + 1), "vertex"];
  const ordered = [...failing(evidence).slice(-1), ...evidence.comparisons];
  const singles = pieces.filter(({ kind }) => kind !== "slope").map((piece) => [piece]);
  for (const changed of [integrals, ...singles]) {
    const rule = (changed === integrals ? rules : [1, "vertex" as const]).find((choice) =>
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

/**
 * A heuristic for a rule that we lack. A rule's error changes by orders of magnitude from case to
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
