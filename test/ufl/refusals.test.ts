import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findings } from "./support.ts";

const START = `P = FiniteElement("P", triangle, 1)
u, v, f = TrialFunction(P), TestFunction(P), Coefficient(P)
`;

test.each([
  ["a = (1 + 2.5j)*u*v*dx", "3:10: complex numbers are not supported"],
  ["M = imag(f)*dx", "3:5: `imag`: complex numbers are not supported"],
  [
    'R = FiniteElement("Regge", triangle, 1)',
    '3:5: "Regge" elements are not supported; the families',
  ],
  ['R = FiniteElement("Lagrang", triangle, 1)', "did you mean `Lagrange`?"],
  ['R = FiniteElement("RT", triangle, 0)', "degree 0 on a triangle are not supported; use 1 to 11"],
  ['R = element("N1curl", "hexahedron", 1)', '3:5: "N1curl" elements of degree 1 on a hexahedron'],
  ['R = element("DPC", "quadrilateral", 1)', "not supported; use degree 0"],
  ['R = element("P", "prism", 1)', '3:5: the cell "prism" is not supported'],
  ['mesh = Mesh(element("P", "triangle", 1, shape=(3,)))', "3:8: manifolds"],
  ['mesh = Mesh(VectorElement("P", triangle, 3))', "3:8: cells of geometric degree 3"],
  ["for _ in range(99):\n    P = P + P", "4:11: an element has at most 1000 components"],
  ["h = Circumradius(quadrilateral)", "3:5: on cells that are curved or not simplices"],
  ["L = v*dP", "3:7: `dP`: integrals over vertices"],
  ["M = f*dx(metadata={'quadrature_rule': 'GLL'})", '3:7: the quadrature rule "GLL"'],
  ["M = f^2", "3:7: in UFL `^` takes free indices, but this is a scalar; write `**`"],
  ["solve(u*v*dx == f*v*dx, f)", "3:1: `solve`: the steps of a solver script"],
  [
    "from materials import sym\nM = sym(f)*dx",
    "4:5: `sym` comes from `materials`, which is not read",
  ],
  ["import numpy as np\nM = np.linalg.norm(f)*dx", "4:5: `numpy.linalg` is not supported"],
  ["a = u*v", "3:1: `a` is not integrated"],
  ["a = u*v*dx + v*dx", "3:14: this term holds no `u`"],
  ["a = u**2*v*dx", "3:5: this term is not linear in `u`"],
  ["a = lhs(sin(u)*v*dx)", "3:9: this term is not linear in `u`"],
  ["q = TestFunction(P*P)\na = u*v*dx + u*q[0]*dx", "4:1: `v` and `q` are both test functions"],
  ["a = derivative(f*u*v*dx, f)", "3:1: `a` has 3 arguments"],
  ["a = dot(grad(u), grad(v))*dS", "3:5: the derivative of `u` differs between the two sides"],
  ["L = derivative(f*dx, SpatialCoordinate(triangle))", "3:5: a change of the mesh's coordinates"],
  ["L = action(u*v*dx, grad(f))", "3:5: a vector of 2 cannot stand for a scalar"],
  [
    "q = Coefficient(FiniteElement('Quadrature', triangle, 2))\nL = q*v*dx(degree=4)",
    "4:5: `q` has values only at the points",
  ],
  ["L = v*dx\nx = SpatialCoordinate(tetrahedron)", "3:1: `v` was declared before the file turned"],
  [
    "A, B = [FunctionSpace(Mesh(triangle), P) for _ in (0, 1)]\nL = Coefficient(A)*TestFunction(B)*dx",
    "4:1: forms on several meshes",
  ],
  [
    "if Constant(triangle) > 0:\n    c = 1\nL = v*dx",
    "3:1: a `Constant` has no value until assembly",
  ],
  ["raise ValueError('no such degree')", "3:1: no such degree"],
  ["mass = u*v*dx", "offers no form; name one a, L, M, F or J, or write `forms = [mass]`"],
  ["forms = [u*v]", "3:1: expected a form in `forms`, but this is a scalar"],
  ["a = u*v*dx\nu*v*ds", "4:1: nothing uses this form"],
  ["L = rhs(u*v*dx)", "3:1: `L` is zero"],
  ["mesh = UnitSquareMesh(8, 8)\nL = v*dx", "3:8: this only says that the cells are triangles"],
])("%s", (source, message) => {
  expect(findings(START + source)).toEqual([expect.stringContaining(message)]);
});

test("a mutated file gives forms or located findings", () => {
  const source = readFileSync("test/ufl/forms/legacy-mixed.ufl", "utf8").replace(
    /^forms.*/m,
    "forms = [M]",
  );
  const tokens = source.match(/\w+|"[^"]*"|[^\w]/g) ?? [];
  const words = [...tokens.keys()].filter((index) => /\w/.test(tokens[index]));
  const pieces = [...new Set(words.map((index) => tokens[index]))];
  const others = [
    "None",
    "()",
    "[]",
    "{}",
    "-1",
    "...",
    "derivative",
    "split",
    "lambda: 1",
    "Mesh",
  ];
  const edit = fc.tuple(fc.constantFrom(...words), fc.constantFrom(...pieces, ...others));
  const property = fc.property(edit, ([at, piece]) => {
    for (const finding of findings(tokens.with(at, piece).join(""))) {
      expect(finding).toMatch(/^\d+:\d+: (?!.*undefined)/);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});
