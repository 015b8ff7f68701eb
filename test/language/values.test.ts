import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { findings, runText } from "../support/forms.ts";
import { expectZeros } from "./support.ts";

test("a field in `Real` serves as a number, and stays a field", async () => {
  const { reports } = await runText(`
mesh = unit_square(2)
field u in P(2) test v
field c in Real test d
iterate m until abs(c - last(c)) < 1e-9:
    solve (dot(grad(u), grad(v)) + c*v + u*d)*dx == 2*v*ds("right") for u, c
    report c
assert c > 1
if c > 1:
    report twice = 2*c
set c = 5
report kept = c
report sweeps = m
`);
  const [c, twice, kept] = [2, 4, 5].map((value) => expect.closeTo(value, 11));
  expect(reports).toEqual({ c, twice, kept, sweeps: 2 });
});

test("0 passed for a vector takes the shape that each use needs", async () => {
  await expectZeros(`
mesh = unit_square(1)
g = 0
strain = sym(grad(g))
report scalars = L2(div(g) + g[1] + tr(strain) + curl(g) + cross(g, [x, y]) + g[i]*grad(x)[i])
report tensors = L2(dev(strain) + strain.T + outer(g, [x, y]) + Identity(2)) - sqrt(2)
`);
});

test("Python's small functions give Python's values", async () => {
  const { reports } = await runText(`
report halves = round(0.5) + 10*round(1.5) + 100*round(2.5) + 1000*round(3.6) + round(-1.5)
report whole = int(2.7) + 10*int(-2.7) + 100*ceil(2.1) + float(0)
report digits = round(log10(1000))
report truths = any([False, True]) + 10*all(a > 0 for a in [1, 0]) + 100*all([])
report back = reversed([1, 2, 3])[0]
`);
  expect(reports).toEqual({ halves: 4218, whole: 282, digits: 3, truths: 101, back: 3 });
});

test("Nitsche's method passes the patch test on warped hexahedra", async () => {
  await expectZeros(`
mesh = transform(unit_cube(1, cell="hexahedron"), [x + 0.2*y, y + 0.2*z*x, z + 0.2*x*y*z])
g = 1 + x + 2*y + 3*z
field u in P(2) test v
solve dot(grad(u), grad(v))*dx - (Dn(u)*v + (Dn(v) - 80*v)*(u - g))*ds == 0 for u
report error = H1(u - g)
`);
});

test("the length of a curved boundary has six digits", async () => {
  await expectZeros(
    `
mesh = read_mesh("test/io/meshes/disc.msh")
report lengths = integral(1*ds) - integral(1*ds(degree=40))
`,
    1e-7,
  );
});

test("a faulty mesh is reported once", () => {
  expect(findings("mesh = unit_square(2, cell=triangle)\nfield u in P(1)\nf = dim")).toEqual([
    "1:28: `triangle` is not defined; a kind of cell goes in quotes",
  ]);
});

test("a norm of a jump covers the interior facets", async () => {
  await expectZeros(`
mesh = unit_square(2, 1, cell="quadrilateral")
field w in DG(0)
set w = 6*x
report sizes = abs(L2(jump(w)) - 3) + abs(minimum(abs(jump(w))) - 3) + abs(mean(avg(w)) - 3)
`);
});

test("values on facets are saved beside those on cells", async () => {
  const source =
    'mesh = unit_square(1)\nfield u in P(1)\nfield w in Trace(0)\nsave u, w to "both.vtu"';
  const { files } = await runText(source, {}, { out: "out/test" });
  expect(files).toEqual(["out/test/both.vtu", "out/test/both_facets.vtu"]);
  expect(files.map((file) => readFileSync(file, "utf8").match(/Name="[uw]"/g))).toEqual([
    ['Name="u"'],
    ['Name="w"'],
  ]);
});

test("a group of points in a mesh file is refused for what it is", () => {
  const source = 'mesh = read_mesh("test/io/meshes/plate-41.msh")\nreport a = mean(x, "corner")';
  expect(findings(source)).toEqual([expect.stringMatching(/the mesh's group "corner" .*points/)]);
});

test("an equation may go on with its `==`", async () => {
  await expectZeros(`
mesh = unit_interval(1)
field u in P(1) test v
solve u*v*dx
    == x*v*dx for u
report error = L2(u - x)
`);
});

async function solveFromFar(target: number) {
  const { reports } = await runText(`
mesh = unit_square(2)
field u in P(2) test v
set u = 1 + x
solve (dot(grad(u), grad(v)) + (u + abs(u)*u - ${target})*v)*dx == 0 for u
report value = mean(u)
report steps = newton_steps
`);
  return reports;
}

test("Newton's method soon stops at a solution of zero", async () => {
  const { value, steps } = await solveFromFar(0);
  expect(value).toBe(0);
  expect(steps).toBeLessThan(12);
});

test("a tiny solution is not taken for zero", async () => {
  expect((await solveFromFar(1e-30)).value / 1e-30).toBeCloseTo(1, 9);
});
