import { expect } from "vitest";
import { runFile, runText } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/stokes-darcy-taylor-hood";
const SECOND_ORDER = { pS_L2: 2, pD_L2: 2, divuS_L2: 2, divuD_L2: 2, uS_H1: 2 };
const LAYERS = `
from "${FOLDER}/scheme.form" import solve_flow
mesh = unit_square(4, diagonal="crossed")
fluid, porous = cells(y > 1/2), cells(y < 1/2)
`;

testValues("stokes-darcy-taylor-hood");

for (const [form, N, darcyOrder] of [
  ["example-1", 16, 3],
  ["example-2", 16, 2],
  ["example-3", 8, 3],
] as const) {
  study(`${form} converges at second order`, async () => {
    const { orders } = await refinePair(`${FOLDER}/${form}.form`, { N });
    expectOrders(orders, SECOND_ORDER, 0.06);
    expectOrders(orders, { uD_L2: darcyOrder }, 0.15);
  });
}

study("the normal velocity is continuous at each point of a straight interface", async () => {
  const { reports } = await runFile(`${FOLDER}/example-3.form`, { N: 4 });
  expect(reports.normal_jump).toBeLessThan(1e-10);
});

study("the tangential velocity and the pressure are free to jump", async () => {
  const { reports } = await runText(`${LAYERS}
u, p = solve_flow(fluid, porous, [3 + x*y, x^2], 2 + x, [x*y, x^2], x)
report slip = mean(jump(u)[0], interface(fluid, porous))
report drop = mean(jump(p), interface(fluid, porous))
`);
  for (const name of Object.keys(SECOND_ORDER)) expect(reports[name], name).toBeLessThan(1e-10);
  expect(reports.slip).toBeCloseTo(3, 10);
  expect(reports.drop).toBeCloseTo(2, 10);
});

study("mass is conserved against P1 on each side, and not cell by cell", async () => {
  const { reports } = await runText(`${LAYERS}
ue = x*(1 - x)*y*(1 - y)*[1 + y, x^2]
u, p = solve_flow(fluid, porous, ue, x^3, ue, y^3)
report weak = L2(project(div(u - ue), (P(1) on fluid) + (P(1) on porous)))
report cellwise = L2(project(div(u - ue), DG(0)))
`);
  expect(reports.weak).toBeLessThan(1e-12);
  expect(reports.cellwise).toBeGreaterThan(1e-5);
});

study("the inf-sup constant settles above zero", async () => {
  const { coarse, fine } = await refinePair(`${FOLDER}/inf-sup.form`, { N: 4 });
  expect(fine.beta).toBeGreaterThan(0.45);
  expect(coarse.beta - fine.beta).toBeLessThan(0.01);
});

study("the bubbles change little but the Darcy velocity", async () => {
  const split = (await runFile(`${FOLDER}/example-2.form`, { N: 8 })).reports;
  for (const variant of ["shared", "plain"]) {
    const { reports } = await runFile(`${FOLDER}/example-2-${variant}.form`, { N: 8 });
    for (const name of Object.keys(SECOND_ORDER)) {
      expect(Math.abs(reports[name] / split[name] - 1), name).toBeLessThan(0.03);
    }
    expect(reports.uD_L2 / split.uD_L2).toBeGreaterThan(1.09);
  }
});
