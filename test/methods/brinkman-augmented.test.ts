import { expect } from "vitest";
import { beyond, expectWithin, rate } from "../support/adaptive.ts";
import { runFile } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/brinkman-augmented";

testValues("brinkman-augmented");

for (const [l, N, effectivity] of [
  [0, 16, 0.64],
  [1, 8, 0.52],
]) {
  study(`a smooth solution converges at order ${l + 1}`, async () => {
    const { fine, orders } = await refinePair(`${FOLDER}/example-1.form`, { N, l });
    expectOrders(orders, { e_sigma: l + 1, e_u: l + 1, e_p: l + 1, eta: l + 1 }, 0.05);
    expect(fine.eff).toBeCloseTo(effectivity, 2);
    if (l === 0) expectOrders(orders, { osc_g: 1.5, osc_uD: 1.5 });
  });
}

study("the mixed and lifted variants converge at about first order", async () => {
  const mixed = await refinePair(`${FOLDER}/example-1-mixed.form`, { N: 16 });
  expectOrders(mixed.orders, { e_sigma: 1, u_L2: 1, e_p: 1 }, 0.06);
  const lifted = await refinePair(`${FOLDER}/example-1-lifted.form`, { N: 16 });
  expectOrders(lifted.orders, { e_u: 1, e_sigma: 0.93 });
});

study("the effectivity grows as nu falls, and barely depends on alpha", async () => {
  const effectivity = async (settings: Record<string, number>) =>
    (await runFile(`${FOLDER}/example-1.form`, { N: 32, ...settings })).reports.eff;
  expect(await effectivity({ nu: 0.1 })).toBeCloseTo(2.1, 1);
  expect(await effectivity({ nu: 0.01 })).toBeCloseTo(16, 0);
  expect(await effectivity({ nu: 0.001 })).toBeCloseTo(26, 0);
  for (const alpha of [10, 100, 1000]) expectWithin(await effectivity({ alpha }), 0.565, 0.645);
});

study("the corner's exponent limits the order on uniform meshes", async () => {
  const { coarse, fine, orders } = await refinePair(`${FOLDER}/example-2.form`, { N: 16 });
  expectOrders(orders, { E: 0.54 });
  for (const { eff } of [coarse, fine]) expectWithin(eff, 0.7, 0.75);
  for (const [name, value] of Object.entries({ e_sigma: 0.95, e_u: 0.59, e_p: 0.45 })) {
    expect(fine[name]).toBeCloseTo(value, 2);
  }
});

study("adaptive refinement gathers at the corner and restores first order", async () => {
  const { history, reports } = await runFile(`${FOLDER}/example-2.form`, { N: 2, budget: 12000 });
  expectWithin(rate(beyond(history, 1500), "E"), 0.9, 1.1);
  for (const { eff } of history) expectWithin(eff, 0.6, 0.8);
  // The disc that is counted covers 1.6% of the domain.
  expect(reports.share_near_corner).toBeGreaterThan(0.25);
});

study("the estimator falls at first order past the obstacles", async () => {
  const { history, reports } = await runFile(`${FOLDER}/example-3.form`);
  expectWithin(rate(history, "eta"), 0.9, 1.2);
  expect(history[0].eta).toBeCloseTo(118, 0);
  expectWithin(reports.inlet_pressure, 4500, 5500);
  expect(history[0].outflow).toBeCloseTo(2.84, 2);
  expectWithin(reports.outflow, 2.9, 10 / 3);
});

study("the errors are of about first order in three dimensions", async () => {
  const { orders } = await refinePair(`${FOLDER}/cube.form`, { N: 2 });
  expectOrders(orders, { e_sigma: 1, e_u: 1, e_p: 1 }, 0.15);
});
