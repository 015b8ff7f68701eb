import { expect, test } from "vitest";
import { runFile } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study } from "./support.ts";

// Each of these would otherwise solve some other problem in silence, or fail obscurely.
for (const [form, settings, message] of [
  ["stokes-darcy-taylor-hood/example-1", { N: 6 }, "N must be a multiple of 4"],
  ["stokes-darcy-taylor-hood/example-2-plain", { N: 5 }, "N must be even"],
  ["stokes-darcy-crouzeix-raviart/example", { N: 5 }, "N must be even"],
  ["stokes-darcy-crouzeix-raviart/slip", { k: 0 }, "mu and k must be positive"],
  ["stokes-darcy-dg-mixed/matching", { N: 5 }, "N must be even"],
  ["stokes-darcy-dg-mixed/rectangles", { N2: 5 }, "N1 and N2 must be even"],
  ["stokes-darcy-weak-galerkin/slip", { k: 0 }, "the degree k starts at 1"],
  ["darcy-mixed-dg/layered", { N: 5 }, "N must be even"],
  ["darcy-mixed-dg/sine", { theta: 1 }, "theta must be below 1"],
  ["darcy-subgrid-scales/oss", { sigma: 0 }, "must be positive"],
  ["overlapping-local-projection/darcy-graded", { power: 0 }, "power must be positive"],
  ["darcy-forchheimer-heat-dg/transport-layer", { kappa: 0 }, "kappa must be positive"],
  ["brinkman-nitsche/channel-strong", { mu: -1 }, "mu cannot be negative"],
  ["brinkman-augmented/example-1", { alpha: 0 }, "alpha and nu must be positive"],
  ["brinkman-pseudostress/example-3", { N: 6 }, "N must be a multiple of 4"],
  ["brinkman-pseudostress/example-1-independent", { N: 4 }, "segments must be fewer than N"],
  ["brinkman-modified-weak-galerkin/patch", { sigma: 0 }, "sigma must be positive"],
  ["brinkman-darcy-forchheimer/example-2", { relax: 0 }, "relax must be above 0"],
  ["convective-forchheimer-pseudostress/example-1", { rho: 1 }, "rho must be at least 2"],
  ["convective-forchheimer-pseudostress/example-2", { N: 6 }, "N must be a multiple of 4"],
  ["convective-forchheimer-pseudostress/example-4", { N: 30 }, "N must be a multiple of 20"],
  ["forchheimer-darcy-coupled/example-2", { N: 6 }, "N must be a multiple of 4"],
  ["unsteady-forchheimer-weak-galerkin/cavity", { l: 0 }, "at least m - 1"],
  ["heterogeneous-weighted-penalty/slip", { r1: 0 }, "the degree of a block starts at 1"],
] as const) {
  test(`${form} refuses ${JSON.stringify(settings)}`, async () => {
    await expect(runFile(`forms/${form}.form`, settings)).rejects.toThrow(message);
  });
}

// Degrees beyond the papers' keep the proved orders, so quadrature keeps up with them.
for (const [form, settings, orders] of [
  ["darcy-mixed-dg/sine", { N: 3, k: 5, l: 5 }, { u_L2: 5, p_L2: 6 }],
  ["darcy-forchheimer-heat-dg/cascade", { N: 2, r: 5, solution: "trigonometric" }, { u_L2: 5 }],
  ["convective-forchheimer-pseudostress/example-1", { N: 3, k: 3 }, { e_u: 4, e_p: 4 }],
  ["stokes-darcy-dg-mixed/matching", { N: 4, k: 4, m: 3 }, { u2_L2: 4, p2_L2: 4 }],
  ["stokes-darcy-weak-galerkin/example-1", { N: 11, k: 3 }, { us_energy: 3, us_L2: 4 }],
  ["brinkman-modified-weak-galerkin/example-1", { N: 5, k: 3 }, { u_energy: 3 }],
  ["brinkman-pseudostress/example-1", { N: 7, k: 3 }, { e_div: 4, e_sigma: 4 }],
  ["unsteady-forchheimer-weak-galerkin/convective", { N: 3, m: 3 }, { u_L2: 4, p_L2: 3 }],
  ["heterogeneous-weighted-penalty/stokes-stokes", { N: 5, r: 3, gamma_u: 5 }, { E_h: 3 }],
] as const) {
  study(`${form} keeps its orders with ${JSON.stringify(settings)}`, async () => {
    expectOrders((await refinePair(`forms/${form}.form`, settings)).orders, orders, 0.25);
  });
}
