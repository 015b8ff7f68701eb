import { expect, test } from "vitest";
import { findings, runText } from "../support/forms.ts";
import { expectZeros } from "./support.ts";

async function column(source: string, name: string) {
  return (await runText(source)).history.map((row) => Number(row[name].toPrecision(10)));
}

test("the variable of a `for` may be a degree, an index, a bound of a region or a switch", async () => {
  const { history } = await runText(`
mesh = unit_interval(2)
field u in vector(DG(0), 2)
for k in range(2):
    set u[k] = k + 1
    if k == 0:
        f = x
    else:
        f = 2*x
    report lost = L2(f - project(f, DG(k)))**2
    report sum = mean(u[0] + u[1], ["left", "right"][k])
    report length = integral(1*dx(cells(x < k + 0.5)))
`);
  expect(history).toEqual([
    { k: 0, lost: expect.closeTo(1 / 48, 12), sum: 1, length: 0.5 },
    { k: 1, lost: expect.closeTo(0, 12), sum: 3, length: 1 },
  ]);
});

test("a field is still refused in a loop that is compiled once", () => {
  const source = "mesh = unit_interval(2)\nfor a in [1, 2]:\n    field u in P(1)\n    report b = a";
  expect(findings(source)).toEqual([
    "3:5: a field cannot be declared in a run-time loop; move it above",
  ]);
});

const DOUBLING = `
mesh = unit_interval(2)
field u in DG(0)
set u = 1
`;

test.each([
  ["a result", "", "E = mean(u)\n    report d = E - old(E)", [1, 2, 4]],
  ["a result two steps back", "", "report d = old(mean(u), 2)", [1, 1, 2]],
  ["a result that holds the time", "", "report d = old(maximum(t*u))", [1, 4, 12]],
  ["a result with a value of its own", "E = 7", "E = mean(u)\n    report d = old(E)", [7, 2, 4]],
  ["a counter", "c = 5", "c += 1\n    report d = old(c) + 10*old(c, 2)", [55, 56, 67]],
  ["a counter before it moves", "c = 5", "report d = mean(old(c*u))\n    c += 1", [5, 12, 28]],
])("`old` of %s starts at the initial value", async (_, before, lines, expected) => {
  const source = `${DOUBLING}${before}\nfor t in steps(1, 4, 1):\n    set u = 2*u\n    ${lines}`;
  expect(await column(source, "d")).toEqual(expected);
});

test("`last` of a number is its value at the start of the sweep", async () => {
  const source = `a = 1
iterate m until m == 2:
    a = (a + 2/a)/2
    report change = a - last(a)`;
  expect(await column(source, "change")).toEqual([0.5, -0.08333333333]);
});

test("adapt, time steps and sweeps nest, and the mesh may change within a step", async () => {
  await expectZeros(`
mesh = unit_square(1)
field u in P(2) test v
set u = x*x
for t in steps(0, 1, 0.5):
    adapt until total(1) > 8*t:
        iterate m until L2(u - last(u)) < 1e-13:
            F = ((u - old(u))/0.5 + 0.1*(u - last(u)) + 1)*v*dx + dot(grad(u), grad(v))*dx
            solve F == 0 for u:
                u == x*x + t on boundary
        refine where x < t
    report error = L2(u - x*x - t)
`);
});

test("a failure inside a loop names its pass, and lists the reports before it", async () => {
  const source = `
mesh = unit_interval(2)
field u in P(1) test v
for a in [4, 1, -1]:
    solve u*v*dx == sqrt(a)*v*dx for u
    report root = mean(u)
`;
  await expect(runText(source)).rejects.toThrow(
    /not a finite number.*\nThis was in the pass with a = -1, after\n {2}a = 4, root = 2\n {2}a = 1, root = 1$/,
  );
});
