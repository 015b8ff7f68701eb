/*
 * How a kernel's WebAssembly module is called. It exports
 *   run(argumentBlock, scratch, first, end)  handles the entities from `first` up to `end`
 *   task(records, index, thread)             calls `run` as a record of five words says: the
 *                                            block, scratch, bytes of it a thread, first, end
 *   scratchBytes                             the space that a call needs at `scratch`
 *   cost                                     about how many instructions an entity takes
 * The argument block is a list of 32-bit addresses, which `run` only reads: three of the batch's,
 * three for each gather, five for each scatter.
 */
import type { Batch, Gather, KernelLayout, Scatter } from "../../kernel.ts";
import type { Heap, HeapArray } from "../../platform/heap.ts";

export const NUMBERS_WORD = 0;
export const TABLES_WORD = 1;
export const VALUES_WORD = 2;
export const TASK_WORDS = 5;

export function gatherWords(input: number): Record<keyof Gather, number> {
  const first = 3 + 3 * input;
  return { rows: first, table: first + 1, values: first + 2 };
}

export function scatterWords(layout: KernelLayout, block: number): Record<keyof Scatter, number> {
  const first = 3 + 3 * layout.inputs.length + 5 * block;
  return { rows: first, table: first + 1, target: first + 2, starts: first + 3, places: first + 4 };
}

/** The batch's arrays, in the order of the words above. */
function arraysOf(batch: Batch): (HeapArray | undefined)[] {
  const arrays: (HeapArray | undefined)[] = [batch.numbers, batch.tables, batch.values];
  for (const { rows, table, values } of batch.gathers) arrays.push(rows, table, values);
  for (const { rows, table, target, starts, places } of batch.scatters) {
    arrays.push(rows, table, target, starts, places);
  }
  return arrays;
}

function addressOf(array: HeapArray | undefined): number {
  if (array === undefined || array.length === 0) return 0;
  if (array.buffer instanceof ArrayBuffer) throw new Error("a batch's array is not in the heap");
  return array.byteOffset;
}

export function writeArgumentBlock(batch: Batch, heap: Heap): Int32Array {
  return heap.copyInt32(arraysOf(batch).map(addressOf));
}
