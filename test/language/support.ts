import { expect } from "vitest";
import { runText } from "../support/forms.ts";

/** Runs a form in which every report is a difference from a value known beforehand. */
export async function expectZeros(source: string, tolerance = 1e-10) {
  const { reports, warnings } = await runText(source, {}, { out: "out/test" });
  expect(Object.keys(reports)).not.toEqual([]);
  expect(Object.entries(reports).filter(([, value]) => Math.abs(value) > tolerance)).toEqual([]);
  expect(warnings).toEqual([]);
}
