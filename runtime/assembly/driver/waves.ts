/**
 * Cuts a batch into chunks, and those into waves whose chunks write to no common entry. Waves run
 * in order whatever the number of threads, so every sum is made in the same order.
 */
import type { Batch, KernelLayout, OutputBlock, Places, Scatter } from "../../kernel.ts";

/** The entities from `first` up to `end`. */
export interface Chunk {
  readonly first: number;
  readonly end: number;
}

const CHUNK_COUNT = 64;
/** Each entry remembers the waves that write to it in the bits of one integer. */
const MOST_WAVES = 31;

/** What one block writes to: entity e has `keys[rows[e] * count + k]` for each k. */
interface Footprint {
  readonly rows: Int32Array | undefined;
  readonly keys: Places;
  readonly count: number;
  /** For each key, the waves that write to it. */
  readonly waves: Int32Array;
}

function largest(places: Places): number {
  let most = 0;
  for (let index = 0; index < places.length; index++) most = Math.max(most, places[index]);
  return most;
}

function footprintsOf({ blocks }: KernelLayout, { scatters }: Batch): Footprint[] {
  const marks = new Map<number, Int32Array>();
  function footprint(
    block: OutputBlock,
    { rows, table, target, starts, places }: Scatter,
  ): Footprint {
    const written = starts ?? target;
    // A global unknown has one row, which everyone writes to; its entries tell them apart.
    const byEntry = places !== undefined && written.length === 1;
    const size = byEntry ? 1 + largest(places) : written.length;
    const known = marks.get(written.byteOffset);
    const waves = known !== undefined && known.length >= size ? known : new Int32Array(size);
    marks.set(written.byteOffset, waves);
    if (byEntry) return { rows: undefined, keys: places, count: block.rows * block.columns, waves };
    return { rows, keys: table, count: block.rows, waves };
  }
  return blocks.map((block, index) => footprint(block, scatters[index]));
}

/** Adds `wave` to all that the chunk writes to, and gives the waves that were there before. */
function visit(
  { rows, keys, count, waves }: Footprint,
  { first, end }: Chunk,
  wave: number,
): number {
  let found = 0;
  for (let entity = first; entity < end; entity++) {
    const start = (rows === undefined ? entity : rows[entity]) * count;
    for (let index = start; index < start + count; index++) {
      const key = keys[index];
      if (key < 0) continue;
      found |= waves[key];
      waves[key] |= wave;
    }
  }
  return found;
}

/** Undefined if the chunks get in each other's way so much that threads would not help. */
export function wavesOf(layout: KernelLayout, batch: Batch): Chunk[][] | undefined {
  const footprints = footprintsOf(layout, batch);
  const size = 2 * Math.ceil(batch.entityCount / (2 * CHUNK_COUNT));
  const waves: Chunk[][] = [];
  for (let first = 0; first < batch.entityCount; first += size) {
    const chunk = { first, end: Math.min(first + size, batch.entityCount) };
    const taken = footprints.reduce((all, footprint) => all | visit(footprint, chunk, 0), 0);
    let wave = 0;
    while (taken & (1 << wave)) wave++;
    if (wave >= MOST_WAVES) return undefined;
    for (const footprint of footprints) visit(footprint, chunk, 1 << wave);
    waves[wave] ??= [];
    waves[wave].push(chunk);
  }
  return waves;
}
