import { describe, expect, test } from "vitest";
import { observedOrder, runText } from "../support/forms.ts";

const MINIMAL_SURFACE = `
param N = 4
param k = 1
param cell = "triangle"
mesh = unit_square(N, cell=cell)
field u in P(k) test v
def flux(w):
    return grad(w)/sqrt(1 + inner(grad(w), grad(w)))
exact = sin(2*x)*cos(y)/2
solve (dot(flux(u), grad(v)) + (exp(u) - exp(exact) + div(flux(exact)))*v)*dx == 0 for u:
    u == exact on boundary
report error = L2(u - exact)
`;

const HYPERELASTIC = `
param N = 2
param k = 2
mesh = unit_cube(N)
field u in vector(P(k)) test v
def stress(w):
    F = variable(Identity(3) + grad(w))
    return diff((tr(F.T*F) - 3)/2 - ln(det(F)) + ln(det(F))**2, F)
exact = [sin(2*y)*z, x*exp(z)/2, cos(x + 2*y)]/5
solve (inner(stress(u), grad(v)) + dot(div(stress(exact)), v))*dx == 0 for u:
    u == exact on boundary
report error = L2(u - exact)
`;

const BRATU = `
param N = 8
param k = 3
mesh = interval(-1, 1, N)
field u in P(k) test v
exact = 2*ln(cosh(1)/cosh(x))
solve (u.dx(0)*v.dx(0) - 2/cosh(1)**2*exp(u)*v)*dx == 0 for u:
    u == 0 on boundary
report error = L2(u - exact)
`;

/** The exponent q in r' = C r^q, from the last three residuals above round-off. */
function newtonOrder(history: readonly number[]) {
  const [a, b, c] = history.filter((value) => value > 1e-13 * Math.max(...history)).slice(-3);
  return Math.log(c / b) / Math.log(b / a);
}

describe.each([
  ["a minimal surface, P1", MINIMAL_SURFACE, { k: 1 }, 8],
  ["a minimal surface, P3", MINIMAL_SURFACE, { k: 3 }, 4],
  ["a minimal surface, Q2", MINIMAL_SURFACE, { k: 2, cell: "quadrilateral" }, 4],
  ["neo-Hookean elasticity in 3D, P2", HYPERELASTIC, { k: 2 }, 2],
  ["Bratu's equation in 1D, P3", BRATU, { k: 3 }, 8],
])("%s", (_, source, settings, N) => {
  test("converges quadratically, and at order k + 1", async () => {
    const coarse = await runText(source, { ...settings, N });
    const fine = await runText(source, { ...settings, N: 2 * N });
    expect(observedOrder(coarse.reports.error, fine.reports.error)).toBeCloseTo(
      settings.k + 1,
      0.5,
    );
    expect(newtonOrder(fine.solves[0].history)).toBeGreaterThan(1.7);
  });
});

test.each(["norm(u)*u", "norm(u)**r*u", "sqrt(inner(u, u))**r*u", "inner(u, u)**(r/2)*u"])(
  "%s has its true Jacobian at rest",
  async (drag) => {
    const r = drag === "norm(u)*u" ? 1 : 0.5;
    const { reports, solves } = await runText(`
param r = ${r}
mesh = unit_square(1)
field u in vector(DG(0)) test v
solve inner(u + ${drag} - (1 + 5**r)*[3, 4], v)*dx == 0 for u
report speed = maximum(norm(u))
`);
    expect(reports.speed).toBeCloseTo(5, 9);
    expect(solves[0].iterations).toBeLessThan(9);
  },
);

test("the line search rescues a step that would diverge", async () => {
  const source = (option: string) => `
mesh = unit_interval(1)
field u in DG(0) test v
set u = 3
solve atan(u - 1)*v*dx == 0 for u:
    ${option}
report root = mean(u)
`;
  expect((await runText(source("line_search = True"))).reports.root).toBeCloseTo(1, 9);
  await expect(runText(source("line_search = False"))).rejects.toThrow();
});

test("results in SI units are those of the scaled problem", async () => {
  const source = `
param K = 1
param L = 1
param contrast = 1e10
mesh = rectangle([0, 0], [2*L, L], 4, 2)
field u in RT(0) test v
field p in DG(0) test q
k = conditional(x < L, K, contrast*K)
solve ((1 + norm(u)*L/K)*dot(u, v)/k - p*div(v) - q*div(u))*dx + 2*dot(v, n)*ds("left") == 0 for u, p:
    dot(u, n) == 0 on "top", "bottom"
report speed = mean(u[0])*L/K
`;
  // With s = uL/K, the pressure drop is (1 + s) s (1 + 1/contrast) = 2.
  const expected = (Math.sqrt(1 + 8 / (1 + 1e-10)) - 1) / 2;
  for (const settings of [{}, { K: 1e-15, L: 1e-6 }, { K: "100 mD", L: "2 km" }]) {
    expect((await runText(source, settings)).reports.speed).toBeCloseTo(expected, 8);
  }
});

test("a failure to converge shows the residuals", async () => {
  const source = `
mesh = unit_interval(2)
field u in P(1) test v
set u = 0.3
solve (u**2 + 1)*v*dx == 0 for u:
    max_iterations = 4
`;
  await expect(runText(source)).rejects.toThrow(
    /did not converge in 4 steps; the residual was (\S+, ){4}\S+\n/,
  );
});

test.each(["gmres", "minres"])(
  "%s resolves a slow flow under an ambient pressure",
  async (method) => {
    // Darcy's law gives the speed of a drop of 1 Pa over 1 m.
    const source = `
mesh = unit_square(8)
field u in RT(0) test v
field p in DG(0) test q
outside = (1e7 + 1)*dot(v, n)*ds("left") + 1e7*dot(v, n)*ds("right")
solve (1e12*dot(u, v) - p*div(v) - q*div(u))*dx + outside == 0 for u, p:
    dot(u, n) == 0 on "top", "bottom"
    solver = "${method}"
report error = L2(1e12*u - [1, 0])
`;
    expect((await runText(source)).reports.error).toBeLessThan(1e-6);
  },
);
