/** `verify` without a reference: both printers against the interpreter, and the Taylor test. */
import { expect, test } from "vitest";
import { type CompiledForm, compileForm } from "../../compiler/pipeline.ts";
import { verifyForm } from "../../compiler/verify/index.ts";
import { printVerification } from "../../compiler/verify/report.ts";
import type { Kernel } from "../../runtime/kernel.ts";
import { verifyText } from "./support.ts";

const FORMS = {
  "fourth derivatives on an interval": `mesh = unit_interval(2)
field u in P(4) test v
solve (u.dx(0).dx(0)*v.dx(0).dx(0) + erf(u)*v - atan2(x, 2)*v)*dx == u*v*ds for u
report top = maximum(u**2)`,
  "upwinding on quadrilaterals, with regions and time": `mesh = unit_square(2, cell="quadrilateral")
field u in DG(1) test v
K = piecewise({cells(x < 0.5): 1 + u**2, cells(x > 0.5): 3})
flux = dot([1, 2], n('+'))
for t in steps(0, 1, 0.5):
    F = ((u - old(u))*v + K*dot(grad(u), grad(v)) - sin(t*x)*v)*dx(degree=3)
      + conditional(flux > 0, u('+'), u('-'))*flux*jump(v)/avg(h)*dS
    solve F == 0 for u`,
  "enriched and mapped elements": `mesh = unit_square(1)
field u in vector(P(1)) + normal(FacetBubble) test v
field s in rows(RT(0)) test t
solve (inner(dev(s), t) + dot(u, div(t)) + dot(div(s) - norm(u)*u, v))*dx(degree=3) == 0 for s, u:
    integral(tr(s)*dx) == 0`,
  "edge elements on tetrahedra": `mesh = unit_cube(1)
field u in Nedelec(0) test v
solve (1 + dot(u, u))*dot(curl(u), curl(v))*dx + dot(cross(n, u), cross(n, v))*ds == z*v[0]*dx for u`,
  "fluxes on hexahedra": `mesh = box([0, 0, 0], [1, 2, 3], 1, 1, 1, cell="hexahedron")
field u in RT(0) test v
solve (dot(u, v) + div(u)**3*div(v))*dx(degree=2) == 0 for u`,
  "traces and a projection": `mesh = unit_square(1)
field u in DG(1) test v
field m in Trace(0) test w
solve exp(u)*dot(grad(u), grad(v))*dx + (project(u, Trace(0)) - m)*(v - w)/h*dK == v*dx for u, m`,
};

test.each(Object.entries(FORMS))("the backends agree with the interpreter: %s", (_, source) => {
  const result = verifyText(source);
  expect(result.passed, printVerification(result)).toBe(true);
  expect(result.kernels.some(({ taylor }) => taylor !== undefined && taylor.cases > 0)).toBe(true);
});

function cubic(term: string) {
  const source = `mesh = unit_square(1)\nfield u in P(1) test v\nsolve ${term}*v*dx == 0 for u`;
  return compileForm(source, { file: "test.form" });
}

/** The form for u³, with a part of one kernel taken from the form for 1.000001 u³. */
function withForeign(name: string, part: keyof Kernel): CompiledForm {
  const [form, other] = [cubic("u**3"), cubic("1.000001*u**3")];
  const kernel = { ...form.model.kernels[name][0], [part]: other.model.kernels[name][0][part] };
  return {
    ...form,
    model: { ...form.model, kernels: { ...form.model.kernels, [name]: [kernel] } },
  };
}

function faultsOf(form: CompiledForm) {
  const { passed, kernels } = verifyForm(form);
  expect(passed).toBe(false);
  return kernels.flatMap(({ kernel, faults }) =>
    faults.map(({ subject }) => `${kernel} ${subject}`),
  );
}

test("an error of a millionth in one backend is caught, and laid at its door", () => {
  expect(faultsOf(withForeign("uJacobianCell", "typescript"))).toEqual(["uJacobianCell ts"]);
});

test("the Taylor test notices a Jacobian that is not the residual's derivative", () => {
  const form = cubic("u**3");
  const kernels = {
    ...form.model.kernels,
    uResidualCell: cubic("2*u**3").model.kernels.uResidualCell,
  };
  expect(faultsOf({ ...form, model: { ...form.model, kernels } })).toEqual([
    "uResidualCell ts",
    "uResidualCell wasm",
    "uJacobianCell taylor",
  ]);
});

test("a form that is never finite is not called verified", () => {
  const result = verifyForm(cubic("ln(-1 - u**2)"));
  expect(result.passed).toBe(false);
  expect(printVerification(result)).toContain("the form is not finite in any state tried");
});

test("a seed decides the cases", () => {
  const errors = (seed: number) => verifyForm(cubic("exp(u)"), { seed }).kernels;
  expect(errors(7)).toEqual(errors(7));
  expect(errors(7)).not.toEqual(errors(8));
});
