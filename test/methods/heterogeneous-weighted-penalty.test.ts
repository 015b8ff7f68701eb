import { expect } from "vitest";
import { runFile } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/heterogeneous-weighted-penalty";

testValues("heterogeneous-weighted-penalty");

// At N = 32: the paper's table 1, then E_w and E_h from an independent SciPy program.
for (const [form, r, paper, weighted, plain] of [
  ["stokes-stokes", 1, 1.294, 1.301, 1.699],
  ["stokes-stokes", 2, 0.01263, 0.01256, 0.02161],
  ["darcy-darcy", 1, 2.774, 2.738, 2.733],
  ["darcy-darcy", 2, 0.1018, 0.0987, 0.09858],
  ["darcy-stokes", 1, 0.06319, 0.06424, 0.09988],
  ["darcy-stokes", 2, 8.05e-5, 8.104e-5, 2.232e-4],
] as const) {
  study(`${form} has the paper's error, and order ${r}`, async () => {
    const { fine, orders } = await refinePair(`${FOLDER}/${form}.form`, { N: 16, r });
    expect(Math.abs(fine.E_w / paper - 1)).toBeLessThan(0.032);
    expect(fine.E_w / weighted).toBeCloseTo(1, 3);
    expect(fine.E_h / plain).toBeCloseTo(1, 3);
    expectOrders(orders, { E_h: r, E_w: r }, 0.2);
  });
}

for (const form of ["stokes-stokes", "darcy-darcy", "darcy-stokes"]) {
  study(`the skew variant keeps the orders of ${form}`, async () => {
    for (const r of [1, 2]) {
      const { orders } = await refinePair(`${FOLDER}/${form}.form`, { N: 12, r, sym: -1 });
      expectOrders(orders, { E_h: r, E_w: r }, 0.2);
    }
  });
}

for (const [r1, r2, sym] of [
  [2, 1, 1],
  [2, 2, 1],
  [1, 2, -1],
  [2, 2, -1],
]) {
  study(`meshes that do not match keep the order: r = ${r1}, ${r2}, sym = ${sym}`, async () => {
    const { orders } = await refinePair(`${FOLDER}/slip.form`, { N1: 8, N2: 12, r1, r2, sym });
    for (const name of ["E_h", "E_w"]) expect(orders[name]).toBeGreaterThan(Math.min(r1, r2) - 0.1);
  });
}

// Sweeps to an increment of 1e-8, counted by the same program.
for (const [form, r, N, sweeps] of [
  ["stokes-stokes", 1, 8, 158],
  ["stokes-stokes", 1, 16, 133],
  ["stokes-stokes", 2, 8, 173],
  ["stokes-stokes", 2, 16, 310],
  ["darcy-stokes", 1, 8, 104],
  ["darcy-stokes", 1, 16, 94],
  ["darcy-stokes", 2, 8, 166],
  ["darcy-stokes", 2, 16, 293],
  ["darcy-darcy", 1, 8, 2134],
  ["darcy-darcy", 2, 8, 10297],
] as const) {
  study(`splitting ${form} reaches the monolithic solution: r = ${r}, N = ${N}`, async () => {
    const whole = await runFile(`${FOLDER}/${form}.form`, { N, r });
    const { reports } = await (form === "darcy-stokes"
      ? runFile(`${FOLDER}/splitting.form`, { N, r, sweeps: 1000, tol: 1e-8 })
      : runFile(`${FOLDER}/${form}.form`, { N, r, method: "splitting" }));
    expect(reports.sweeps_made).toBe(sweeps);
    expect(reports.E_h / whole.reports.E_h).toBeCloseTo(1, 3);
  });
}

study("the inflow crosses the nine blocks, mostly through the Brinkman one", async () => {
  const { reports } = await runFile(`${FOLDER}/nine-blocks.form`, { N: 4 });
  expect(reports.flux_bottom + reports.flux_middle + reports.flux_top).toBeCloseTo(1 / 9, 9);
  expect(9 * reports.flux_middle).toBeCloseTo(0.83, 2);
});
