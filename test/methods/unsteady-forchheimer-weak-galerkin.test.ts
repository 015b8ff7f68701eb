import { expect } from "vitest";
import { runFile, runText } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/unsteady-forchheimer-weak-galerkin";

testValues("unsteady-forchheimer-weak-galerkin");

function expectSolenoidal(reports: Record<string, number>) {
  expect(reports.divergence).toBeLessThan(1e-12);
  expect(reports.normal_jump).toBeLessThan(1e-12);
}

async function run(form: string, settings: Record<string, number | string>) {
  const { reports, history } = await runFile(`${FOLDER}/${form}.form`, settings);
  expectSolenoidal(reports);
  const sweeps = history.flatMap((row) => row.iterations ?? []);
  const meanSweeps = sweeps.reduce((sum, count) => sum + count) / sweeps.length;
  return { ...reports, meanSweeps };
}

/** The same flow without damping, by Taylor–Hood elements and Newton's method. */
async function taylorHood(mesh: string, nu: number, conditions: string[]) {
  const { reports } = await runText(`
mesh = ${mesh}
field u in vector(P(2)) test v
field p in P(1) test q
for t in steps(0, 0.5, 0.05):
    F = inner((u - old(u))/0.05 + grad(u)*u, v) + ${nu}*inner(grad(u), grad(v))
    solve (F - p*div(v) - q*div(u))*dx == 0 for u, p:
        ${conditions.join("\n        ")}
report energy = L2(u)**2/2
report uy_L2 = L2(u[1])
`);
  return reports;
}

function expectAlike(ours: Record<string, number>, theirs: Record<string, number>) {
  for (const name of ["energy", "uy_L2"]) {
    expect(Math.abs(ours[name] / theirs[name] - 1), name).toBeLessThan(0.05);
  }
}

// The orders of an independent SciPy program, from N = 8 to 16.
for (const [m, l, u_L2, u_H1, p_L2] of [
  [1, 0, 1.9, 0.94, 1.09],
  [1, 1, 2.04, 1.02, 1.0],
  [2, 1, 2.72, 1.85, 2.0],
  [2, 2, 3.03, 2.02, 2.0],
]) {
  study(`orders for m = ${m}, l = ${l}`, async () => {
    const { orders, fine } = await refinePair(`${FOLDER}/convective.form`, { N: 8, m, l });
    expectOrders(orders, { u_L2, u_H1, p_L2 });
    expect(orders.u_weak_H1).toBeGreaterThan(m - 0.1);
    expectSolenoidal(fine);
  });
}

for (const form of ["example-1", "example-2"]) {
  study(`${form} takes two or three sweeps a step`, async () => {
    const { meanSweeps } = await run(form, { N: 4, m: 1 });
    expect(meanSweeps).toBeGreaterThanOrEqual(2);
    expect(meanSweeps).toBeLessThanOrEqual(3);
  });
}

study("Newton's method reaches Picard's solution in fewer solves", async () => {
  const picard = await run("convective", { N: 4 });
  const newton = await run("convective", { N: 4, iteration: "newton" });
  for (const name of ["u_L2", "p_L2"]) expect(newton[name] / picard[name]).toBeCloseTo(1, 5);
  expect(newton.meanSweeps).toBeLessThan(picard.meanSweeps / 2);
});

study("Newton's method bears a damping that defeats Picard's", async () => {
  const settings = { N: 2, m: 1, alpha: 20, r: 6 };
  await expect(run("convective", settings)).rejects.toThrow("did not hold within 200 passes");
  expect((await run("convective", { ...settings, iteration: "newton" })).u_L2).toBeLessThan(0.1);
});

// The rows of values show how the energy falls with alpha and hardly depends on r.
study("the undamped cavity is like a Taylor–Hood solution", async () => {
  const ours = await run("cavity", { N: 10, alpha: 0 });
  const conditions = ['u == [1, 0] on "top"', 'u == 0 on "left", "right", "bottom"'];
  expectAlike(ours, await taylorHood("unit_square(20)", 0.1, [...conditions, "mean(p) == 0"]));
  expect(ours.meanSweeps).toBeGreaterThan(4.5);
  expect(ours.meanSweeps).toBeLessThan(10.5);
});

study("the undamped step conserves mass, and is like a Taylor–Hood solution", async () => {
  const ours = await run("step", { alpha: 0 });
  const mesh = "submesh(rectangle([-4, -1], [16, 2], 80, 12), cells(x > 0 or y > 0))";
  const conditions = [
    'u[1] == 0 on "right"',
    'u == 0 on boundary - "right"',
    'u == [y*(2 - y), 0] on "left"',
  ];
  expectAlike(ours, await taylorHood(mesh, 0.01, conditions));
  expect(Math.abs(ours.net_flux)).toBeLessThan(1e-12);
  expect(ours.meanSweeps).toBeGreaterThan(4.5);
  expect(ours.meanSweeps).toBeLessThan(10.5);
});

study("the cylinder conserves mass, is damped by alpha, and is like Taylor–Hood", async () => {
  const free = await run("cylinder", { alpha: 0, iteration: "newton" });
  const damped = await run("cylinder", { alpha: 5, iteration: "newton" });
  const conditions = ['u == [6*y*(1 - y), 0] on "inlet"', 'u == 0 on "walls"'];
  expectAlike(free, await taylorHood(`read_mesh("${FOLDER}/channel.msh")`, 0.005, conditions));
  expect(damped.energy).toBeLessThan(free.energy);
  for (const { net_flux } of [free, damped]) expect(Math.abs(net_flux)).toBeLessThan(1e-12);
});
