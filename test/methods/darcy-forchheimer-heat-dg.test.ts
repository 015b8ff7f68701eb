import { expect } from "vitest";
import { observedOrder, runFile, runText } from "../support/forms.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/darcy-forchheimer-heat-dg";
const reports = async (form: string, settings = {}) =>
  (await runFile(`${FOLDER}/${form}.form`, settings)).reports;

testValues("darcy-forchheimer-heat-dg");

study("the temperature has order r in H1 and r + 1 in L2", async () => {
  for (const r of [1, 2]) {
    const coarse = await reports("transport-layer", { r, kappa: 0.5, N: 16 });
    const fine = await reports("transport-layer", { r, kappa: 0.5, N: 32 });
    expect(observedOrder(coarse.theta_H1, fine.theta_H1)).toBeCloseTo(r, 1);
    expect(observedOrder(coarse.theta_L2, fine.theta_L2)).toBeCloseTo(r + 1, 1);
  }
});

study("the coupled problems converge at the orders of an independent program", async () => {
  for (const [form, settings, N, orders] of [
    ["coupled", { r: 1 }, 16, [1.91, 2.0, 1.0]],
    ["coupled", { r: 2 }, 8, [2.62, 2.73, 2.08]],
    ["cascade", { r: 2, solution: "trigonometric" }, 10, [3.27, 1.99, 2.02]],
    ["cascade", { r: 1 }, 10, [2.0, 1.0, 1.0]],
  ] as const) {
    const coarse = await reports(form, { ...settings, N });
    const fine = await reports(form, { ...settings, N: 2 * N });
    for (const [index, name] of ["theta_L2", "u_L2", "p_L2"].entries()) {
      const order = observedOrder(coarse[name], fine[name]);
      expect(Math.abs(order - orders[index]), `${form} ${name}`).toBeLessThan(0.01);
    }
  }
});

study("the velocity is solenoidal after every sweep", async () => {
  const { history } = await runText(`
from "${FOLDER}/scheme.form" import flow_problem, heat_problem, layers
mesh = unit_square(8, diagonal="crossed")
u, p, solve_flow = flow_problem([1 + y, x**2], x*y)
theta, solve_heat = heat_problem(0.05, 0, layers(0.05))
iterate m until m == 5:
    solve_flow(last(1 + exp(-theta) + norm(u)))
    solve_heat(u)
    report divergence = L2(div(u))/L2(u)
`);
  expect(history).toHaveLength(5);
  for (const { divergence } of history) expect(divergence).toBeLessThan(1e-12);
});

study("convection does no work, even where the velocity has a divergence", async () => {
  const source = `
from "${FOLDER}/scheme.form" import convection, r
mesh = unit_square(4, diagonal="crossed")
field u in RT(r - 1)
field s in DG(r)
set u = [exp(x*y), sin(3*x) + y**2]
set s = cos(9*x*y) + x
report work = integral(convection(u, s, s))
report divergence_term = integral(div(u)*s**2*dx)
`;
  for (const r of [1, 2]) {
    const { work, divergence_term } = (await runText(source, { r })).reports;
    expect(divergence_term).toBeGreaterThan(0.1);
    expect(Math.abs(work)).toBeLessThan(1e-13);
  }
});

study("r = 2 reproduces a linear velocity and a quadratic temperature", async () => {
  const cascade = await reports("cascade", { r: 2, N: 10 });
  expect(cascade.u_L2).toBeLessThan(1e-13);
  expect(cascade.theta_L2).toBeLessThan(1e-10);
  expect((await reports("transport-quadratic", { r: 2, N: 10 })).theta_L2).toBeLessThan(1e-10);
});

study("an unresolved layer shows as a failure, as in Table 2.2", async () => {
  const { theta_L2, theta_H1 } = await reports("transport-layer", { kappa: 1e-6, N: 32 });
  expect(Math.abs(theta_L2 / 5.832 - 1)).toBeLessThan(0.01);
  expect(Math.abs(theta_H1 / 953.5 - 1)).toBeLessThan(0.01);
});

study("the number of sweeps depends on beta, but not on the discretisation", async () => {
  for (const [form, settings, steps] of [
    ["forchheimer", { beta: 0.1 }, 3],
    ["forchheimer", { beta: 10 }, 8],
    ["forchheimer", { beta: 30 }, 14],
    ["forchheimer", { beta: 100 }, 29],
    ["forchheimer", { beta: 100, N: 10 }, 29],
    ["forchheimer", { beta: 100, N: 10, r: 2 }, 29],
    ["coupled", { N: 16 }, 29],
    ["coupled", { N: 8 }, 29],
    ["coupled", { N: 8, sigma: 0 }, 29],
    ["coupled", { N: 8, r: 2 }, 29],
    ["coupled", { N: 8, r: 2, sigma: 0 }, 29],
  ] as const) {
    expect(Math.abs((await reports(form, settings)).steps - steps)).toBeLessThanOrEqual(2);
  }
});
