import { expect, test } from "vitest";
import { runFile, runText } from "../support/forms.ts";

async function reports(source: string) {
  return (await runText(source)).reports;
}

function closeTo(expected: Record<string, number>, digits = 11) {
  return Object.fromEntries(
    Object.entries(expected).map(([name, value]) => [name, expect.closeTo(value, digits)]),
  );
}

test("measures, sizes and results agree with geometry", async () => {
  expect(
    await reports(`
mesh = rectangle([0, 0], [2, 1], 2, 1)
left = cells(x < 1)
right = cells(x > 1)
report moment = integral(x**2*y*dx)
report outflow = integral(dot([x, y], n)*ds)
report inside = integral(1*dS)
report across = integral(n[0]*dS(interface(right, left)))
report perimeters = integral(1*dK(left))
report lumped = integral(x**2*dx(left, rule="vertex"))
report diameter = maximum(h)
report top = mean(x, "top")
report lowest = minimum(x - y)
report pieces = integral(piecewise({left: 1, right: x})*dx)
report triangles = total(1)
report share = maximum(per_cell(1*dS))
report edges = total(per_facet(1*ds + 1*dS)/facet_area)
report cube_norm = Lp(x, 3)
report full_norm = H1(y)
report value = at(x*y, [1.5, 0.5])
`),
  ).toEqual(
    closeTo({
      moment: 4 / 3,
      outflow: 4,
      inside: 1 + 2 * Math.SQRT2,
      across: -1,
      perimeters: 4 + 2 * Math.SQRT2,
      lumped: 0.5,
      diameter: Math.SQRT2,
      top: 1,
      lowest: -1,
      pieces: 2.5,
      triangles: 4,
      share: 1 + Math.SQRT2,
      edges: 9,
      cube_norm: Math.cbrt(4),
      full_norm: Math.sqrt(2 / 3 + 2),
      value: 0.75,
    }),
  );
});

test("index notation, comprehensions and unrolled loops give the same form", async () => {
  const found = await reports(`
mesh = unit_square(2)
w = [x**2*y, x*y**3]
F = 0
for a in range(dim):
    F += grad(w[a])[a]**2*dx
report by_loop = integral(F)
report by_sum = integral(sum(w[a].dx(a)**2 for a in range(2))*dx)
report by_index = integral(w[i].dx(j)*w[j].dx(i)*dx)
report by_tensor = integral(inner(as_tensor(w[j].dx(i), (i, j)), grad(w))*dx)
`);
  const diagonal = 4 / 9 + 9 / 15;
  const full = diagonal + 2 / 12;
  expect(found).toEqual(
    closeTo({ by_loop: diagonal, by_sum: diagonal, by_index: full, by_tensor: full }),
  );
});

test("fields are declared afresh when a formula above the mesh causes a second reading", async () => {
  const { reports } = await runText(
    ["s = tangent", "mesh = unit_square(1)", "report squared = L2(project(x, DG(0)))**2"].join(
      "\n",
    ),
  );
  // The two triangles have their centroids at x = 1/3 and 2/3.
  expect(reports.squared).toBeCloseTo(5 / 18, 12);
});

test("a formula may stand above the mesh that it needs", async () => {
  const source = "f = div(grad(x**2 + z**2))*dim\nmesh = unit_cube(1)\nreport f = mean(f)";
  expect(await reports(source)).toEqual(closeTo({ f: 12 }));
});

test("a formula follows its fields, and a result does not", async () => {
  expect(
    await reports(`
mesh = unit_interval(2)
field u in P(1)
set u = 1
formula = 2*u
result = mean(u)
projected = project(u**2, DG(0))
set u = 3*u
report formula = mean(formula)
report result = result
report projected = mean(projected)
`),
  ).toEqual(closeTo({ formula: 6, result: 1, projected: 9 }));
});

test("old reaches back over steps, and starts at the initial value", async () => {
  const { history } = await runText(`
mesh = unit_interval(1)
field u in DG(0)
set u = 1
count = 0
for t in steps(0, 2, 0.5):
    set u = old(u) + old(u, 2)
    count += 1
    if mean(u) > 4:
        large = 1
    else:
        large = 0
    report fibonacci = mean(u)
    report state = 100*count + 10*large + old(t)
`);
  expect(history).toEqual([
    closeTo({ t: 0.5, fibonacci: 2, state: 100 }),
    closeTo({ t: 1, fibonacci: 3, state: 200.5 }),
    closeTo({ t: 1.5, fibonacci: 5, state: 311 }),
    closeTo({ t: 2, fibonacci: 8, state: 411.5 }),
  ]);
});

test("iterate counts its sweeps, and lists them when it fails", async () => {
  const source = (limit: number) => `
mesh = unit_interval(1)
field u in DG(0)
iterate m until abs(mean(u - last(u))) < 0.1, limit=${limit}:
    set u = u/2 + 1
report sweeps = m
report before = mean(last(u))
`;
  expect(await reports(source(9))).toEqual(closeTo({ sweeps: 5, before: 1.875 }));
  await expect(runText(source(2))).rejects.toThrow(
    "within 2 passes. It compared\n  1: 1.00  0.100\n  2: 0.500  0.100\n",
  );
});

