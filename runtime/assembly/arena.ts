import type { OutputBlock, Places } from "../kernel.ts";
import type { Heap, HeapArray } from "../platform/heap.ts";

interface Releasable {
  release(): void;
}

/** Heap arrays, and things that hold some, which are all given back together. */
export class Arena {
  readonly heap: Heap;
  private readonly arrays: HeapArray[] = [];
  private readonly holders: Releasable[] = [];
  private readonly integerCopies = new Map<Int32Array, Int32Array>();
  private readonly numberCopies = new Map<Float64Array, Float64Array>();
  private counting: Int32Array | undefined;

  constructor(heap: Heap) {
    this.heap = heap;
  }

  float64(length: number): Float64Array {
    const array = this.heap.float64(length);
    this.arrays.push(array);
    return array;
  }

  int32(length: number): Int32Array {
    const array = this.heap.int32(length);
    this.arrays.push(array);
    return array;
  }

  /** For the places of a matrix block's entries. */
  places({ shortRows }: OutputBlock, length: number): Places {
    const array = shortRows ? this.heap.int16(length) : this.heap.int32(length);
    this.arrays.push(array);
    return array;
  }

  /** The one copy in the heap of an array that never changes. */
  integers(source: Int32Array): Int32Array {
    const isInHeap = !(source.buffer instanceof ArrayBuffer);
    if (isInHeap) return source;
    const known = this.integerCopies.get(source);
    if (known !== undefined) return known;
    const copy = this.int32(source.length);
    copy.set(source);
    this.integerCopies.set(source, copy);
    return copy;
  }

  numbers(source: Float64Array): Float64Array {
    const known = this.numberCopies.get(source);
    if (known !== undefined) return known;
    const copy = this.float64(source.length);
    copy.set(source);
    this.numberCopies.set(source, copy);
    return copy;
  }

  /** 0, 1, 2, … */
  ascending(length: number): Int32Array {
    if (this.counting === undefined || this.counting.length < length) {
      this.counting = this.int32(length);
      for (let index = 0; index < length; index++) this.counting[index] = index;
    }
    return this.counting.subarray(0, length);
  }

  hold<Holder extends Releasable>(holder: Holder): Holder {
    this.holders.push(holder);
    return holder;
  }

  release(): void {
    for (const holder of this.holders.splice(0)) holder.release();
    for (const array of this.arrays.splice(0)) this.heap.release(array);
    this.integerCopies.clear();
    this.numberCopies.clear();
    this.counting = undefined;
  }
}
