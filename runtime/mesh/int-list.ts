/** Whole numbers in a typed array that grows as they are added. */
export class IntList {
  /** The first `length` entries are in use. Adding may replace the array. */
  values: Int32Array = new Int32Array(256);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(1);
    this.values[this.length++] = value;
  }

  /** Makes room for `count` more entries. */
  reserve(count: number): void {
    if (this.length + count <= this.values.length) return;
    const larger = new Int32Array(Math.max(this.length + count, 2 * this.length));
    larger.set(this.values);
    this.values = larger;
  }

  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}

/** The indices at which each value occurs: those of v are `indices[starts[v] … starts[v + 1] - 1]`. */
export interface Occurrences {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
}

/** For values below `count`. Negative values are left out. */
export function occurrences(values: Int32Array, count: number): Occurrences {
  const starts = new Int32Array(count + 1);
  for (let k = 0; k < values.length; k++) if (values[k] >= 0) starts[values[k]]++;
  for (let value = 0; value < count; value++) starts[value + 1] += starts[value];
  const indices = new Int32Array(starts[count]);
  for (let k = values.length - 1; k >= 0; k--) if (values[k] >= 0) indices[--starts[values[k]]] = k;
  return { starts, indices };
}

/** `table[index]` for each index. */
export function lookUp(table: Int32Array, indices: Int32Array): Int32Array {
  const result = new Int32Array(indices.length);
  for (let k = 0; k < indices.length; k++) result[k] = table[indices[k]];
  return result;
}

/** The chosen rows of a table whose rows have `size` entries. */
export function pickRows(table: Int32Array, size: number, rows: Int32Array): Int32Array {
  const result = new Int32Array(rows.length * size);
  for (let row = 0; row < rows.length; row++) {
    for (let k = 0; k < size; k++) result[row * size + k] = table[rows[row] * size + k];
  }
  return result;
}

export function concatenated(parts: readonly Int32Array[]): Int32Array {
  if (parts.length === 1) return parts[0];
  const result = new Int32Array(parts.reduce((total, part) => total + part.length, 0));
  let start = 0;
  for (const part of parts) {
    result.set(part, start);
    start += part.length;
  }
  return result;
}

/** `first`, `first + 1` and so on. */
export function sequence(count: number, first = 0): Int32Array {
  const numbers = new Int32Array(count);
  for (let k = 0; k < count; k++) numbers[k] = first + k;
  return numbers;
}
