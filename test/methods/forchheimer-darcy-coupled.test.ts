import { expect } from "vitest";
import { beyond, expectWithin, rate } from "../support/adaptive.ts";
import { runFile } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/forchheimer-darcy-coupled";

testValues("forchheimer-darcy-coupled");

study("a smooth solution converges at first order, in five Newton steps", async () => {
  const { coarse, fine, orders } = await refinePair(`${FOLDER}/example-1.form`, { N: 8 });
  expectOrders(orders, { e_uB: 1, e_pB: 1, e_uD: 1, e_pD: 1, e: 1, Theta: 1, e_lambda: 2 }, 0.05);
  for (const { eff, iterations } of [coarse, fine]) {
    expectWithin(eff, 0.219, 0.226);
    expect(iterations).toBe(5);
  }
});

study("an odd number of interface edges is as accurate as its even neighbours", async () => {
  const { reports } = await runFile(`${FOLDER}/example-1.form`, { N: 5 });
  expect(5 * reports.e).toBeCloseTo(8 * 0.739, 1);
});

study("uniform meshes fall short of first order in the helmet", async () => {
  const { coarse, fine, orders } = await refinePair(`${FOLDER}/example-2.form`, { N: 8 });
  expectWithin(orders.e, 0.4, 0.7);
  for (const { eff, iterations } of [coarse, fine]) {
    expectWithin(eff, 0.105, 0.165);
    expect(iterations).toBe(4);
  }
});

study("adaptive meshes gather at the helmet's corners and reach first order", async () => {
  const { history, reports } = await runFile(`${FOLDER}/example-2.form`, { N: 8, budget: 15000 });
  const late = beyond(history, 3000);
  expect(rate(late, "e")).toBeGreaterThan(1);
  expect(late.some(({ e, unknowns }) => e < 1 && unknowns <= 20000)).toBe(true);
  for (const { eff } of late) expectWithin(eff, 0.12, 0.19);
  expect(reports.eff).toBeCloseTo(0.15, 2);
  // The two discs that are counted cover 2% of the domain.
  expect(reports.share_near_corners).toBeGreaterThan(0.25);
});

study("over the bed, the estimator falls at first order and Newton keeps its pace", async () => {
  const { history, reports } = await runFile(`${FOLDER}/example-3.form`, { budget: 15000 });
  expect(rate(history, "Theta")).toBeGreaterThan(1);
  expect(history.map(({ iterations }) => iterations)).toEqual([7, 7, 7, 7]);
  for (const [pass, expected] of [6680, 3750, 2060, 1230].entries()) {
    expect(history[pass].Theta / expected).toBeCloseTo(1, 2);
  }
  expect(reports.div_uD_L2).toBeLessThan(1e-10);
});
