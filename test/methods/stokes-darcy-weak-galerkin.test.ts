import { expect } from "vitest";
import { runFile, runText } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/stokes-darcy-weak-galerkin";

testValues("stokes-darcy-weak-galerkin");

// Tables 6.2 and 6.5 of the paper, from N = 16 to 32.
for (const [k, us_energy, us_L2, ps_L2, ud_energy, ud_L2, pd_L2] of [
  [1, 0.95, 1.86, 1.16, 1.03, 1.98, 1.96],
  [2, 1.94, 2.86, 2.18, 2.03, 3.06, 3.28],
]) {
  study(`the paper's orders for k = ${k}`, async () => {
    const { orders } = await refinePair(`${FOLDER}/example-1.form`, { N: 16, k });
    expectOrders(orders, { us_energy, us_L2, ps_L2, ud_energy, ud_L2, pd_L2 });
  });
}

study("viscosity scales the pressure's error and leaves the velocity's alone", async () => {
  const unit = (await runFile(`${FOLDER}/example-1.form`, { N: 8 })).reports;
  for (const mu of [1e-6, 1e3]) {
    const { reports } = await runFile(`${FOLDER}/example-1.form`, { N: 8, mu });
    for (const [name, value] of Object.entries(reports)) {
      expect(value / unit[name] / (name.startsWith("p") ? mu : 1), name).toBeCloseTo(1, 5);
    }
  }
});

study("without the reconstruction the velocity's error grows like 1/mu", async () => {
  const errorAt = async (mu: number) =>
    (await runFile(`${FOLDER}/example-1.form`, { N: 8, mu, robust: 0 })).reports.us_L2;
  expect((await errorAt(1e-6)) / (await errorAt(1e-5))).toBeCloseTo(10, 2);
});

for (const k of [1, 2]) {
  study(`the standard scheme's spurious flow has orders k + 1 and k + 2, k = ${k}`, async () => {
    const { orders } = await refinePair(`${FOLDER}/example-2.form`, { N: 8, k, robust: 0 });
    expectOrders(orders, { us_energy: k + 1, ud_energy: k + 1, pd_L2: k + 1 }, 0.1);
    expectOrders(orders, { us_L2: k + 2, ud_L2: k + 2 }, 0.1);
    expect(orders.ps_L2).toBeGreaterThan(k + 0.9);
  });

  study(`the reconstruction is in H(div), with the weak divergence, k = ${k}`, async () => {
    const source = `
from "${FOLDER}/scheme.form" import k, b, reconstruct
mesh = unit_square(3, 4)
field w0 in vector(DG(k))
field wb in vector(Trace(k))
set w0 = [sin(9*x*y), cos(7*x)]
set wb = [exp(x - y), sin(11*y + x)]
local weak_div in DG(k) test q:
    weak_div*q*dx == -b(w0, wb, q)
R = reconstruct(w0, wb)
report size = L2(weak_div)
report difference = L2(div(R) - weak_div)
report normal_jump = sqrt(integral(jump(R, n)**2*dS))
`;
    const { reports } = await runText(source, { k });
    expect(reports.size).toBeGreaterThan(1);
    expect(reports.difference).toBeLessThan(1e-12 * reports.size);
    expect(reports.normal_jump).toBeLessThan(1e-12);
  });
}
