import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { printKernelBody } from "../../compiler/emit/typescript/index.ts";
import { countOperations } from "../../compiler/kernel/count.ts";
import { compileForm } from "../../compiler/pipeline.ts";

function starter(name: string) {
  const file = `forms/${name}.form`;
  return compileForm(readFileSync(file, "utf8"), { file });
}

function jacobianOf(form: ReturnType<typeof compileForm>) {
  const [problem] = form.checked.problems;
  return form.lowered.get(problem.problem.jacobian[0].name)?.[0] ?? expect.fail("no Jacobian");
}

test.each([
  ["stokes", 300],
  ["stokes-3d", 1600],
  ["forchheimer", 6000],
  ["cylinder", 3200],
  ["darcy", 900],
])("the Jacobian of %s takes at most %i operations a cell", (name, most) => {
  expect(countOperations(jacobianOf(starter(name)).body)).toBeLessThanOrEqual(most);
});

test("Stokes flow has no zero block, no quadrature, and each equal or transposed block once", () => {
  const form = starter("stokes");
  const { layout } = jacobianOf(form);
  expect(layout.blocks).toHaveLength(8);
  expect(layout.tables.points).toEqual([]);
  expect(layout.outputSize).toBe(6 * 6 + 2 * 6 * 3 + 3);
  expect(form.checked.problems[0].problem.groups.map((group) => group.sign)).toEqual([1, 1, 1]);
});

test.each([
  ["+ q*div(u)", [1, -1]],
  ["- q*div(u) + 1e-30*u[0].dx(0)*v[1]", [undefined, undefined]],
  ["- conditional(x > 9, 2, 1)*q*div(u)", [undefined, undefined]],
])("symmetry with `%s` needs the signs %j", (term, signs) => {
  const form = compileForm(`
mesh = unit_square(1)
field u in vector(P(2)) test v
field p in P(1) test q
solve (inner(sym(grad(u)), grad(v)) - p*div(v) ${term})*dx == 0 for u, p
`);
  expect(form.checked.problems[0].problem.groups.map((group) => group.sign)).toEqual(signs);
});

test("terms with different rules that are both exact still count as symmetric", () => {
  const { groups } = starter("darcy").checked.problems[0].problem;
  expect(groups.map((group) => group.sign)).toEqual([1, 1]);
});

test("a kernel's size stays bounded at high degree", () => {
  for (const k of [3, 5, 7]) {
    const form = compileForm(`
mesh = unit_cube(1)
field u in P(${k}) test v
solve (dot(grad(u), grad(v)) + u**2*v)*dx == v*dx for u
`);
    expect(countOperations(jacobianOf(form).body, false)).toBeLessThan(5000);
  }
});

test("compiling twice gives the same text", () => {
  const text = () => [...starter("coupled").lowered.values()].flat().map(printKernelBody);
  const first = text();
  starter("darcy");
  expect(text()).toEqual(first);
});
