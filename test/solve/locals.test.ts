import { describe, expect, it } from "vitest";
import { compileForm, runForm } from "../../compiler/pipeline.ts";
import { verifyForm } from "../../compiler/verify/index.ts";

const SKEWED = "transform(unit_square(3, cell=CELL), [x + 0.2*x*y, y + 0.1*sin(3*x)])";
const MESHES = {
  interval: "unit_interval(5)",
  triangle: SKEWED.replace("CELL", '"triangle"'),
  quadrilateral: SKEWED.replace("CELL", '"quadrilateral"'),
  tetrahedron: "unit_cube(2)",
};

// Each scheme is consistent for a linear solution, so it must give that exactly.
const WEAK_GRADIENT = `
field u0 in DG(1) test v0
field ub in Trace(1) test vb
def weak_grad(w0, wb):
    local G in broken(RT(1)) test T:
        inner(G, T)*dx == -w0*div(T)*dx + wb*dot(T, n)*dK
    return G
exact = 1 + 2*x
G = weak_grad(u0, ub)
H = weak_grad(v0, vb)
`;
const LINEAR = `${WEAK_GRADIENT}
solve inner(G, H)*dx + (u0 - ub)*(v0 - vb)*dK == 0 for u0, ub:
    ub == exact on boundary
report error = L2(u0 - exact) + L2(G - grad(exact))
`;
const NONLINEAR = `${WEAK_GRADIENT}
solve (1 + inner(G, G))*inner(project(G, vector(DG(0))), project(H, vector(DG(0))))*dx
  + (u0 - ub)*(v0 - vb)*dK + (project(u0**3, DG(1)) - exact**3)*v0*dx == 0 for u0, ub:
    ub == exact on boundary
report error = L2(u0 - exact)
`;
const LIFTED = `
field u in DG(1) test v
exact = 1 + 2*x
def lifted(w, g):
    local G in vector(DG(1)) test T:
        inner(G - grad(w), T)*dx == (avg(w) - w)*dot(T, n)*dK(interior) + (g - w)*dot(T, n)*dK(boundary)
    return G
G = lifted(u, exact)
H = lifted(v, 0)
solve inner(G, H)*dx + (jump(u)*jump(v) + inner(jump(G), jump(H)))*dS + (u - exact)*v*ds == 0 for u
report error = L2(u - exact)
`;

function compiled(mesh, text, options = {}) {
  return compileForm(`mesh = ${mesh}\n${text}`, options);
}

function isInKernels(form) {
  return form.checked.problems.every(({ problem }) =>
    problem.groups.every(({ kind }) => kind !== "local"),
  );
}

async function summary(form, options) {
  return (await runForm(form, {}, options)).summary();
}

describe.each(Object.entries(MESHES))("local operators on each %s", (shape, mesh) => {
  const schemes = { LINEAR, LIFTED, ...(shape !== "quadrilateral" && { NONLINEAR }) };
  it.each(Object.entries(schemes))("%s is solved in the kernels, exactly", async (_, text) => {
    const affine = shape === "quadrilateral" ? 'unit_square(3, cell="quadrilateral")' : mesh;
    const form = compiled(shape === "interval" ? mesh : affine, text);
    expect(isInKernels(form)).toBe(true);
    for (const backend of ["wasm", "ts"]) {
      expect((await summary(form, { backend })).reports.error).toBeLessThan(1e-9);
    }
  });
});

it("verifies operators on cells that are not affine", () => {
  const { passed, kernels } = verifyForm(compiled(MESHES.quadrilateral, LIFTED));
  expect(kernels.map(({ kernel }) => kernel).join()).toContain("GOperator");
  expect(passed).toBe(true);
});

it("takes as many Newton steps as with the locals assembled", async () => {
  const [inKernels, assembled] = [false, true].map((assemblesLocals) =>
    compiled(MESHES.triangle, NONLINEAR, { assemblesLocals }),
  );
  expect(isInKernels(assembled)).toBe(false);
  const steps = async (form) => (await summary(form)).solves[0].iterations;
  expect(await steps(inKernels)).toBeLessThanOrEqual(await steps(assembled));
});

it("inverts a mass matrix on the reference cell, and any other by elimination", () => {
  const form = compiled(MESHES.triangle, `${LIFTED}\n`);
  const comments = (name) => JSON.stringify(form.lowered.get(name));
  expect(comments("GOperator")).not.toContain("Gauss");
  expect(JSON.stringify(compiled(MESHES.triangle, LINEAR).lowered.get("GOperator"))).toContain(
    "Gauss",
  );
});

it("pivots, on micrometre cells too", async () => {
  const text = `
w = [1 + 1e6*x, 2 - 1e6*y]
local R in broken(RT(1)):
    inner(R - w, s)*dx == 0 for s in vector(DG(0))
    dot(R - w, n)*m*dK == 0 for m in Trace(1)
report error = L2(R - w)/L2(w)`;
  const { reports } = await summary(compiled("rectangle([0, 0], [1e-6, 1e-6], 3, 3)", text));
  expect(reports.error).toBeLessThan(1e-13);
});

it.each([
  ["a value", "report size = L2(G)"],
  ["an operator", "solve (G + u - 1)*v*dx == 0 for u"],
])("places a singular local problem in %s", async (_, use) => {
  const text = `field u in P(1) test v
local G in DG(1) test T:
    inner(grad(G), grad(T))*dx == (u + 1)*T*dx
${use}`;
  await expect(summary(compiled("unit_square(2)", text))).rejects.toMatchObject({
    message: expect.stringContaining("this local problem is singular on the cell near"),
    place: { line: 3 },
  });
});

it("assembles the locals whose stencil is not fixed", async () => {
  const joined = "join(a=unit_square(2), b=rectangle([1, 0], [2, 1], 3, 3))";
  const form = compiled(joined, LIFTED);
  expect(isInKernels(form)).toBe(false);
  expect((await summary(form)).reports.error).toBeLessThan(1e-9);
});
