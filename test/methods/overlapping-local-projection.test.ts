import { expect } from "vitest";
import { runText } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/overlapping-local-projection";
const IMPORTS = `from "${FOLDER}/scheme.form" import S_patch, patch_size, stabilisation`;

testValues("overlapping-local-projection");

// The orders of an independent FEniCS program, from N = 16 to 32.
for (const [form, settings, [u_L2, u_H1, p_L2, energy]] of [
  ["darcy", { beta: 0.1 }, [2.42, 1.01, 2.15, 1.4]],
  ["darcy", { beta: 10 }, [0.91, 0.39, 2.13, 1.4]],
  ["stokes", { beta: 1, zeta: 2 }, [1.89, 1.23, 1.46, 1.5]],
  ["stokes", { beta: 0.1, zeta: 10 }, [2.11, 1.03, 1.91, 1.19]],
] as const) {
  study(`the orders of ${form} with ${JSON.stringify(settings)}`, async () => {
    const { orders } = await refinePair(`${FOLDER}/${form}.form`, { N: 16, ...settings });
    expectOrders(orders, { u_L2, u_H1, p_L2, energy });
  });
}

study("Darcy flow approaches the proved order 3/2 in the method's norm", async () => {
  const { orders } = await refinePair(`${FOLDER}/darcy.form`, { N: 32, beta: 0.1 });
  expectOrders(orders, { energy: 1.5 }, 0.06);
});

study("the patch term of two triangles has its value", async () => {
  // ∇p is (0, 1) and (1, 0). Two patches hold both cells, each with ∫|κ∇p|² = 1/2 and h = √2.
  const { reports } = await runText(`${IMPORTS}
mesh = unit_square(1)
field p in P(1)
set p = x*y
report S = stabilisation([0, 0], p, patch_size())
`);
  expect(reports.S).toBeCloseTo(Math.SQRT2, 12);
});

study("the patch term is zero where div u and ∇p are constant", async () => {
  const { reports } = await runText(`${IMPORTS}
mesh = transform(unit_square(4), [x^2, y^2])
u = [2*x + y, x - 5*y]
report S = stabilisation(u, 3*x - y, patch_size()) - integral(dot(u, n)^2*ds)
`);
  expect(reports.S).toBeCloseTo(0, 11);
});

study(
  "the patch term is symmetric and semi-definite, with linear pressures as kernel",
  async () => {
    const { reports } = await runText(`${IMPORTS}
mesh = transform(unit_square(4), [x^2, y^2])
field p in P(1) test q
field m in vector(P(1)) test s
h_a = patch_size()
spectrum values of S_patch(grad(p), m, grad(q), h_a*s, h_a), p*q*dx for p, m
report lowest = values[0]
report kernel = count_below(values, 1e-6)
`);
    expect(reports.lowest).toBeCloseTo(0, 8);
    expect(reports.kernel).toBe(3);
  },
);
