import { expect } from "vitest";
import { runFile, runText } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/darcy-mixed-dg";
const S = { delta: 1, theta: 0.5 };
const N = { delta: -1, theta: -0.5 };
const FIELDS = `
from "${FOLDER}/scheme.form" import b, mixed_form
mesh = unit_square(4)
field u in vector(DG(2)) test v
field p in DG(2) test q
`;

testValues("darcy-mixed-dg");

// The orders of u, p and ∇p in L² are those of an independent FEniCS program, from N = 16 to 32.
for (const [shape, k, l, variant, u_L2, p_L2, p_H1] of [
  ["triangle", 1, 1, S, 0.96, 1.95, 0.99],
  ["triangle", 2, 2, S, 2.03, 3.02, 1.99],
  ["triangle", 1, 2, S, 1.98, 3.03, 2.0],
  ["triangle", 2, 1, S, 0.97, 1.94, 0.98],
  ["triangle", 1, 3, S, 1.98, 2.99, 2.02],
  ["quadrilateral", 1, 1, S, 0.92, 1.96, 1.01],
  ["quadrilateral", 2, 2, S, 2.25, 3.02, 2.0],
  ["quadrilateral", 1, 2, S, 1.91, 2.75, 1.9],
  ["quadrilateral", 2, 1, S, 0.99, 1.99, 1.0],
  ["triangle", 1, 1, N, 1.0, 2.01, 1.0],
  ["triangle", 2, 2, N, 2.02, 2.01, 1.99],
  ["triangle", 1, 3, N, 1.98, 2.0, 2.04],
] as const) {
  study(`orders and mass balance: ${shape}, (${k}, ${l}), delta = ${variant.delta}`, async () => {
    const settings = { N: 16, shape, k, l, ...variant };
    const { orders, fine } = await refinePair(`${FOLDER}/sine.form`, settings);
    expectOrders(orders, { u_L2, p_L2, p_H1 });
    expect(fine.mass_defect).toBeLessThan(1e-12);
  });
}

for (const [variant, u_L2, p_L2] of [
  [S, 1.08, 1.97],
  [N, 1.09, 2.01],
] as const) {
  study(`a jump in permeability keeps the orders, delta = ${variant.delta}`, async () => {
    const { orders, fine } = await refinePair(`${FOLDER}/layered.form`, { N: 16, ...variant });
    expectOrders(orders, { u_L2, p_L2 });
    expect(fine.mass_defect).toBeLessThan(1e-12);
  });

  study(`a piecewise linear pressure is reproduced, delta = ${variant.delta}`, async () => {
    const { reports } = await runFile(`${FOLDER}/layered-patch.form`, { N: 6, ...variant });
    for (const name of ["u_L2", "p_L2", "p_H1"]) expect(reports[name], name).toBeLessThan(1e-10);
  });
}

study("b agrees with its form integrated by parts, for every test function", async () => {
  const { reports } = await runText(`${FIELDS}
set p = sin(40*x*y + 9*x)
solve dot(u, v)*dx == b(p, v) for u
report size = L2(u)
by_parts = p*div(v)*dx - avg(p)*jump(v, n)*dS - p*dot(v, n)*ds
solve dot(u, v)*dx == b(p, v) - by_parts for u
report difference = L2(u)
`);
  expect(reports.size).toBeGreaterThan(1);
  expect(reports.difference).toBeLessThan(1e-12 * reports.size);
});

study("the symmetric variant's Schur complement is that of the Neumann Laplacian", async () => {
  const { reports } = await runText(`${FIELDS}
spectrum s of mixed_form(u, p, v, -q, 1), -p*q*dx for u, p
report first = s[0]
report second = s[1]
`);
  expect(reports.first).toBeCloseTo(0, 8);
  expect(reports.second).toBeCloseTo(Math.PI ** 2, 1);
});
