import type { OutputBlock, Places } from "../kernel.ts";
import { Arena } from "../wasm/arena.ts";

interface Releasable {
  release(): void;
}

/** An arena for kernels' arguments, in which kernels that read the same array share one copy. */
export class KernelArena extends Arena {
  private readonly holders: Releasable[] = [];
  private readonly integerCopies = new Map<Int32Array, Int32Array>();
  private readonly numberCopies = new Map<Float64Array, Float64Array>();
  private counting: Int32Array | undefined;

  /** For the places of a matrix block's entries. */
  places({ shortRows }: OutputBlock, length: number): Places {
    return shortRows ? this.int16(length) : this.int32(length);
  }

  /** The one copy in the heap of an array that never changes. */
  integers(source: Int32Array): Int32Array {
    const copy = this.integerCopies.get(source) ?? this.holdInt32(source);
    this.integerCopies.set(source, copy);
    return copy;
  }

  numbers(source: Float64Array): Float64Array {
    const copy = this.numberCopies.get(source) ?? this.copyFloat64(source);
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

  /** Releases `holder` with the arena. */
  hold<Holder extends Releasable>(holder: Holder): Holder {
    this.holders.push(holder);
    return holder;
  }

  override release(): void {
    for (const holder of this.holders.splice(0)) holder.release();
    super.release();
    this.integerCopies.clear();
    this.numberCopies.clear();
    this.counting = undefined;
  }
}