test("a matrix that does not change is assembled once", async () => {
  const { counts, reports } = await runText(`
mesh = unit_square(4)
field u in P(1) test v
for t in steps(0, 1, 0.1):
    solve ((u - old(u))/0.1*v + dot(grad(u), grad(v)))*dx == v*dx for u:
        u == t on boundary
report error = L2(u - 1)
`);
  expect(counts).toEqual({ jacobian: 1, residual: 10 });
  expect(reports.error).toBeLessThan(1e-13);
});

test("a condition on an integral is met with its value", async () => {
  const found = await reports(`
mesh = rectangle([0, 0], [2, 1], 4, 2)
field u in P(2) test v
solve dot(grad(u), grad(v))*dx + 2*v*dx == 4*v*ds("right") for u:
    integral(u*ds("top")) == 5
report error = L2(u - (x**2 + 7/6))
`);
  expect(found.error).toBeLessThan(1e-12);
});

test("a multiplier on facets finds the flux, and obeys a condition at its ends", async () => {
  const found = await reports(`
mesh = unit_square(4)
field u in P(2) test v
field flux in P(1) on "bottom" test m
exact = x*(1 - x) + 3*y
solve dot(grad(u), grad(v))*dx - 2*v*dx - (flux*v + (u - exact)*m)*ds == 0 for u, flux:
    u == exact on "left", "right", "top"
    flux == -3 on "left", "right"
report error = L2(u - exact) + L2(flux + 3) + L2(grad(flux))
`);
  expect(found.error).toBeLessThan(1e-11);
});

test("spectrum gives the Laplacian's eigenvalues", async () => {
  const found = await reports(`
mesh = unit_square(6)
field u in P(4) test v
spectrum s of dot(grad(u), grad(v))*dx, u*v*dx for u:
    u == 0 on boundary
    count = 4
report first = s[0]/pi**2
report next = s[count_below(s, 6*pi**2)]/pi**2
`);
  expect(found).toEqual(closeTo({ first: 2, next: 8 }, 3));
});

test("a local that is nonlinear in the unknown is differentiated through", async () => {
  const { reports, solves } = await runText(`
mesh = unit_square(2)
field u in DG(1) test v
def cube(w):
    return project(w**3, DG(0))
exact = 1 + x
solve ((u - exact)*v + (cube(u) - cube(exact))*project(u*v, DG(0)))*dx == 0 for u:
    line_search = False
report error = L2(u - exact)
`);
  expect(reports.error).toBeLessThan(1e-9);
  expect(solves[0].iterations).toBeLessThan(12);
});

test("the adaptive estimator falls as unknowns^(-1/2)", async () => {
  const { history } = await runFile("forms/adaptive.form", { budget: 6000 });
  const [early, late] = [history[history.length - 7], history[history.length - 1]];
  expect(Math.log(early.eta / late.eta) / Math.log(late.unknowns / early.unknowns)).toBeCloseTo(
    0.5,
    1,
  );
});

test("refinement carries fields over, and puts new vertices on a curve", async () => {
  const found = await reports(`
corners = [[0, 0], [1, 0], [0, 1], [-1, 0], [0, -1]]
mesh = mesh_from(corners, [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 1]])
field u in P(2)
set u = x*y
adapt until total(1) > 500:
    report area = integral(1*dx)
    refine where h > 0, onto={boundary: [x, y]/norm([x, y])}
report error = L2(u - x*y)
`);
  expect(found.area).toBeCloseTo(Math.PI, 1);
  expect(found.error).toBeLessThan(1e-12);
});

test("`bisections` cuts each marked cell that many times, and conformingly", async () => {
  const refining = (mesh: string, bisections: number) => `
mesh = ${mesh}
field u in P(1)
set u = x
coarse = maximum(cell_volume)
adapt until minimum(cell_volume) < 0.9*coarse:
    report pieces = coarse/minimum(cell_volume)
    refine where x + y < 0.6, bisections=${bisections}
report surface = integral(1*ds)
report error = L2(u - x)
`;
  const square = await reports(refining("unit_square(2)", 2));
  expect(square).toEqual(closeTo({ pieces: 4, surface: 4, error: 0 }));
  const cube = await reports(refining("unit_cube(2)", 3));
  expect(cube).toEqual(closeTo({ pieces: 8, surface: 6, error: 0 }));
  await expect(reports(refining("unit_square(2)", 0))).rejects.toThrow(
    "cannot bisect a cell 0 times; give a whole number, 1 or more",
  );
  await expect(reports(refining("unit_square(2)", 40))).rejects.toThrow("bisect fewer times");
});

test("both backends give the same reports", async () => {
  for (const name of ["forchheimer", "darcy", "interior-penalty", "coupled", "weak-galerkin"]) {
    const wasm = await runFile(`forms/${name}.form`, { N: 3 }, { backend: "wasm" });
    const plain = await runFile(`forms/${name}.form`, { N: 3 }, { backend: "ts" });
    expect(plain.reports).toEqual(closeTo(wasm.reports, 10));
  }
});
