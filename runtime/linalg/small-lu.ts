/** With pivots above this, scaling rows and columns by their largest entries was good enough. */
const COMFORTABLE_PIVOT = 1e-6;

/**
 * Equilibrated LU with complete pivoting, for many small dense matrices in turn. It reveals the
 * rank, and the decision does not depend on the units of the unknowns.
 */
export class SmallLu {
  /** `[row][column]`, packed for the size at hand: the matrix before `factor`, L and U after it. */
  readonly entries: Float64Array;
  /** The original column of each pivot. */
  readonly columnOrder: Int32Array;
  private readonly rowOrder: Int32Array;
  private readonly rowScales: Float64Array;
  private readonly columnScales: Float64Array;
  private readonly work: Float64Array;
  private readonly original: Float64Array;
  private size = 0;

  constructor(capacity: number) {
    this.entries = new Float64Array(capacity * capacity);
    this.original = new Float64Array(capacity * capacity);
    this.columnOrder = new Int32Array(capacity);
    this.rowOrder = new Int32Array(capacity);
    this.rowScales = new Float64Array(capacity);
    this.columnScales = new Float64Array(capacity);
    this.work = new Float64Array(capacity);
  }

  /**
   * Returns the rank: how many pivots of the equilibrated matrix exceed `smallestPivot`.
   * The symmetric scaling undoes any units, but takes round-off on the diagonal for a tiny unit,
   * and then swamps the true entries. So it serves only where the plain scaling is not enough.
   */
  factor(size: number, smallestPivot: number): number {
    const { entries, original } = this;
    this.size = size;
    for (let entry = 0; entry < size * size; entry++) original[entry] = entries[entry];
    this.columnScales.fill(1, 0, size);
    if (this.factorScaled(Math.max(smallestPivot, COMFORTABLE_PIVOT)) === size) return size;
    entries.set(original.subarray(0, size * size));
    this.scaleSymmetrically();
    return this.factorScaled(smallestPivot);
  }

  /** Solves in place for the right side that starts at `vectors[offset]`. */
  solve(vectors: Float64Array, offset: number): void {
    const { size, entries, work, rowOrder, columnOrder, rowScales, columnScales } = this;
    for (let i = 0; i < size; i++) {
      let sum = vectors[offset + rowOrder[i]] * rowScales[rowOrder[i]];
      for (let j = 0; j < i; j++) sum -= entries[i * size + j] * work[j];
      work[i] = sum;
    }
    for (let i = size - 1; i >= 0; i--) {
      let sum = work[i];
      for (let j = i + 1; j < size; j++) sum -= entries[i * size + j] * work[j];
      work[i] = sum / entries[i * size + i];
      vectors[offset + columnOrder[i]] = work[i] * columnScales[columnOrder[i]];
    }
  }

  private factorScaled(smallestPivot: number): number {
    const { size } = this;
    this.equilibrate();
    for (let i = 0; i < size; i++) {
      this.rowOrder[i] = i;
      this.columnOrder[i] = i;
    }
    for (let step = 0; step < size; step++) {
      const pivot = this.largestFrom(step);
      if (!(Math.abs(this.entries[pivot]) > smallestPivot)) return step;
      this.exchange(step, Math.floor(pivot / size), pivot % size);
      this.eliminate(step);
    }
    return size;
  }

  /** The rule of `symmetricScales`, for a dense matrix. */
  private scaleSymmetrically(): void {
    const { size, entries, columnScales } = this;
    columnScales.fill(0, 0, size);
    for (let pass = 0; pass < 2; pass++) {
      for (let i = 0; i < size; i++) {
        if (columnScales[i] > 0) continue;
        let largest = Math.sqrt(Math.abs(entries[i * size + i]));
        for (let j = 0; j < size; j++) {
          largest = Math.max(largest, Math.abs(entries[i * size + j]) * columnScales[j]);
        }
        if (largest > 0) columnScales[i] = 1 / largest;
      }
    }
    for (let i = 0; i < size; i++) if (columnScales[i] === 0) columnScales[i] = 1;
  }

  /** Brings the largest entry of each row, and then of each column, to one. */
  private equilibrate(): void {
    const { size, entries, rowScales, columnScales } = this;
    for (let i = 0; i < size; i++) {
      let largest = 0;
      for (let j = 0; j < size; j++) {
        largest = Math.max(largest, Math.abs(entries[i * size + j]) * columnScales[j]);
      }
      rowScales[i] = largest > 0 ? 1 / largest : 1;
    }
    for (let j = 0; j < size; j++) {
      let largest = 0;
      for (let i = 0; i < size; i++) {
        largest = Math.max(largest, Math.abs(entries[i * size + j]) * rowScales[i]);
      }
      columnScales[j] = largest > 0 ? 1 / largest : 1;
      for (let i = 0; i < size; i++) entries[i * size + j] *= rowScales[i] * columnScales[j];
    }
  }

  private largestFrom(step: number): number {
    const { size, entries } = this;
    let pivot = step * size + step;
    let largest = 0;
    for (let i = step; i < size; i++) {
      for (let entry = i * size + step; entry < (i + 1) * size; entry++) {
        const magnitude = Math.abs(entries[entry]);
        if (magnitude <= largest) continue;
        largest = magnitude;
        pivot = entry;
      }
    }
    return pivot;
  }

  private exchange(step: number, row: number, column: number): void {
    const { size, entries } = this;
    for (let j = 0; j < size; j++) swap(entries, step * size + j, row * size + j);
    for (let i = 0; i < size; i++) swap(entries, i * size + step, i * size + column);
    swap(this.rowOrder, step, row);
    swap(this.columnOrder, step, column);
  }

  private eliminate(step: number): void {
    const { size, entries } = this;
    for (let i = step + 1; i < size; i++) {
      const factor = entries[i * size + step] / entries[step * size + step];
      entries[i * size + step] = factor;
      if (factor === 0) continue;
      for (let j = step + 1; j < size; j++) {
        entries[i * size + j] -= factor * entries[step * size + j];
      }
    }
  }
}

function swap(items: Float64Array | Int32Array, first: number, second: number): void {
  const held = items[first];
  items[first] = items[second];
  items[second] = held;
}
