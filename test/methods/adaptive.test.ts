import { expect } from "vitest";
import { beyond, expectWithin, rate } from "../support/adaptive.ts";
import { runFile } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study } from "./support.ts";

/** The energy of the torsion function of the L-shaped domain. */
const ENERGY = 0.2140758;
const FICHERA = "forms/fichera.form";

study("on the L-shaped domain the estimator and the error fall as unknowns^(-1/2)", async () => {
  const { history } = await runFile("forms/adaptive.form");
  // By Galerkin orthogonality the squared error is the energy that is missing.
  const late = beyond(history, 1000).map((row) => ({
    ...row,
    error: Math.sqrt(ENERGY - row.energy),
  }));
  expectWithin(rate(late, "eta"), 0.95, 1.05);
  expectWithin(rate(late, "error"), 0.95, 1.05);
});

// The solution, √r, lies in H^s only for s < 2.
study("Fichera's corner holds quadratics to first order on uniform meshes", async () => {
  const { orders } = await refinePair(FICHERA, { N: 2, budget: 0 });
  expectOrders(orders, { error: 1, eta: 1 }, 0.05);
});

study("adaptive refinement regains second order at Fichera's corner", async () => {
  const { history, reports, unknowns } = await runFile(FICHERA, { budget: 20000 });
  const late = beyond(history, 1000);
  expectWithin(rate(late, "error", 3), 1.9, 2.2);
  expectWithin(rate(late, "eta", 3), 1.8, 2.2);
  const effectivities = late.map(({ eta, error }) => eta / error);
  expect(Math.max(...effectivities)).toBeLessThan(1.25 * Math.min(...effectivities));

  const uniform = await runFile(FICHERA, { N: 8, budget: 0 });
  expect(unknowns).toBeLessThan(uniform.unknowns);
  expect(reports.error).toBeLessThan(uniform.reports.error / 5);
});
