import type { Space } from "../space.ts";
import type { Constraints, Ties } from "./constraints.ts";
import { addRow, addTerm, emptyRow, productOn, type Row } from "./rows.ts";

/** One of a row's own unknowns is the pivot while its weight is at least this. */
const OWN_PIVOT = 0.1;

/**
 * Solves equations for one unknown each, as they arrive. What is settled first stays so: a later
 * equation only constrains what is still free.
 */
export class Elimination {
  /** Where each space's unknowns start, and then their number. */
  readonly offsets: number[] = [0];
  /** 1 for each unknown that simply has its entry of `values`. */
  readonly fixed: Uint8Array;
  readonly values: Float64Array;
  /** What each tied unknown equals, in terms of those that were free when it was tied. */
  readonly ties = new Map<number, Row>();

  constructor(spaces: readonly Space[]) {
    let size = 0;
    for (const space of spaces) {
      size += space.size;
      this.offsets.push(size);
    }
    this.fixed = new Uint8Array(size);
    this.values = new Float64Array(size);
  }

  /**
   * Imposes the equations of one mesh entity, preferably through its unknowns `own`, on which
   * each has weights of unit length. An equation is dropped if what is already settled leaves less
   * than the share `floor` of it, both there and in each field. The rows are used up.
   */
  impose(rows: readonly Row[], own: readonly number[], floor: number): void {
    let pending = rows.map((row) => ({ row, lengths: this.lengths(row), share: 0 }));
    while (pending.length > 0) {
      for (const entry of pending) {
        this.reduce(entry.row, entry.lengths);
        const onOwn = Math.sqrt(productOn(own, entry.row, entry.row));
        entry.share = Math.max(onOwn, this.shareLeft(entry.row, entry.lengths));
      }
      const best = pending.reduce((a, b) => (b.share > a.share ? b : a));
      if (best.share <= floor) return;
      this.solveFor(pivotOf(best.row, own), best.row);
      pending = pending.filter((entry) => entry !== best);
    }
  }

  finish(): Constraints {
    // Backwards, every tie meets only ties that are already in terms of free unknowns.
    for (const row of [...this.ties.values()].reverse()) this.reduce(row);
    const { fixed, values: shift } = this;
    const tied = Int32Array.from(this.ties.keys()).sort();
    for (const [unknown, row] of this.ties) {
      fixed[unknown] = 1;
      shift[unknown] = row.constant;
    }
    const freeIndex = new Int32Array(fixed.length);
    const freeCount = numberFree(fixed, freeIndex);
    return { size: fixed.length, freeCount, freeIndex, shift, ties: this.compress(tied) };
  }

  private compress(tied: Int32Array): Ties {
    const unknowns: number[] = [];
    const starts = [0];
    const masters: number[] = [];
    const weights: number[] = [];
    for (const unknown of tied) {
      const terms = [...(this.ties.get(unknown)?.terms ?? [])].sort((a, b) => a[0] - b[0]);
      if (terms.length === 0) continue;
      for (const [master, weight] of terms) {
        masters.push(master);
        weights.push(weight);
      }
      unknowns.push(unknown);
      starts.push(masters.length);
    }
    return {
      unknowns: Int32Array.from(unknowns),
      starts: Int32Array.from(starts),
      masters: Int32Array.from(masters),
      weights: Float64Array.from(weights),
    };
  }

  /**
   * Rewrites an expression in free unknowns only. Each field's entry of `lengths` is raised to the
   * weights that pass through, which are the measure of what is left in a field reached by ties.
   */
  private reduce(row: Row, lengths: number[] = []): void {
    // A map's iterator also visits the terms that substitution adds.
    for (const [unknown, weight] of row.terms) {
      const tie = this.ties.get(unknown);
      if (!tie && this.fixed[unknown] === 0) continue;
      row.terms.delete(unknown);
      const field = this.fieldOf(unknown);
      lengths[field] = Math.max(lengths[field] ?? 0, Math.abs(weight));
      if (tie) addRow(row, weight, tie);
      else row.constant += weight * this.values[unknown];
    }
  }

  /** The length of a row's weights in each field, since fields differ in their units. */
  private lengths(row: Row): number[] {
    const squares = this.offsets.map(() => 0);
    for (const [unknown, weight] of row.terms) squares[this.fieldOf(unknown)] += weight * weight;
    return squares.map(Math.sqrt);
  }

  private fieldOf(unknown: number): number {
    let field = 0;
    while (unknown >= this.offsets[field + 1]) field++;
    return field;
  }

  private shareLeft(row: Row, original: readonly number[]): number {
    const shares = this.lengths(row).map((length, field) =>
      length === 0 ? 0 : Math.min(1, length / original[field]),
    );
    return Math.max(...shares);
  }

  private solveFor(pivot: number, row: Row): void {
    const divisor = -(row.terms.get(pivot) ?? 0);
    const tie = emptyRow();
    // Adding zero turns -0 into 0.
    tie.constant = row.constant / divisor + 0;
    for (const [unknown, weight] of row.terms) {
      if (unknown !== pivot) addTerm(tie, unknown, weight / divisor);
    }
    if (tie.terms.size > 0) {
      this.ties.set(pivot, tie);
    } else {
      this.fixed[pivot] = 1;
      this.values[pivot] = tie.constant;
    }
  }
}

function numberFree(fixed: Uint8Array, freeIndex: Int32Array): number {
  let count = 0;
  for (let unknown = 0; unknown < fixed.length; unknown++) {
    freeIndex[unknown] = fixed[unknown] === 1 ? -1 : count++;
  }
  return count;
}

function pivotOf(row: Row, own: readonly number[]): number {
  const size = (unknown: number): number => Math.abs(row.terms.get(unknown) ?? 0);
  const larger = (a: number, b: number): number => (size(b) > size(a) ? b : a);
  const preferred = own.reduce(larger);
  return size(preferred) >= OWN_PIVOT ? preferred : [...row.terms.keys()].reduce(larger);
}
