import { IntList } from "../int-list.ts";

/** The edges that have been cut, in a hash table with open addressing. */
export class Midpoints {
  /** `[new vertex][2]`: the ends of its edge, ascending. */
  readonly ends: IntList = new IntList();
  private readonly firstVertex: number;
  /** An index into `ends`, or -1. */
  private slots: Int32Array = new Int32Array(1024).fill(-1);

  constructor(firstVertex: number) {
    this.firstVertex = firstVertex;
  }

  /** The vertex midway between these two, or -1. */
  find(a: number, b: number): number {
    const pair = this.slots[this.slotOf(Math.min(a, b), Math.max(a, b))];
    return pair < 0 ? -1 : this.firstVertex + pair / 2;
  }

  /** Cuts an edge that was whole, and returns the new vertex. */
  add(a: number, b: number): number {
    const pair = this.ends.length;
    this.ends.push(Math.min(a, b));
    this.ends.push(Math.max(a, b));
    if (this.ends.length > this.slots.length) {
      this.slots = new Int32Array(4 * this.slots.length).fill(-1);
      for (let earlier = 0; earlier < pair; earlier += 2) this.enter(earlier);
    }
    this.enter(pair);
    return this.firstVertex + pair / 2;
  }

  private enter(pair: number): void {
    this.slots[this.slotOf(this.ends.values[pair], this.ends.values[pair + 1])] = pair;
  }

  private slotOf(low: number, high: number): number {
    const { slots } = this;
    const ends = this.ends.values;
    const mask = slots.length - 1;
    let slot = Math.imul(Math.imul(low, 0x9e3779b1) ^ high, 0x85ebca6b) >>> Math.clz32(mask);
    while (slots[slot] >= 0 && (ends[slots[slot]] !== low || ends[slots[slot] + 1] !== high)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
