import type { Precision } from "../dense/precision.ts";
import type { ScaledMatrix } from "./matrix.ts";

/** A failed attempt wastes two steps. Beside a factorisation worth this many, that is little. */
const CHEAP_TO_TRY = 10;
const LONGEST_PAUSE = 8;

/**
 * Decides whether to try old factors as a preconditioner for new values. It goes by counts and
 * never by a clock, so a run gives the same numbers every time.
 */
export class ReusePolicy {
  /** The chances that were passed over after the latest failure, and those still to pass. */
  private pause = 0;
  private waiting = 0;

  /** The GMRES steps that cost as much as factorising and solving, or 0 if none are to be tried. */
  affordableSteps(
    { size, entryCount, symmetric }: ScaledMatrix,
    { flops, factorEntries }: { readonly flops: number; readonly factorEntries: number },
    { bytes }: Precision,
  ): number {
    // Rough nanoseconds, fitted to flow problems in two and three dimensions.
    const bytesRead = (symmetric ? 2 : 1) * bytes * factorEntries;
    const step = 0.1 * bytesRead + 1.2 * entryCount + 70 * size;
    const dense = 0.007 * bytes * flops + (2 + 0.25 * bytes) * factorEntries;
    const factorisation = dense + 10 * entryCount + 150 * size;
    const solves = bytes === Float64Array.BYTES_PER_ELEMENT ? 1 : 2;
    const steps = Math.round(factorisation / step) + solves;
    if (steps >= CHEAP_TO_TRY || this.waiting === 0) return steps;
    this.waiting--;
    return 0;
  }

  note(succeeded: boolean): void {
    this.pause = succeeded ? 0 : Math.min(2 * this.pause + 1, LONGEST_PAUSE);
    this.waiting = this.pause;
  }
}

/** The digits that refinement must gain, to vet the factors and then to solve to round-off. */
const DIGITS = 21;

/** How fast refinement must contract to be worth a factorisation of this many steps. */
export function contractionWithin(steps: number): number {
  return 10 ** (-DIGITS / steps);
}
