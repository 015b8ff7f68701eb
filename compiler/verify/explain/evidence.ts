/** What is known about a routine that disagrees. */
import type { Setting } from "../cases/setting.ts";
import type { BasisMap } from "../reference/basis-map.ts";
import type { Share } from "../reference/equation.ts";
import type { Dense, Routine } from "../reference/routines.ts";
import type { Sample } from "../reference/samples.ts";

export interface Comparison extends Sample {
  /** Both are in our order. */
  readonly ours: Dense;
  readonly theirs: Dense;
  /** What each entry's error is measured against. */
  readonly scales: Dense;
  readonly error: number;
}

export interface Evidence {
  readonly setting: Setting;
  readonly routine: Routine;
  readonly share: Share;
  readonly map: BasisMap;
  /** The simplest come first. */
  readonly comparisons: readonly Comparison[];
  readonly tolerance: number;
}

export function failing({ comparisons, tolerance }: Evidence): Comparison[] {
  return comparisons.filter(({ error }) => error > tolerance);
}

export function rounded(value: number): number {
  return Number(value.toPrecision(6));
}
