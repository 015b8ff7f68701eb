/** Says where a reference disagrees with the form and, if it can be told, why. */
import { groupBy } from "../../group-by.ts";
import { verticesOf } from "../cases/frames.ts";
import { numberName, numberOf } from "../cases/setting.ts";
import { dofName, inputFor } from "../reference/basis-map.ts";
import type { Dense } from "../reference/routines.ts";
import { type Difference, differences, isFiniteDense, worstOf } from "../reference/samples.ts";
import type { Cause, Mismatch } from "../result.ts";
import { cellPattern, determinantCause, type Fitter } from "./determinant.ts";
import { type Comparison, type Evidence, failing } from "./evidence.ts";
import { EXACT, type Fit, sparseFit } from "./fit.ts";
import { type Piece, piecesOf } from "./pieces.ts";
import { fittedRule, knownRule, unknownRule } from "./quadrature.ts";
import { blockName, minus, type Suspect, suspectsOf } from "./suspects.ts";

const MOST_FAULTS = 5;
/** A fit that leaves this much still names the main fault. */
const ROUGH = 0.05;

/** Fits the difference over several cases at once, each entry weighted by its scale. */
const fitSuspects: Fitter = (comparisons, suspects, most) => {
  const count = comparisons.length * comparisons[0].ours.flat().length;
  const stacked = (entries: (comparison: Comparison) => Dense): Float64Array => {
    const all = new Float64Array(count);
    let next = 0;
    for (const one of comparisons) {
      for (const [row, values] of entries(one).entries()) {
        for (let column = 0; column < values.length; column++) {
          const weighted = values[column] / one.scales[row][column];
          all[next++] = Number.isFinite(weighted) ? weighted : 0;
        }
      }
    }
    return all;
  };
  const target = stacked((one) => minus(one.theirs, one.ours));
  const changes = suspects.map((suspect) => stacked(suspect.change));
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

/** A plain slip, such as a sign, is likelier than an odd factor. */
function oddness(causes: readonly Cause[]): number {
  return causes.reduce((sum, { kind }) => sum + (kind === "scaled" ? 1.5 : 1), 0);
}

/** The fit is greedy, and a broad suspect can draw it astray; so narrower lists are tried too. */
function exactCauses(
  comparisons: readonly Comparison[],
  suspects: readonly Suspect[],
): Cause[] | undefined {
  const among = (some: readonly Suspect[]): Cause[] | undefined =>
    causesOf(fitSuspects(comparisons, some, MOST_FAULTS), some, EXACT);
  const first = among(suspects);
  if (first?.length === 1) return first;
  const terms = suspects.filter(({ subject }) => subject?.term !== undefined);
  return [among(terms), among(suspects.slice(1)), first]
    .filter((causes) => causes !== undefined)
    .sort((a, b) => oddness(a) - oddness(b))
    .at(0);
}

/** The numbers that the reference follows only at their values in the form. */
function paramCauses(evidence: Evidence): Cause[] {
  return groupBy(failing(evidence), ({ moved }) => moved).map(([{ moved = "", system }]) => {
    const change = `\`${numberName(evidence.setting, moved)}\` becomes ${system.state.number(moved)}`;
    const message = `the reference agrees until ${change}: look for a term that ignores or misuses it`;
    return { kind: "param", message };
  });
}

const POWERS: readonly (readonly [number, string, string])[] = [
  [1, "", ""],
  [-1, "1/", ""],
  [2, "", "**2"],
  [-2, "1/", "**2"],
];

/** An odd factor is often a param that was forgotten, or applied twice. */
function withParam({ setting, share }: Evidence, cause: Cause): Cause {
  const { kind, factor, message } = cause;
  if (kind !== "scaled" || factor === undefined) return cause;
  const [match] = POWERS.flatMap(([power, before, after]) =>
    share.numbers
      .filter((key) => Math.abs(numberOf(setting, key) ** power / factor - 1) < 1e-5)
      .map((key) => before + numberName(setting, key) + after),
  );
  return match ? { ...cause, message: `${message}, which equals \`${match}\`` } : cause;
}

/** The cases of one situation that fails, if another agrees throughout. */
function failingRegion(evidence: Evidence): { cases: Comparison[]; cause: Cause } | undefined {
  const all = groupBy(evidence.comparisons, ({ system }) => system.site.plan.situation);
  const fails = (comparisons: Comparison[]): boolean =>
    failing({ ...evidence, comparisons }).length > 0;
  const [cases, sound] = [all.find(fails), all.find((one) => !fails(one))];
  if (cases === undefined || sound === undefined) return undefined;
  const [bad, good] = [cases, sound].map(([{ system }]) =>
    JSON.stringify(system.site.plan.situation.names(0)),
  );
  const message = `the reference agrees where \`regions\` is ${good}, but not where it is ${bad}`;
  return { cases, cause: { kind: "region", message } };
}

export class Explanation {
  /** The faults that account for all of the difference, if there are a few that do. */
  readonly exact: readonly Cause[] | undefined;
  private readonly evidence: Evidence;
  /** The cases that have the form's own numbers. */
  private readonly usual: Evidence;
  private readonly pieces: readonly Piece[];
  private readonly suspects: readonly Suspect[];

  constructor(evidence: Evidence) {
    const comparisons = evidence.comparisons.filter(({ moved }) => moved === undefined);
    this.evidence = evidence;
    this.usual = { ...evidence, comparisons };
    this.pieces = piecesOf(evidence);
    this.suspects = suspectsOf(evidence, this.pieces);
    this.exact = this.findExact();
  }

  mismatch(): Mismatch {
    const { setting, routine, map, tolerance } = this.evidence;
    const isMatrix = routine.quantity === "jacobian";
    const wrong = failing(this.evidence);
    const [{ system, stateKind, ours, theirs }] = wrong;
    const { unknowns, plan, cells } = system.site;
    const wrongEntries = (one: Comparison): Difference[] =>
      differences(one.ours, one.theirs, one.scales).filter(({ error }) => error > tolerance);
    const entries = wrongEntries(wrong[0]);
    const { row, column } = worstOf(entries);
    const blocks = wrong
      .flatMap(wrongEntries)
      .map((one) => blockName(unknowns[one.row], isMatrix ? unknowns[one.column] : undefined));
    const integrals = this.pieces.filter(({ kind, on }) => {
      const values = kind === "integral" ? on(system) : undefined;
      return entries.some((one) => values?.[one.row][one.column]);
    });
    const facet = plan.share.kind === "cell" ? undefined : plan.facets[0];
    return {
      causes: (this.exact ?? this.likelyCauses()).map((cause) => withParam(this.evidence, cause)),
      integrals: groupBy(integrals, ({ text }) => text).map(([{ text, place }]) => ({
        term: text,
        place,
      })),
      blocks: [...new Set(blocks)],
      failed: wrong.length,
      entries: entries.length,
      worst: { row, column, kernel: ours[row][column], expected: theirs[row][column] },
      entry: [row, ...(isMatrix ? [column] : [])].map((index) => dofName(unknowns, index)),
      cell: { kind: plan.cellKind, vertices: verticesOf(cells[0]), facet },
      state: stateKind,
      input: inputFor(setting, system, map),
    };
  }

  private findExact(): Cause[] | undefined {
    const { usual, suspects } = this;
    if (failing(usual).length === 0) return paramCauses(this.evidence);
    const broken = notFinite(usual);
    if (broken !== undefined) return [broken];
    const everywhere = exactCauses(usual.comparisons, suspects);
    const region = everywhere ? undefined : failingRegion(usual);
    const there = region && exactCauses(region.cases, suspects);
    return region && there ? [region.cause, ...there] : everywhere;
  }

  private likelyCauses(): Cause[] {
    const { usual, pieces, suspects } = this;
    const single =
      knownRule(usual, pieces) ??
      determinantCause(usual, suspects, fitSuspects) ??
      fittedRule(usual, pieces, fitSuspects) ??
      unknownRule(usual, pieces);
    if (single !== undefined) return [single];
    const rough = causesOf(fitSuspects(usual.comparisons, suspects, 1), suspects, ROUGH);
    const main = rough?.map((cause) => ({ ...cause, message: `roughly, ${cause.message}` }));
    return main ?? [cellPattern(usual) ?? failingRegion(usual)?.cause ?? []].flat();
  }
}
