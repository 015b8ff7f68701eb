import { expect } from "vitest";

type Row = Readonly<Record<string, number>>;

export function expectWithin(value: number, low: number, high: number) {
  expect(value).toBeGreaterThanOrEqual(low);
  expect(value).toBeLessThanOrEqual(high);
}

/** The passes of an adaptive run that have more than this many unknowns; there must be two. */
export function beyond(history: readonly Row[], unknowns: number) {
  const rows = history.filter((row) => row.unknowns > unknowns);
  expect(rows.length).toBeGreaterThanOrEqual(2);
  return rows;
}

/** The r in value ∝ unknowns^(−r/dimension), from the first row to the last. */
export function rate(rows: readonly Row[], name: string, dimension = 2) {
  const [first, last] = [rows[0], rows[rows.length - 1]];
  const fall = Math.log(first[name] / last[name]);
  return (dimension * fall) / Math.log(last.unknowns / first.unknowns);
}
