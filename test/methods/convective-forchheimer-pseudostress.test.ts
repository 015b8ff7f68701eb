import { expect } from "vitest";
import { beyond, expectWithin, rate } from "../support/adaptive.ts";
import { runFile } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/convective-forchheimer-pseudostress";

testValues("convective-forchheimer-pseudostress");

// The ranges of effectivity are the paper's, widened by half a unit of their last digit.
for (const [k, low, high] of [
  [0, 0.445, 0.505],
  [1, 0.315, 0.345],
]) {
  study(`a smooth solution converges at order ${k + 1}, in four Newton steps`, async () => {
    const { coarse, fine, orders } = await refinePair(`${FOLDER}/example-1.form`, { N: 8, k });
    for (const name of ["e_sigma", "e_u", "e_p", "e_G", "Theta"]) {
      expectOrders(orders, { [name]: k + 1 }, 0.1);
    }
    for (const { eff, iterations } of [coarse, fine]) {
      expectWithin(eff, low, high);
      expect(iterations).toBe(4);
    }
  });
}

for (const [k, low, high] of [
  [0, 0.865, 0.925],
  [1, 0.735, 0.835],
]) {
  study(`uniform meshes fall short of order ${k + 1} in the contraction`, async () => {
    const { coarse, fine, orders } = await refinePair(`${FOLDER}/example-2.form`, { N: 8, k });
    expectWithin(orders.e, 0, (k + 1) / 2);
    for (const { eff, iterations } of [coarse, fine]) {
      expectWithin(eff, low, high);
      expectWithin(iterations, 4, 5);
    }
  });
}

for (const [k, effectivity] of [
  [0, 0.85],
  [1, 0.76],
]) {
  study(`adaptive meshes reach order ${k + 1} in the contraction`, async () => {
    const settings = { N: 4, k, budget: 14000 };
    const { history, reports } = await runFile(`${FOLDER}/example-2.form`, settings);
    const late = beyond(history, 5000);
    expectWithin(rate(late, "e") / (k + 1), 0.9, 1.3);
    for (const { eff } of late) expectWithin(eff, effectivity - 0.02, effectivity + 0.02);
    for (const { iterations } of history) expectWithin(iterations, 4, 5);
    // The disc that is counted covers 2% of the domain.
    expect(reports.share_near_corner).toBeGreaterThan(0.25);
  });
}

study("the smooth solution in a cube converges at about first order", async () => {
  const { fine, orders } = await refinePair(`${FOLDER}/cube.form`, { N: 2 });
  expectOrders(orders, { e: 1, Theta: 1 }, 0.1);
  expect(fine.eff).toBeCloseTo(0.45, 2);
});

study("adaptive meshes beat uniform ones in the L-shaped prism", async () => {
  const uniform = await runFile(`${FOLDER}/example-3.form`, { N: 8 });
  const { history } = await runFile(`${FOLDER}/example-3.form`, { budget: 11000 });
  expect(history[0].unknowns).toBe(1464);
  const smaller = history.filter(({ unknowns }) => unknowns <= uniform.unknowns);
  expect(smaller[smaller.length - 1].e).toBeLessThan(uniform.reports.e);
  for (const { eff, iterations } of history) {
    // An independent program gives 0.83 on the first mesh; the paper's 0.98 is not reproduced.
    expectWithin(eff, 0.75, 0.9);
    expectWithin(iterations, 4, 5);
  }
});

study("the flow crosses the fracture network, and refinement follows its walls", async () => {
  const { history, reports } = await runFile(`${FOLDER}/example-4.form`, { budget: 15000 });
  expect(reports.mean_u1).toBeGreaterThan(0);
  expect(reports.mean_u2).toBeGreaterThan(0);
  expect(reports.speed_ratio).toBeGreaterThan(1.5);
  expect(reports.size_ratio).toBeLessThan(0.95);
  expect(reports.Theta).toBeLessThan(history[0].Theta);
});

study("without a source, the lowest order balances momentum in every cell", async () => {
  const { reports } = await runFile(`${FOLDER}/example-4.form`, { k: 0 });
  expect(reports.Theta3).toBeLessThan(1e-10);
});
