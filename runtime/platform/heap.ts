import { SolveError } from "../errors.ts";

const PAGE_BYTES = 65_536;
/** Every WebAssembly module imports the heap as `(import "env" "memory" (memory 1 65536 shared))`. */
export const MAXIMUM_PAGES = 65_536;
/** A cache line, so that vector loads are aligned and threads do not share lines. */
const ALIGNMENT = 64;

export type HeapArray = Float64Array | Float32Array | Int32Array | Int16Array | Uint8Array;

interface Gap {
  start: number;
  end: number;
}

/**
 * Zeroed typed arrays inside one WebAssembly memory; an array's address is its `byteOffset`.
 * The memory is shared, so workers can use it and growing it leaves earlier arrays valid.
 */
export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: 1, maximum: MAXIMUM_PAGES, shared: true });
  /** Free stretches in ascending order. Address 0 is left unused, to stand for "no array". */
  private readonly gaps: Gap[] = [{ start: ALIGNMENT, end: MAXIMUM_PAGES * PAGE_BYTES }];
  private readonly sizes = new Map<number, number>();
  /** Memory from here on was never handed out, so it is still zero. */
  private untouched = ALIGNMENT;

  float64(length: number): Float64Array {
    const address = this.reserve(8 * length);
    return new Float64Array(this.memory.buffer, address, length);
  }

  float32(length: number): Float32Array {
    const address = this.reserve(4 * length);
    return new Float32Array(this.memory.buffer, address, length);
  }

  int32(length: number): Int32Array {
    const address = this.reserve(4 * length);
    return new Int32Array(this.memory.buffer, address, length);
  }

  int16(length: number): Int16Array {
    const address = this.reserve(2 * length);
    return new Int16Array(this.memory.buffer, address, length);
  }

  bytes(length: number): Uint8Array {
    const address = this.reserve(length);
    return new Uint8Array(this.memory.buffer, address, length);
  }

  copyFloat64(values: ArrayLike<number>): Float64Array {
    const copy = this.float64(values.length);
    copy.set(values);
    return copy;
  }

  copyInt32(values: ArrayLike<number>): Int32Array {
    const copy = this.int32(values.length);
    copy.set(values);
    return copy;
  }

  /** The size of the largest array that could still be made. */
  get availableBytes(): number {
    return this.gaps.reduce((largest, gap) => Math.max(largest, gap.end - gap.start), 0);
  }

  release(...arrays: readonly HeapArray[]): void {
    for (const array of arrays) this.free(array.byteOffset);
  }

  /** The end of all that was ever handed out. */
  get usedEnd(): number {
    return this.untouched;
  }

  /** Says whether the memory now reaches that far. */
  growTo(end: number): boolean {
    const pages = this.memory.buffer.byteLength / PAGE_BYTES;
    const needed = Math.ceil(end / PAGE_BYTES);
    if (needed <= pages) return true;
    try {
      // Pages cost nothing until they are touched, so grow generously and seldom.
      this.memory.grow(Math.min(MAXIMUM_PAGES, Math.max(needed, 2 * pages)) - pages);
      return true;
    } catch {
      return false;
    }
  }

  private reserve(bytes: number): number {
    const size = Math.max(1, Math.ceil(bytes / ALIGNMENT)) * ALIGNMENT;
    const gap = this.gaps.find((candidate) => candidate.end - candidate.start > size);
    if (gap === undefined || !this.growTo(gap.start + size)) {
      throw new SolveError(
        `out of memory: another ${Math.ceil(size / 2 ** 20)} MB do not fit in the 4 GB that ` +
          "WebAssembly can address; use a coarser mesh or a lower degree",
      );
    }
    const address = gap.start;
    gap.start += size;
    this.sizes.set(address, size);
    const reused = Math.min(size, this.untouched - address);
    if (reused > 0) new Float64Array(this.memory.buffer, address, reused / 8).fill(0);
    this.untouched = Math.max(this.untouched, address + size);
    return address;
  }

  private free(start: number): void {
    const size = this.sizes.get(start);
    if (size === undefined) throw new Error("released an array that this heap does not hold");
    this.sizes.delete(start);
    const index = this.gaps.findIndex((gap) => gap.start > start);
    this.gaps.splice(index, 0, { start, end: start + size });
    this.mergeWithNext(index);
    if (index > 0) this.mergeWithNext(index - 1);
  }

  private mergeWithNext(index: number): void {
    if (this.gaps[index].end !== this.gaps[index + 1].start) return;
    this.gaps[index].end = this.gaps[index + 1].end;
    this.gaps.splice(index + 1, 1);
  }
}
