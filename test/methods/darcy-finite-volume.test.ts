import { expect } from "vitest";
import { observedOrder, runFile, runText } from "../support/forms.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/darcy-finite-volume";
const run = (form: string, settings = {}) => runFile(`${FOLDER}/${form}.form`, settings);
const reports = async (form: string, settings = {}) => (await run(form, settings)).reports;

/** The energy of the torsion function of the L-shaped domain. */
const J = 0.2140758;

/** Solves for the force `f` on `mesh`, and then runs `rest`. */
async function afterSolving(mesh: string, f: string, rest: string, settings = {}) {
  const source = `
from "${FOLDER}/scheme.form" import darcy_problem, indicators, scheme
param N = 3
mesh = ${mesh}
f = ${f}
u, p, solve_flow = darcy_problem(f)
solve_flow()
${rest}
`;
  return (await runText(source, settings)).reports;
}

testValues("darcy-finite-volume");

/** Of an independent program. Pairs are for the coarsest and the finest mesh. */
const EXPECTED = [
  { scheme: 1, square: [2.18, 2.73], cube: [2.9, 4.2], cornerOrder: 0.75, cornerError: 0.0146 },
  { scheme: 2, square: [0.87, 0.9], cube: [0.55, 0.55], cornerOrder: 0.79, cornerError: 0.0156 },
];

for (const { scheme, square, cube, cornerOrder, cornerError } of EXPECTED) {
  study(`scheme ${scheme}: orders and effectivity on the square`, async () => {
    const coarse = await reports("square", { scheme, N: 32 });
    const fine = await reports("square", { scheme, N: 64 });
    expect(observedOrder(coarse.u_L2, fine.u_L2)).toBeCloseTo(1, 2);
    expect(observedOrder(coarse.p_H1, fine.p_H1)).toBeCloseTo(1, 2);
    expect(observedOrder(coarse.p_L2, fine.p_L2)).toBeCloseTo(2, 2);
    expect((await reports("square", { scheme, N: 4 })).effectivity).toBeCloseTo(square[0], 2);
    expect(fine.effectivity).toBeCloseTo(square[1], 2);
  });

  study(`scheme ${scheme}: orders and effectivity on the cube`, async () => {
    const coarse = await reports("cube", { scheme, N: 4 });
    const fine = await reports("cube", { scheme, N: 8 });
    expect(observedOrder(coarse.u_L2, fine.u_L2)).toBeGreaterThan(0.9);
    expect(observedOrder(coarse.p_H1, fine.p_H1)).toBeGreaterThan(0.85);
    expect((await reports("cube", { scheme, N: 2 })).effectivity).toBeCloseTo(cube[0], 1);
    expect(fine.effectivity).toBeCloseTo(cube[1], 1);
  });

  study(`scheme ${scheme}: the corner lowers the order`, async () => {
    const coarse = await reports("lshape", { scheme, N: 32 });
    const fine = await reports("lshape", { scheme, N: 64 });
    expect(observedOrder(coarse.error, fine.error)).toBeCloseTo(cornerOrder, 2);
    expect(fine.error).toBeCloseTo(cornerError, 4);
  });

  study(`scheme ${scheme}: adaptivity restores the order, with energies from below`, async () => {
    const { history } = await run("lshape-adaptive", { scheme });
    const settled = history.filter(({ cells }) => cells >= 450);
    const [first, last] = [settled[0], settled[settled.length - 1]];
    const rate = Math.log(first.error / last.error) / Math.log(last.cells / first.cells);
    expect(rate).toBeGreaterThan(0.45);
    expect(rate).toBeLessThan(0.55);
    expect(last.error).toBeLessThan(0.01);
    for (const { u_sq, grad_p_sq, error, eta, osc } of history) {
      if (scheme === 1) expect(grad_p_sq).toBeLessThan(1 / 2 - J);
      else expect(u_sq).toBeLessThan(J);
      expect(error).toBeLessThan(1.5 * Math.hypot(eta, osc));
    }
  });

  study(`scheme ${scheme}: no indicator outgrows the error beside its cell`, async () => {
    const [ue, pe] = ["[sin(pi*x)*cos(pi*y), -cos(pi*x)*sin(pi*y)]", "exp(x)*cos(pi*y)"];
    const rest = `
error2 = per_cell(norm(u - ${ue} if scheme == 1 else grad(p - ${pe}))**2*dx)
nearby2 = error2 + per_cell(outside(error2)/facet_area*dK(interior))
report constant = maximum(sqrt(indicators(u, p)/nearby2))`;
    const constant = async (N: number) =>
      (await afterSolving("unit_square(N)", `${ue} + grad(${pe})`, rest, { scheme, N })).constant;
    expect(await constant(64)).toBeLessThan(1.1 * (await constant(16)));
  });

  study(`scheme ${scheme}: the finite volume equations hold`, async () => {
    const rest = `
report momentum = maximum(norm(u + grad(p) - project(f, vector(DG(0)), degree=6)))
report facet_flux = maximum(abs(per_facet(jump(u, n)*dS + dot(u, n)*ds)))
field vertex_sum in P(1) test q
solve vertex_sum*q*dx == jump(u, n)*q*dS + dot(u, n)*q*ds for vertex_sum
report vertex_flux = L2(vertex_sum)`;
    for (const [mesh, f] of [
      ["unit_square(6)", "[exp(y), sin(3*x*y)]"],
      ["unit_cube(3)", "[exp(y), sin(3*x*z), x*y]"],
    ]) {
      const { momentum, facet_flux, vertex_flux } = await afterSolving(mesh, f, rest, { scheme });
      expect(momentum).toBeLessThan(1e-12);
      expect(vertex_flux).toBeLessThan(1e-11);
      if (scheme === 2) expect(facet_flux).toBeLessThan(1e-13);
      else expect(facet_flux).toBeGreaterThan(1e-3);
    }
  });
}

study("scheme 2 balances a gradient by the pressure alone", async () => {
  const rest = "report speed = L2(u)";
  const { speed } = await afterSolving("unit_square(5)", "grad(x**4*y - y**3)", rest);
  expect(speed).toBeLessThan(1e-13);
});

study("the indicator of scheme 2 has the closed form (47) between two triangles", async () => {
  const rest = `
d1 = at(p, [1, 1/2]) - at(p, [1/2, 1])
d2 = at(p, [1/2, 0]) - at(p, [0, 1/2])
report closed = abs(d1 - d2)/sqrt(3)
report eta = sqrt(total(indicators(u, p)))`;
  const { closed, eta } = await afterSolving("unit_square(1)", "[exp(y), x*y]", rest);
  expect(eta / closed).toBeCloseTo(1, 10);
});

study("the indicator of scheme 2 has the closed form (48) between two tetrahedra", async () => {
  const vertices = "[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, -2]]";
  const mesh = `mesh_from(${vertices}, [[0, 1, 2, 3], [0, 2, 1, 4]])`;
  const rest = `
d = [at(p, [a, b, 1]/3) - at(p, [a, b, -2]/3) for a, b in [(1, 1), (0, 1), (1, 0)]]
report closed = sqrt(1/2/sqrt(2))/2*norm([d[0] - d[1], d[0] - d[2], d[1] - d[2]])
report eta = sqrt(total(indicators(u, p)))`;
  const { closed, eta } = await afterSolving(mesh, "[exp(z), x*y + z, y]", rest);
  expect(eta / closed).toBeCloseTo(1, 10);
});
