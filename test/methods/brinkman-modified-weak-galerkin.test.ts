import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { compile } from "../../compiler/index.ts";
import { runFile, runText } from "../support/forms.ts";
import { expectOrders } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/brinkman-modified-weak-galerkin";

testValues("brinkman-modified-weak-galerkin");

// The orders of an independent SciPy program, from N to 1.5 N.
for (const [form, k, mu, N, u_energy, u_proj_L2, p_proj_L2] of [
  ["example-1", 1, 1, 32, 1.03, 1.99, 1.54],
  ["example-1", 1, 0.01, 32, 1.04, 1.95, 0.97],
  ["example-2", 1, 1, 32, 0.89, 1.73, 0.55],
  ["example-2", 1, 0.01, 32, 1.0, 2.0, 1.09],
  ["example-1", 2, 1, 16, 2.09, 3.12, 2.48],
  ["example-1", 2, 0.01, 16, 1.99, 3.36, 1.91],
] as const) {
  study(`orders of ${form} for k = ${k}, mu = ${mu}`, async () => {
    const coarse = (await runFile(`${FOLDER}/${form}.form`, { N, k, mu })).reports;
    const fine = (await runFile(`${FOLDER}/${form}.form`, { N: 1.5 * N, k, mu })).reports;
    const orders = Object.keys(fine).map((name) => [
      name,
      Math.log(coarse[name] / fine[name]) / Math.log(1.5),
    ]);
    expectOrders(Object.fromEntries(orders), { u_energy, u_proj_L2, p_proj_L2 });
  });
}

for (const k of [1, 2]) {
  study(`a solution in the spaces is reproduced, k = ${k}`, async () => {
    const { reports } = await runFile(`${FOLDER}/patch.form`, { k, sigma: 2 });
    expect(Math.max(...Object.values(reports))).toBeLessThan(1e-11);
  });
}

study("b agrees with its form before integration by parts, for every test function", async () => {
  const { reports } = await runText(`
from "${FOLDER}/scheme.form" import b
mesh = unit_square(4)
field u in vector(DG(2)) test v
field p in DG(1)
set p = sin(40*x*y + 9*x)
solve inner(u, v)*dx == b(v, p) for u
report size = L2(u)
original = -p*div(v)*dx + avg(p)*dot(v, n)*dK(interior) + p*dot(v, n)*ds
solve inner(u, v)*dx == b(v, p) - original for u
report difference = L2(u)
`);
  expect(reports.size).toBeGreaterThan(1);
  expect(reports.difference).toBeLessThan(1e-12 * reports.size);
});

study("the weak gradient as a third unknown gives the same solution", async () => {
  const { reports } = await runText(`
from "${FOLDER}/scheme.form" import b, solve_flow
mesh = unit_square(4)
ue = [y**3, x**3]
pe = x**2 - 1/3
first_u, first_p = solve_flow(ue, pe, mu=0.3, drag=2, size=1/4)
field u in vector(DG(1)) test v
field p in DG(0) test q
field G in tensor(DG(0)) test T
F = (inner(G, T) + inner(u, div(T)))*dx - inner(avg(u), T*n)*dK(interior) - inner(ue, T*n)*ds
  + 0.3*(inner(2*(u - ue) + div(grad(ue) - G), v)*dx + inner(avg(v), G*n)*dK(interior))
  + 4*(inner(jump(u), jump(v))*dS + inner(u - ue, v)*ds) + b(v, p) - inner(grad(pe), v)*dx
  + b(u, q) - jump(p)*jump(q)/4*dS - q*dot(ue, n)*ds
solve F == 0 for u, p, G:
    mean(p) == 0
report difference = L2(u - first_u) + L2(p - first_p)
`);
  expect(reports.u_L2).toBeGreaterThan(1e-3);
  expect(reports.difference).toBeLessThan(1e-12);
});

/** The matrix among the velocity and the pressure, after eliminating the locals densely. */
async function reducedMatrix() {
  const file = `${FOLDER}/example-1.form`;
  const system = await compile(readFileSync(file, "utf8"), { file }).prepare({ N: 2 });
  const { rowStarts, columns, values } = system.jacobian();
  const matrix = Array.from({ length: system.size }, (_, row) => {
    const dense = new Float64Array(system.size);
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) dense[columns[at]] = values[at];
    return dense;
  });
  const kept = [...system.indicesOf(system.fields.u), ...system.indicesOf(system.fields.p)];
  // The last unknown is the multiplier of the mean.
  for (let pivot = kept.length; pivot < system.size - 1; pivot++) {
    for (const row of matrix.filter((other) => other !== matrix[pivot])) {
      const factor = row[pivot] / matrix[pivot][pivot];
      for (const column of row.keys()) row[column] -= factor * matrix[pivot][column];
    }
  }
  return kept.map((row) => kept.map((column) => matrix[row][column]));
}

study("the matrix in the velocity and the pressure is symmetric", async () => {
  const matrix = await reducedMatrix();
  const gaps = matrix.flatMap((row, i) => row.map((entry, j) => Math.abs(entry - matrix[j][i])));
  expect(Math.max(...matrix.flat())).toBeGreaterThan(1);
  expect(Math.max(...gaps)).toBeLessThan(1e-12);
});
