import { InputError } from "../../errors.ts";
import { pointText } from "../../mesh/blocks.ts";
import type { Basis } from "../basis.ts";

/** Bounds the memory of one call of a sampler. */
const NUMBERS_PER_CALL = 1 << 16;

/** How many cells or facets to sample at once, if each yields `numbers`. */
export function chunkLength(numbers: number): number {
  return Math.ceil(NUMBERS_PER_CALL / Math.max(numbers, 1));
}

export function notFinite(value: number, position: readonly number[]): InputError {
  return new InputError(
    `the value at ${pointText(position)} is ${value}; ` +
      "give the formula a finite value there, for example with conditional(...)",
  );
}

/** Checks the components of `[cell][point][component]` that a part reads. */
export function checkSamples(
  { part, width, geometry }: Basis,
  samples: Float64Array,
  cells: Int32Array,
  pointCount: number,
  valueSize: number,
): void {
  for (let at = 0; at < cells.length * pointCount; at++) {
    for (let axis = 0; axis < width; axis++) {
      const value = samples[at * valueSize + part.component + axis];
      if (Number.isFinite(value)) continue;
      const cell = cells[Math.floor(at / pointCount)];
      throw notFinite(value, geometry.position(cell, at % pointCount));
    }
  }
}
