import { expect } from "vitest";
import { runFile, runText } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/stokes-darcy-dg-mixed";
const ERRORS = ["u1_X", "u1_L2", "p1_L2", "u2_L2", "divu2_L2", "p2_L2", "lambda_L2"];
const IMPORTS = `
from "${FOLDER}/scheme.form" import a1, m
from "${FOLDER}/solution.form" import solve_example
`;

async function expectMatchingValues(reports: Record<string, number>) {
  const matching = (await runFile(`${FOLDER}/matching.form`, { N: 8 })).reports;
  for (const name of ERRORS) expect(reports[name] / matching[name], name).toBeCloseTo(1, 6);
}

testValues("stokes-darcy-dg-mixed");

// The orders of an independent FEniCS program, from N to 2N.
for (const [k, N, expected] of [
  [1, 16, [0.96, 1.96, 1.05, 1.0, 0.99, 1.0, 1.04]],
  [2, 8, [1.93, 2.18, 1.84, 1.98, 1.97, 1.99, 2.12]],
  [3, 8, [2.94, 3.8, 2.9, 3.0, 2.96, 2.99, 3.08]],
] as const) {
  study(`the orders on a matching mesh, k = ${k}`, async () => {
    const { orders } = await refinePair(`${FOLDER}/matching.form`, { N, k, m: k - 1 });
    expectOrders(orders, Object.fromEntries(ERRORS.map((name, at) => [name, expected[at]])));
  });
}

for (const [form, settings, order] of [
  ["nonmatching", { N1: 12, N2: 8 }, 2],
  ["rectangles", { N1: 8, N2: 12 }, 2],
  ["matching-bdm", { N: 8, m: 1 }, 1],
  ["matching-bdm", { N: 8, m: 2 }, 2],
] as const) {
  study(`${form} ${JSON.stringify(settings)} has the proved order ${order}`, async () => {
    const { orders } = await refinePair(`${FOLDER}/${form}.form`, settings);
    for (const name of ERRORS) expect(orders[name], name).toBeGreaterThan(order - 0.2);
  });
}

study("the symmetric variant gains an order for the Stokes velocity in L²", async () => {
  const { orders } = await refinePair(`${FOLDER}/matching.form`, { N: 8, epsilon: -1, sigma: 40 });
  expectOrders(orders, { u1_L2: 3.3 }, 0.05);
});

study("a large penalty nearly locks the lowest pair on coarse meshes", async () => {
  const settings = { N: 16, k: 1, m: 0, epsilon: -1, sigma: 10 };
  const { coarse, fine } = await refinePair(`${FOLDER}/matching.form`, settings);
  expect(coarse.p1_L2).toBeCloseTo(0.324, 3);
  expect(fine.p1_L2).toBeCloseTo(0.242, 3);
});

study("each cell conserves mass, and each Darcy edge takes the projected flux", async () => {
  const { reports } = await runText(`${IMPORTS}
mesh = join(fluid=rectangle([0, 1/2], [1, 1], 6, 3), porous=rectangle([0, 0], [1, 1/2], 4, 2))
surface = interface("fluid", "porous")
U1, U2, f2 = solve_example("fluid", "porous", (RT(m), DG(m)))

inner_edges = facets_of("fluid") & interior - surface
fluxes = dot(avg(U1), n)*dK(inner_edges) + dot(U1, n)*dK("fluid")(surface)
report stokes = maximum(abs(per_cell(fluxes)))
report darcy = maximum(abs(per_cell(dot(U2, n)*dK("porous") - f2*dx("porous", degree=12))))

field flux in DG(m) on surface & boundary_of("porous") test eta
solve (flux - dot(U1, n))*eta*dS(surface) == 0 for flux
report projected = L2(flux - dot(U2, n), surface)
report pointwise = L2(dot(U1 - U2, n), surface)
`);
  for (const name of ["stokes", "darcy", "projected"]) {
    expect(reports[name], name).toBeLessThan(1e-11);
  }
  expect(reports.pointwise).toBeGreaterThan(1e-3);
});

study("the Stokes form is symmetric for epsilon = -1 only", async () => {
  const source = `${IMPORTS}
mesh = unit_square(4)
fluid = cells(y > 1/2)
surface = interface(fluid, cells(y < 1/2))
field u in vector(DG(2)) on fluid
field w in vector(DG(2)) on fluid
set u = [sin(40*x*y), cos(31*x)]
set w = [cos(23*y + x), sin(37*x^2)]
report skew = abs(integral(a1(u, w, fluid, surface) - a1(w, u, fluid, surface)))
`;
  expect((await runText(source, { epsilon: -1 })).reports.skew).toBeLessThan(1e-11);
  expect((await runText(source, { epsilon: 1 })).reports.skew).toBeGreaterThan(1e-2);
});

study("the results do not depend on which cell of an edge comes first", async () => {
  // Half a turn gives the same triangles in the reverse order.
  const { reports } = await runText(`${IMPORTS}
mesh = transform(unit_square(8), [1 - x, 1 - y])
solve_example(cells(y > 1/2), cells(y < 1/2), (RT(m), DG(m)))
`);
  await expectMatchingValues(reports);
});

study("two meshes that match give the values of one", async () => {
  const { reports } = await runFile(`${FOLDER}/nonmatching.form`, { N1: 8, N2: 8 });
  await expectMatchingValues(reports);
});
