import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { expectWithin } from "../support/adaptive.ts";
import { runFile, runText } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/brinkman-nitsche";

/** A channel's reports, with the largest speeds on the line x = 1/2. */
async function channel(form: string, mu: number) {
  const source = `${readFileSync(`${FOLDER}/${form}.form`, "utf8")}
middle = facets(near(x, 1/2))
report ux_max = maximum(abs(u[0]), middle)
report uy_max = maximum(abs(u[1]), middle)
`.replace("scheme.form", `${FOLDER}/scheme.form`);
  return (await runText(source, { N: 16, mu, delta: mu >= 0.1 ? 1 : 10 })).reports;
}

testValues("brinkman-nitsche");

for (const [mu, delta, order, effectivity] of [
  [1, 1, 1.04, 2.91],
  [0.1, 1, 0.99, 1.83],
  [0.01, 10, 1.16, 1.12],
  [0.001, 10, 1.2, 1.86],
  [0, 10, 1.2, 2.18],
]) {
  study(`the energy error is of first order and below the estimator for mu = ${mu}`, async () => {
    const { coarse, fine, orders } = await refinePair(`${FOLDER}/smooth.form`, {
      N: 16,
      mu,
      delta,
    });
    expectOrders(orders, { energy: order });
    expect(coarse.eta).toBeGreaterThan(coarse.energy);
    expect(fine.eta / fine.energy).toBeCloseTo(effectivity, 2);
    if (mu === 0) expectOrders(orders, { eta: 0.65 });
  });
}

study("weak walls pass from no-slip to slip without overshooting", async () => {
  let slip = 0;
  for (const mu of [0.1, 1e-3, 1e-5, 0]) {
    const { ux_wall, ux_max } = await channel("channel", mu);
    expect(-ux_wall).toBeGreaterThan(slip);
    expect(ux_max).toBeLessThanOrEqual(1);
    slip = -ux_wall;
  }
  expect(slip).toBeCloseTo(0.998, 3);
});

study("nodal walls overshoot for a small viscosity, and slip only without any", async () => {
  const thin = await channel("channel-strong", 1e-5);
  expect(thin.ux_max).toBeCloseTo(1.26, 2);
  expect(thin.ux_wall).toBeCloseTo(0, 12);
  expect((await channel("channel-strong", 0)).ux_wall).toBeCloseTo(-0.998, 3);
});

study(
  "the two kinds of wall agree in viscous flow, and oscillate alike in Darcy flow",
  async () => {
    const [weak, strong] = [await channel("channel", 0.1), await channel("channel-strong", 0.1)];
    expect(weak.ux_mean).toBeCloseTo(strong.ux_mean, 2);
    expect(weak.ux_centre).toBeCloseTo(strong.ux_centre, 4);
    for (const form of ["channel", "channel-strong"]) {
      expectWithin((await channel(form, 0)).uy_max, 0.009, 0.01);
    }
  },
);

study("refinement gathers in the crack until every indicator is below the goal", async () => {
  const { history, reports } = await runFile(`${FOLDER}/crack.form`, { budget: 1e5 });
  expect(history).toHaveLength(5);
  expect(reports.eta_max).toBeLessThan(0.01);
  expect(Math.abs(reports.eta / 0.142 - 1)).toBeLessThan(0.01);
  expect(reports.ux_mean).toBeCloseTo(-0.16, 2);
  // The strip that is counted covers a fifth of the channel.
  expect(reports.share_in_crack).toBeGreaterThan(2 / 5);
});
