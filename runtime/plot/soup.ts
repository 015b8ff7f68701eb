import type { Bounds, Soup } from "./scene.ts";

export class SoupBuilder {
  private readonly corners: 2 | 3;
  private readonly size: number;
  private data = new Float64Array(1024);
  private length = 0;

  constructor(corners: 2 | 3, size = 0) {
    this.corners = corners;
    this.size = size;
  }

  /** Adds one corner: the position that starts at `rows[start]`, and the values after it. */
  add(rows: Float64Array, start: number): void {
    const stride = 3 + this.size;
    if (this.length + stride > this.data.length) {
      const larger = new Float64Array(2 * this.data.length + stride);
      larger.set(this.data);
      this.data = larger;
    }
    for (let k = 0; k < stride; k++) this.data[this.length++] = rows[start + k];
  }

  finish(): Soup {
    return { corners: this.corners, size: this.size, data: this.data.subarray(0, this.length) };
  }
}

export function boundsOf(soups: readonly Soup[]): Bounds {
  const lower = [0, 1, 2].map(() => Number.POSITIVE_INFINITY);
  const upper = [0, 1, 2].map(() => Number.NEGATIVE_INFINITY);
  for (const { data, size } of soups) {
    for (let start = 0; start < data.length; start += 3 + size) {
      for (let axis = 0; axis < 3; axis++) {
        lower[axis] = Math.min(lower[axis], data[start + axis]);
        upper[axis] = Math.max(upper[axis], data[start + axis]);
      }
    }
  }
  return { lower, upper };
}
