/** The affine expression Σ weight·unknown + constant; as an equation, it equals zero. */
export interface Row {
  readonly terms: Map<number, number>;
  constant: number;
}

/** A sum this small beside its summands is the round-off of a cancellation. */
const CANCELLED = 1e-12;
/** A row is dependent once the others have removed all but this share of it. */
const DEPENDENT = 1e-8;
/** A row this small beside the largest of its group is round-off. */
export const NOISE = 1e-12;

export function emptyRow(): Row {
  return { terms: new Map(), constant: 0 };
}

export function addTerm(row: Row, unknown: number, weight: number): void {
  const sum = (row.terms.get(unknown) ?? 0) + weight;
  if (Math.abs(sum) > CANCELLED * Math.abs(weight)) row.terms.set(unknown, sum);
  else row.terms.delete(unknown);
}

export function addRow(row: Row, factor: number, other: Row): void {
  if (factor === 0) return;
  other.terms.forEach((weight, unknown) => {
    addTerm(row, unknown, factor * weight);
  });
  row.constant += factor * other.constant;
}

function scaled(row: Row, factor: number): Row {
  const result = emptyRow();
  addRow(result, factor, row);
  return result;
}

/** The inner product of two rows' weights on some unknowns. */
export function productOn(unknowns: readonly number[], a: Row, b: Row): number {
  let sum = 0;
  for (const unknown of unknowns) sum += (a.terms.get(unknown) ?? 0) * (b.terms.get(unknown) ?? 0);
  return sum;
}

/**
 * Combinations of the rows whose weights on `unknowns` are orthonormal and span the same space.
 * The given rows are used up. The largest goes first, so that one made of round-off never decides a constant.
 */
export function orthonormalOn(unknowns: readonly number[], rows: readonly Row[]): Row[] {
  const length = (row: Row): number => Math.sqrt(productOn(unknowns, row, row));
  const noise = NOISE * Math.max(...rows.map(length));
  let candidates = rows.map((row) => ({
    row,
    floor: Math.max(noise, DEPENDENT * length(row)),
  }));
  const basis: Row[] = [];
  for (;;) {
    candidates = candidates.filter(({ row, floor }) => length(row) > floor);
    if (candidates.length === 0) return basis;
    const best = candidates.reduce((a, b) => (length(b.row) > length(a.row) ? b : a));
    const unit = scaled(best.row, 1 / length(best.row));
    basis.push(unit);
    candidates = candidates.filter((candidate) => candidate !== best);
    for (const { row } of candidates) addRow(row, -productOn(unknowns, row, unit), unit);
  }
}
