import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { compile } from "../../../compiler/index.ts";
import { compiled, InputError } from "../../../runtime/index.ts";
import { buildModule, scratchFolder, typeErrors } from "../../support/modules.ts";

const folder = scratchFolder();
const options = { out: join(folder, "saved"), threads: 1 };

async function expectSameRun(source: string, file: string, params = {}) {
  const direct = await compile(source, { file }).run(params, options);
  const { module, text } = await buildModule(folder, source, file);
  const built = await module.run(params, options);
  // Equal counts show that shared descriptions stayed shared, so that nothing was done twice.
  for (const key of ["reports", "history", "counts", "unknowns", "backend"] as const) {
    expect(built[key]).toEqual(direct[key]);
  }
  return { module, text, reports: built.reports };
}

describe("the starter forms", () => {
  for (const name of readdirSync("forms").filter((file) => file.endsWith(".form"))) {
    test(`${name} gives the same numbers as a module`, async () => {
      const source = readFileSync(`forms/${name}`, "utf8");
      const params = {
        ...(/^param N =/m.test(source) ? { N: 2 } : {}),
        ...(/^param budget =/m.test(source) ? { budget: 100 } : {}),
      };
      const { text } = await expectSameRun(source, `forms/${name}`, params);
      expect(text.split("\n").filter((line) => line.length > 100)).toEqual([]);
      expect(text.match(/from "[^"]*";/g)).toEqual(['from "weakform/runtime";']);
    });
  }
});

const STATEMENTS = `
param N = 3
param a = 2
param b = erf(a) + pi
mesh = transform(refined(unit_square(N, diagonal="crossed"), 1), [x*b/b, y + 0.1*x*(a - 2)])
field u in P(2) test v
field m in DG(0) on coarsened("bottom") test w
half = cells(x < 0.5 and not y > 2)
for c in [1, a, a**2]:
    solve (inner(grad(u), grad(v)) - piecewise({cells(x < 2): erf(x), half: c})*v)*dx + (m*v + u*w)*ds("bottom") == 0 for u, m:
        periodic(u, "left", "right")
    if maximum(u) > 0.3:
        report large = 1
        report either = minimum(u)
    else:
        report either = dofs(u, m)
report slope = at(grad(project(u**2, P(1))), [0.25, 0.5])[1]
spectrum s of inner(grad(u), grad(v))*dx, u*v*dx for u:
    u == 0 on boundary
    count = 2
report lowest = s[0]
grown = a
for power in range(40):
    grown = sin(grown) + cos(grown)*grown
report deep = grown
`;

test("every kind of statement gives the same numbers, on either backend", async () => {
  const { module, text, reports } = await expectSameRun(STATEMENTS, "statements.form");
  expect(text).toContain("readonly large?: number;");
  expect(text).toContain("readonly either: number;");
  expect(text).toContain("const halfRegion");
  const plain = await module.run({}, { backend: "ts" });
  for (const [name, value] of Object.entries<number>(reports)) {
    expect(plain.reports[name]).toBeCloseTo(value, 9);
  }
});

const OTHER_MESHES = {
  "joined blocks and a grid of data": `
mesh = join(low=unit_square(2), high=rectangle([0, 1], [1, 2], 3, 1))
field u in P(1) test v
K = read_grid("grid.txt", [0, 0], [1, 2], [1, 2])
solve K*inner(grad(u), grad(v))*dx + jump(u)*jump(v)*dS(interface("low", "high")) == v*dx for u:
    u == 0 on "bottom"
report top = maximum(u, "high")
plot u to "u.svg"`,
  "triangles beside quadrilaterals, with a slip wall": `
mesh = mesh_from([[0, 0], [1, 0], [1, 1], [0, 1], [2, 0.5]], [[0, 1, 2, 3], [1, 4, 2]])
field u in vector(P(2)) test v
solve inner(u - [1, x], v)*dx == 0 for u:
    dot(u, n) == 0 on boundary
report size = L2(u)`,
  "refinement onto a curve": `
mesh = mesh_from([[0, 0], [1, 0], [0, 1]], [[0, 1, 2]])
field u in P(1) test v
r = sqrt(x**2 + y**2)
adapt until unknowns > 8:
    solve u*v*dx == v*dx for u
    report area = integral(u*dx)
    refine where u > 0, onto={boundary & facets(x*y > 0): [x/r, y/r]}`,
};

test.each(Object.entries(OTHER_MESHES))("%s: the same numbers", async (_, source) => {
  writeFileSync(join(folder, "grid.txt"), "1 5");
  const { reports } = await expectSameRun(source, join(folder, "other.form"));
  expect(Object.values(reports)).toHaveLength(1);
});

const CLASHES = `
param class = 2
param numbers = 3
param __proto__ = 5
param toString = 7
param text = "a \\"quoted\\" */ \${text} \`tick\` </script> //# sourceMappingURL=x"
mesh = unit_square(2)   # */ @ts-nocheck
field function in P(1) test new
field constructor in P(1)
field σ in DG(0)
inputs = class*numbers
output = __proto__*toString
compiled = cells(x < 2)
solve (function - inputs*output)*new*dx(compiled) == 0 for function   # /* \`
report run = mean(function)
report kernels = at(function, [0.5, 0.5])
save function to "a'b*.vtu"
`;

test("names and strings that mean something to TypeScript stay names and strings", async () => {
  const { module, text, reports } = await expectSameRun(CLASHES, "it's-1.form");
  expect(reports.run).toBeCloseTo(210, 10);
  const result = await module.run(JSON.parse('{"__proto__": 1, "class": 1}'), options);
  expect(result.reports.kernels).toBeCloseTo(21, 10);
  expect(result.params.text).toContain('"quoted" */ $');
  expect(Object.keys(result.fields)).toEqual(["function", "constructor", "σ"]);
  expect(text).not.toMatch(/<\/script|\/\/# |@ts-/);
});

const POISSON = `param k = 1
param N = 2
mesh = unit_square(N)
field u in P(k) test v
solve inner(grad(u), grad(v))*dx == v*dx for u:
    u == 0 on "left"
report middle = at(u, [1/N, 0.5])
`;

test("what is set for a build becomes the default, and a structural param is fixed", async () => {
  const { module } = await buildModule(folder, POISSON, "poisson.form", { k: "2", N: "4" });
  // u = x - x²/2
  expect((await module.run()).reports.middle).toBeCloseTo(7 / 32, 12);
  await expect(module.run({ k: 3 })).rejects.toThrow("build the form again with --set k=3");
  await expect(module.run({ n: 3 })).rejects.toThrow("the form has no param `n`");
});

test("an error of a run names its place in the form", async () => {
  const { module } = await buildModule(folder, POISSON.replace("1/N", "N"), "some/where.form");
  const error = await module.run().catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/^where\.form:7:17: the point \(2, 0\.5\) lies outside/);
  expect(error.stack).toContain("where.form:7:17");
});

test("a mesh that was set for a build is found from the module", async () => {
  const source = 'param path = "none.msh"\nmesh = read_mesh(path)\nreport area = integral(1*dx)';
  const params = { path: "forms/meshes/cylinder.msh" };
  const { module, text } = await buildModule(folder, source, "test/area.form", params);
  expect(text).toContain('"../forms/meshes/cylinder.msh"');
  expect((await module.run()).reports.area).toBeCloseTo(2.2 * 0.41 - Math.PI / 400, 4);
});

test("the same form gives the same bytes, however it is reached", async () => {
  const source = readFileSync("forms/cylinder.form", "utf8");
  const near = await compile(source, { file: "forms/cylinder.form" }).toModule("generated");
  compile(STATEMENTS);
  const far = compile(source, { file: resolve("forms/cylinder.form") });
  expect(await far.toModule(resolve("generated"))).toBe(near);
  expect(near).not.toContain(resolve("."));
});

test("a module of a later format is refused", () => {
  expect(() => compiled.requireFormat(1)).not.toThrow();
  expect(() => compiled.requireFormat(999)).toThrow("format 999");
});

test("all these modules pass the strict type check, which knows their names", async () => {
  const types = await compile(POISSON).toModule();
  writeFileSync(join(folder, "poisson.ts"), types);
  writeFileSync(
    join(folder, "caller.ts"),
    `import { run } from "./poisson.ts";
const { reports, fields } = await run({ N: 4, k: 1 });
export const sum: number = reports.middle + fields.u.at([0, 0]);
await run({ k: 2 });
export const absent = reports.other;`,
  );
  const lines = (await typeErrors(folder)).map((line: string) => line.replace(/^.*\/|,.*/g, ""));
  expect(lines).toEqual(["caller.ts(4", "caller.ts(5"]);
});
