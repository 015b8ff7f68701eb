import type { Heap, HeapArray } from "../platform/heap.ts";
import { type Layout, Records } from "./language/records.ts";

/** Zeroed arrays in the heap that are released together. */
export class Arena {
  readonly heap: Heap;
  private readonly arrays: HeapArray[] = [];

  constructor(heap: Heap) {
    this.heap = heap;
  }

  int16(length: number): Int16Array {
    return this.keep(this.heap.int16(length));
  }

  int32(length: number): Int32Array {
    return this.keep(this.heap.int32(length));
  }

  float64(length: number): Float64Array {
    return this.keep(this.heap.float64(length));
  }

  bytes(length: number): Uint8Array {
    return this.keep(this.heap.bytes(length));
  }

  copyInt32(values: Int32Array): Int32Array {
    return this.keep(this.heap.copyInt32(values));
  }

  copyFloat64(values: Float64Array): Float64Array {
    return this.keep(this.heap.copyFloat64(values));
  }

  records<Field extends string>(shape: Layout<Field>, count = 1): Records<Field> {
    return new Records(shape, this.bytes(shape.bytes * count));
  }

  /** The array itself if it lies in the heap, or else a copy that does. */
  holdInt32(values: Int32Array): Int32Array {
    return liesIn(this.heap, values) ? values : this.copyInt32(values);
  }

  holdFloat64(values: Float64Array): Float64Array {
    return liesIn(this.heap, values) ? values : this.copyFloat64(values);
  }

  /** Lends `use` another arena for the length of the call. */
  withScratch<Result>(use: (scratch: Arena) => Result): Result {
    const scratch = new Arena(this.heap);
    try {
      return use(scratch);
    } finally {
      scratch.release();
    }
  }

  /** The arena can be used again afterwards. */
  release(): void {
    for (const array of this.arrays.splice(0)) this.heap.release(array);
  }

  private keep<Kept extends HeapArray>(array: Kept): Kept {
    this.arrays.push(array);
    return array;
  }
}

/**
 * A heap that has grown has several buffer objects for the same memory, so they cannot be compared.
 * An array lies in the heap if a change to its first byte shows there.
 */
function liesIn(heap: Heap, array: HeapArray): boolean {
  const { buffer } = heap.memory;
  if (array.buffer === buffer) return true;
  if (array.buffer instanceof ArrayBuffer || array.length === 0) return false;
  if (array.byteOffset >= buffer.byteLength) return false;
  const mine = new Uint8Array(array.buffer, array.byteOffset, 1);
  const theirs = new Uint8Array(buffer, array.byteOffset, 1);
  const before = theirs[0];
  mine[0] ^= 1;
  const changed = theirs[0] !== before;
  mine[0] ^= 1;
  return changed;
}
