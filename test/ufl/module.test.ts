/** A UFL file as its user meets it: the commands, the module's types, and assembly. */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { namedRegion, readMesh, unitCube, unitSquare } from "../../runtime/index.ts";
import { submesh } from "../../runtime/mesh/index.ts";
import { buildModule, scratchFolder, typeErrors } from "../support/modules.ts";
import { dense, dot, onMesh, times } from "./support.ts";

const folder = scratchFolder();
const manual = readFileSync("docs/fenics.md", "utf8");
const [SOURCE, PROGRAM] = ["python", "ts"].map(
  (language) => manual.split(`\`\`\`${language}\n`)[1].split("```")[0],
);

function weakform(...args: string[]) {
  return spawnSync(process.execPath, ["dist/cli.cjs", ...args], { encoding: "utf8" });
}

test("the commands take the manual's file, and its program passes tsc", async () => {
  const file = join(folder, "diffusion.py");
  writeFileSync(file, SOURCE);
  expect(weakform("explain", file).stdout).toMatch(/Form a \(.*diffusion.py:\d+\): a matrix/);
  expect(weakform("run", file)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("`weakform build`"),
  });
  expect(weakform("build", file, "--out", join(folder, "generated")).status).toBe(0);
  writeFileSync(join(folder, "main.ts"), `${PROGRAM}\nexport { A, b, total };`);
  writeFileSync(
    join(folder, "misuse.ts"),
    `import { unitSquare } from "weakform/runtime";
import { onMesh } from "./generated/diffusion.js";
// @ts-expect-error: the form reads kappa
onMesh(unitSquare(1)).forms.a.assemble();`,
  );
  await buildModule(folder, readFileSync("test/ufl/forms/legacy-mixed.ufl", "utf8"), "mixed.ufl");
  await buildModule(folder, 'E = FiniteElement("P", triangle, 5)', "element.ufl");
  expect(await typeErrors(folder)).toEqual([]);

  const { A, b, total } = await import(/* @vite-ignore */ join(folder, "main.ts"));
  const ones = new Array(A.rowCount).fill(1);
  // With u = v = 1, only the side of length 1 is left of a; the integral of f = xy is 1/4.
  expect(dot(ones, times(dense(A), ones))).toBeCloseTo(1, 10);
  expect([dot(ones, b), total]).toEqual([expect.closeTo(0.25, 12), expect.closeTo(0.25, 12)]);
});

const STOKES = `V, Q = VectorElement("P", triangle, 2), FiniteElement("P", triangle, 1)
w = Coefficient(V*Q)
u, p = split(w)
nu, g = Constant(triangle), Constant(triangle, (2,))
M = nu*p*dot(u, g)*dx
L = ln(p)*TestFunction(Q)*dx
a = nu*div(TrialFunction(V))*TestFunction(Q)*dx(7)
`;

test("a mixed coefficient is set whole or by fields, and results are the caller's own", () => {
  const { forms, coefficients } = onMesh(STOKES, unitSquare(2), {
    cellTags: () => 7,
    backend: "ts",
  });
  const { w } = coefficients;
  w.setValues(new Array(2 * 25 + 9).fill(2));
  w.fields[1].interpolate(([x]) => x);
  expect(forms.M.assemble({ nu: 3, g: [1, 4] })).toBeCloseTo(15, 12);
  expect(w.values().slice(50)).toEqual(w.fields[1].values());
  const [first, second] = [1, 2].map((nu) => forms.a.assemble({ nu }));
  expect([first.rowCount, first.columnCount]).toEqual([forms.a.test.size, 50]);
  expect(second.values).toEqual(first.values.map((value: number) => 2 * value));
  forms.a.trial.interpolate(([x, y]) => [x, 2 * y]);
  const moments = times(dense(first), forms.a.trial.values());
  expect(moments.reduce((a, b) => a + b)).toBeCloseTo(3, 12);
});

test("subdomains are a mesh file's groups", () => {
  const plate = readMesh("test/io/meshes/plate-41.msh");
  const triangles = submesh(plate, namedRegion(plate, "sand", "cells") ?? new Uint8Array());
  const source =
    "d = Mesh(triangle)\nM = 1*dx(1, domain=d) + 10*ds(1) + 100*ds((2, 3)) + 1000*ds('inlet')";
  expect(onMesh(source, triangles).forms.M.assemble()).toBeCloseTo(1211, 9);
});

test("misuse is named", () => {
  const { forms } = onMesh(STOKES, unitSquare(1));
  expect(() => forms.M.assemble({ nu: 1 })).toThrow("test.py:5:1: this form reads `g`");
  expect(() => forms.M.assemble({ nu: 1, g: 1 })).toThrow("`g` takes 2 numbers");
  expect(() => forms.M.assemble({ mu: 1 })).toThrow("there is no constant `mu`");
  expect(() => forms.L.assemble()).toThrow(/^test.py:6:5: this term/);
  expect(() => forms.a.assemble({ nu: 1 })).toThrow(
    /^test.py:7:\d+: the mesh has no cells called "7"/,
  );
  expect(() => onMesh(STOKES, unitCube(1))).toThrow("triangle cells in 2D");
  expect(() => onMesh(STOKES, unitSquare(1), { cellTags: () => 0.5 })).toThrow("whole number");
  const warnings: string[] = [];
  const options = { cellTags: () => 1, onWarning: ({ message }) => warnings.push(message) };
  expect(onMesh(STOKES, unitSquare(1), options).forms.a.assemble({ nu: 1 }).values).toHaveLength(0);
  expect(warnings).toContain("this region holds no cells");
});
