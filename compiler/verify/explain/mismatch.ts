/** Says where a reference disagrees with the form and, if it can be told, why. */
import { groupBy } from "../../group-by.ts";
import { verticesOf } from "../cases/frames.ts";
import { dofName, inputFor } from "../reference/basis-map.ts";
import { differences, isFiniteDense, scalesOf, worstOf } from "../reference/samples.ts";
import type { Cause, Mismatch } from "../result.ts";
import { cellPattern, determinantCause, type Fitter } from "./determinant.ts";
import { type Comparison, type Evidence, failing } from "./evidence.ts";
import { EXACT, type Fit, sparseFit } from "./fit.ts";
import { type Piece, piecesOf } from "./pieces.ts";
import { knownRule, unknownRule } from "./quadrature.ts";
import { blockName, type Suspect, suspectsOf } from "./suspects.ts";

const MOST_FAULTS = 5;
/** A fit that leaves this much still names the main fault. */
const ROUGH = 0.05;

/** Fits the difference over several cases at once, each entry weighted by its scale. */
const fitSuspects: Fitter = (comparisons, suspects, most) => {
  const scales = comparisons.flatMap(({ system, ours, theirs }) =>
    scalesOf(system.site, [ours, theirs]).flat(),
  );
  const stacked = (entries: (comparison: Comparison) => number[]): Float64Array =>
    Float64Array.from(comparisons.flatMap(entries), (value, index) => {
      const weighted = value / scales[index];
      return Number.isFinite(weighted) ? weighted : 0;
    });
  const ours = stacked((one) => one.ours.flat());
  const target = stacked((one) => one.theirs.flat()).map((value, index) => value - ours[index]);
  const changes = suspects.map((suspect) => stacked((one) => suspect.change(one).flat()));
  return sparseFit(target, changes, most);
};

function causesOf(
  { terms, remainder }: Fit,
  suspects: readonly Suspect[],
  limit: number,
): Cause[] | undefined {
  const causes = terms.map(([index, multiple]) => suspects[index].cause(multiple));
  return remainder <= limit && causes.every((cause) => cause !== undefined) ? causes : undefined;
}

function notFinite(evidence: Evidence): Cause | undefined {
  const broken = evidence.comparisons.filter(({ theirs }) => !isFiniteDense(theirs));
  if (broken.length === 0) return undefined;
  const message = broken.every(({ stateKind }) => stateKind === "zero")
    ? "the reference is not finite when the unknowns are zero, where the form is: look for a division by their norm"
    : "the reference is not finite where the form is: look for a param or value that it misnames";
  return { kind: "not-finite", message };
}

function findCauses(evidence: Evidence, pieces: readonly Piece[]): Cause[] {
  const broken = notFinite(evidence);
  if (broken !== undefined) return [broken];
  const { comparisons } = evidence;
  const suspects = suspectsOf(evidence, pieces);
  const exact = causesOf(fitSuspects(comparisons, suspects, MOST_FAULTS), suspects, EXACT);
  if (exact !== undefined) return exact;
  const single =
    knownRule(evidence, pieces) ??
    determinantCause(evidence, suspects, fitSuspects) ??
    unknownRule(evidence, pieces);
  if (single !== undefined) return [single];
  const rough = causesOf(fitSuspects(comparisons, suspects, 1), suspects, ROUGH);
  const main = rough?.map((cause) => ({ ...cause, message: `roughly, ${cause.message}` }));
  return main ?? [cellPattern(evidence) ?? []].flat();
}

export function explainMismatch(evidence: Evidence): Mismatch {
  const { setting, routine, map, tolerance } = evidence;
  const isMatrix = routine.quantity === "jacobian";
  const wrong = failing(evidence);
  const [{ system, stateKind, ours, theirs }] = wrong;
  const { unknowns, plan, cells } = system.site;
  const blockAt = (row: number, column: number): string =>
    blockName(unknowns[row], isMatrix ? unknowns[column] : undefined);
  const entries = differences(system.site, ours, theirs);
  const { row, column } = worstOf(entries);
  const blocks = wrong.flatMap((one) =>
    differences(one.system.site, one.ours, one.theirs)
      .filter(({ error }) => error > tolerance)
      .map((entry) => blockAt(entry.row, entry.column)),
  );
  const pieces = piecesOf(evidence);
  const integrals = pieces.filter(({ kind, on }) => {
    const values = kind === "integral" ? on(system) : undefined;
    return entries.some((one) => one.error > tolerance && values?.[one.row][one.column]);
  });
  const facet = plan.share.kind === "cell" ? undefined : plan.facets[0];
  return {
    causes: findCauses(evidence, pieces),
    integrals: groupBy(integrals, ({ text }) => text).map(([{ text, place }]) => ({
      term: text,
      place,
    })),
    blocks: [...new Set(blocks)],
    worst: { row, column, kernel: ours[row][column], expected: theirs[row][column] },
    entry: [row, ...(isMatrix ? [column] : [])].map((index) => dofName(unknowns, index)),
    cell: { kind: plan.cellKind, vertices: verticesOf(cells[0]), facet },
    state: stateKind,
    input: inputFor(setting, system, map),
    failed: wrong.length,
  };
}
