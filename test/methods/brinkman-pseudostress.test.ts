import { expect } from "vitest";
import { beyond, expectWithin, rate } from "../support/adaptive.ts";
import { runFile } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/brinkman-pseudostress";

testValues("brinkman-pseudostress");

study("paired edges give first order, with a faster multiplier", async () => {
  const { coarse, fine, orders } = await refinePair(`${FOLDER}/example-1.form`, { N: 16 });
  expectOrders(orders, { e_sigma: 1, e_u: 1, e_p: 1, theta: 1 }, 0.05);
  expectOrders(orders, { e_xi: 1.5 }, 0.15);
  for (const { eff } of [coarse, fine]) expectWithin(eff, 0.905, 0.907);
});

study("the unknowns are as many as in the paper", async () => {
  expect((await runFile(`${FOLDER}/example-1.form`, { N: 16 })).unknowns).toBe(1650);
  expect((await runFile(`${FOLDER}/example-1.form`, { N: 32 })).unknowns).toBe(6370);
});

study("an independent partition gives second order for k = 1", async () => {
  const file = `${FOLDER}/example-1-independent.form`;
  const rows = [];
  for (const N of [16, 32]) {
    const { reports, unknowns } = await runFile(file, { N, k: 1, segments: (3 * N) / 8 });
    rows.push({ ...reports, unknowns });
  }
  for (const name of ["e_sigma", "e_u", "e_p", "theta"]) {
    expectWithin(rate(rows, name), 1.95, 2.5);
  }
});

study("the estimator is not robust in the coefficients", async () => {
  const file = `${FOLDER}/example-1.form`;
  expect((await runFile(file, { mu: 0.01 })).reports.eff).toBeCloseTo(0.034, 3);
  expect((await runFile(file, { alpha: 100 })).reports.eff).toBeCloseTo(0.5, 2);
});

for (const { form, order, start, comparable, low, high } of [
  { form: "example-2", order: 0.91, start: 1, comparable: 24, low: 0.78, high: 0.83 },
  { form: "example-3", order: 0.87, start: 4, comparable: 32, low: 0.66, high: 0.71 },
]) {
  const file = `${FOLDER}/${form}.form`;

  study(`${form} stays below first order on uniform meshes`, async () => {
    expectOrders((await refinePair(file, { N: 16 })).orders, { e_sigma: order });
  });

  study(`${form} reaches first order on adaptive meshes, with a far smaller error`, async () => {
    const { history, reports, unknowns } = await runFile(file, { N: start, budget: 8000 });
    const late = beyond(history, 1000);
    expectWithin(rate(late, "e"), 0.9, 1.2);
    for (const { eff } of late) expectWithin(eff, low, high);

    const uniform = await runFile(file, { N: comparable });
    expect(unknowns).toBeLessThan(uniform.unknowns);
    expect(reports.e).toBeLessThan(0.6 * uniform.reports.e);
    expect(reports.share_where_steep).toBeGreaterThan(2 * uniform.reports.share_where_steep);
  });
}
