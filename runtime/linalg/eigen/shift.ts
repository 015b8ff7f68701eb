import { SolveError } from "../../errors.ts";
import { symmetricScales } from "../scaling.ts";
import { diagonalOf, multiplyAbsolute } from "../sparse.ts";
import type { ShiftInvert } from "./operator.ts";
import type { Pencil } from "./pencil.ts";
import type { ShiftedSolver } from "./shifted.ts";
import { Subspace } from "./subspace.ts";

const PROBE_STEPS = 20;
const MOST_MOVES = 24;
/** The shift ends up below the lowest eigenvalue by this share of the spread of the first few. */
const MARGIN = 0.05;
const FIRST_FEW = 6;
/** Ritz values closer than this share of the largest are copies, or zeros, but for round-off. */
const RESOLUTION = 1e-7;

/**
 * Finds a shift just below the lowest eigenvalue, and leaves the solver at it. The eigenvalues may
 * have any size and sign, and seen from a shift above it, a distant one hides among the infinite
 * ones. So the search starts far below them all, and a few Lanczos steps guide each move up.
 */
export function approachLowest(
  pencil: Pencil,
  solver: ShiftedSolver,
  operator: ShiftInvert,
): number {
  let stride = 100 * eigenvalueScale(pencil);
  let shift = -stride;
  let safeShift: number | undefined;
  for (let move = 0; move < MOST_MOVES; move++) {
    solver.setShift(shift);
    const advance = probe(operator);
    if (advance === "overshot") {
      stride *= 100;
      shift = safeShift === undefined ? -stride : (safeShift + shift) / 2;
    } else if (advance === 0) {
      return shift;
    } else {
      safeShift = shift;
      shift += advance;
    }
  }
  throw new SolveError(
    "the spectrum shows no lowest eigenvalue; check the signs of the two forms, and that the " +
      "second is not degenerate",
  );
}

/** A heuristic for the size of the largest eigenvalues: the largest ratio of a to m in one row. */
function eigenvalueScale({ a, m }: Pencil): number {
  const scales = symmetricScales(a);
  const inA = multiplyAbsolute(a, scales);
  const inM = multiplyAbsolute(m, scales);
  const diagonal = diagonalOf(m);
  let largest = 0;
  for (let row = 0; row < scales.length; row++) {
    const size = Math.abs(diagonal[row]) * scales[row] || inM[row];
    if (size > 0) largest = Math.max(largest, inA[row] / size);
  }
  return largest || 1;
}

/** How far the shift should move up; zero if it is close enough. */
function probe(operator: ShiftInvert): number | "overshot" {
  const space = new Subspace(operator);
  let growing = space.seed(0);
  for (let step = 1; growing && step < PROBE_STEPS; step++) {
    growing = space.add(space.images[step - 1]);
  }
  const pairs = space.ritzPairs();
  if (pairs.length === 0) return 0;
  const top = pairs[0].value;
  const noise = RESOLUTION * Math.abs(top);
  const bottom = pairs[pairs.length - 1];
  if (bottom.value < -noise) return "overshot";
  const distinct = pairs
    .map(({ value }) => value)
    .filter((value, i) => value > noise && (i === 0 || pairs[i - 1].value - value > noise));
  if (distinct.length < 2) return 0;

  const distance = 1 / top;
  const uncertainty = distance - 1 / (top + space.expand(pairs[0]).error);
  const spread = 1 / distinct[Math.min(FIRST_FEW, distinct.length) - 1] - distance;
  const wanted = Math.max(2 * uncertainty, MARGIN * spread, 1e-4 * distance);
  return wanted < distance / 3 ? distance - wanted : 0;
}
