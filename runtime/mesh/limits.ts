import { InputError } from "../errors.ts";

/** Keeps every index of a cell's edges or nodes within 32 bits. */
export const MAX_CELLS = 50_000_000;
/** In a file, which also lists facets, and may list a cell once for each of its groups. */
export const MAX_ELEMENTS = 100_000_000;
export const MAX_NODES = 100_000_000;

export function grouped(count: number): string {
  return count < 1e15 ? String(count).replace(/\B(?=(\d{3})+$)/g, ",") : count.toPrecision(3);
}

/** Refuses a mesh that is too large, before any memory is taken for it. */
export function checkCellCount(count: number, remedy: string): void {
  if (count <= MAX_CELLS) return;
  throw new InputError(
    `the mesh would have ${grouped(count)} cells, and the limit is ${grouped(MAX_CELLS)}; ${remedy}`,
  );
}
