import { expect } from "vitest";
import type { Settings } from "../../compiler/check/index.ts";
import { observedOrder, runFile } from "./forms.ts";

/** Runs a form on a mesh and on one twice as fine: every setting named N, N1, … is doubled. */
export async function refinePair(file: string, settings: Settings) {
  const doubled = Object.entries(settings).map(([name, value]) => {
    return [name, /^N\d?$/.test(name) ? 2 * Number(value) : value];
  });
  const coarse = (await runFile(file, settings)).reports;
  const fine = (await runFile(file, Object.fromEntries(doubled))).reports;
  const orders = Object.fromEntries(
    Object.keys(fine).map((name) => [name, observedOrder(coarse[name], fine[name])]),
  );
  return { coarse, fine, orders };
}

/** The default tolerance suits orders that are given to two decimals. */
export function expectOrders(
  orders: Record<string, number>,
  expected: Record<string, number>,
  tolerance = 0.01,
) {
  for (const [name, order] of Object.entries(expected)) {
    const message = `the order of ${name} is ${orders[name]}, expected ${order}`;
    expect(Math.abs(orders[name] - order), message).toBeLessThanOrEqual(tolerance);
  }
}
