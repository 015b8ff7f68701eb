/** UFL's and Python's meanings, by integrals that can be worked out on paper. */
import { describe, expect, test } from "vitest";
import { compileForm } from "../../compiler/pipeline.ts";
import { verifyForm } from "../../compiler/verify/index.ts";
import { meshFrom, readMesh, unitCube, unitInterval, unitSquare } from "../../runtime/index.ts";
import { dense, dot, onMesh, times } from "./support.ts";

const SQUARE = `mesh = Mesh(element("P", "triangle", 1, shape=(2,)))
x = SpatialCoordinate(mesh)
V = FunctionSpace(mesh, element("P", "triangle", 1))
u, v = TrialFunction(V), TestFunction(V)
`;

test.each([
  ["import ufl as U, math\nM = U.sqrt(math.pi**2)*U.dx", Math.PI],
  ["from ufl import tr as trace\nimport numpy as np\nM = trace(np.array([[1, 2], [3, 4]]))*dx", 5],
  ["from math import *\nM = log(e**3)*dx", 3],
  ["f = lambda a, b=2: a if a == b else a*b\nM = (f(3) + (lambda: 1)())*dx", 7],
  ["A = as_matrix([[1, 2], [3, 4]])\nB = 2*A[i, j]^(j, i)\nM = B[0, 1]*dx", 6],
  ["A = outer(x, as_vector([1, 5]), x)\nM = A[..., 0][1, 1]*dx", 5 / 4],
  ["M = len([1, 2] + [3] + 2*[0, 0])*len((1,)*3)*dx", 21],
  ["a0 = [1]\nb = a0\nc = list(a0)\nb.append(2)\nb[0] = 5\nM = (sum(a0) + 10*sum(c))*dx", 17],
  ["d = dict(degree=0)\nd['degree'] = 2\nM = x[0]**2*dx(degree=d['degree'])", 1 / 3],
  ["def f(w: Expr, k: int = 2) -> Expr:\n    return w**k\nM = f(x[0])*dx", 1 / 3],
  ["M = 1*dx\nprint(f'{M}')\nif __name__ == '__main__':\n    plot(M)\n    raise Stop()", 1],
  ["def refine(set):\n    return set\nrefine(1)\nfield = refine(2)\nM = field*dx", 2],
  [
    "M = (mesh.ufl_cell() == triangle)*triangle.topological_dimension*V.ufl_element().degree()*dx",
    2,
  ],
  ["E = PermutationSymbol(2)\nM = E[p, q]*x[p].dx(r)*E[r, q]*dx", 2],
  ["ex, ey = unit_vectors(2)\nM = dot(unit_matrix(0, 1, 2)*ey, elem_op(sqrt, 9*ex))*dx", 3],
  ["M = Dn(x[0]**2)*ds + Max(x[0], 2)*dx(mesh)", 4],
  ["M = x[0]**2*dx(metadata={'quadrature_rule': 'vertex'})", 1 / 2],
  ["M = x[0]**2*dx(degree=0)(degree=-1) + 1*ds('left')('everywhere')", 1 / 3 + 4],
  ["M = (u*v*dx)(x[0], x[1]) + (u*dx)*Coefficient(V)", 1 / 4],
  ["M = functional((u + 2)*(v + 3)*dx)", 6],
  ["f = Coefficient(V)\nM = replace(grad(f)[0]*dx + f('-')*dS, {f: x[0]**2})", 1 + Math.SQRT2 / 3],
  ["f, g = Coefficient(V), Coefficient(V)\nM = derivative((f + 3*g)*dx, f, x[0], {g: 2})", 7 / 2],
  ["w = Coefficient(VectorElement('P', triangle, 1))\nM = derivative(div(w)*dx, w[1], 3*x[1])", 3],
  ["M = Constant(2.5)*Constant(mesh, (1.0, 2.0))[1]*dx", 5],
])("%s", (source, value) => {
  expect(onMesh(SQUARE + source, unitSquare(1)).forms.M.assemble()).toBeCloseTo(value, 12);
});

// The values are SciPy's.
test.each([
  ["bessel_J(0, 2.5*t)", -0.04838377646819789],
  ["bessel_J(3, -9*t)", 0.18093519033665673],
  ["bessel_Y(1, 0.5*t)", -1.4714723926702433],
  ["bessel_Y(2, 20*t)", -0.07919175824563594],
  ["bessel_I(1, 3*t)", 3.95337021740261],
  ["bessel_I(0, 50*t)", 2.9325537838493355e20],
  ["bessel_K(2, 1.5*t)", 0.5836559632566507],
  ["bessel_K(0, 6*t)", 0.0012439943280131234],
  ["diff(bessel_J(1, 6 + t), t)", 0.30074824530274785],
])("%s at t = 1", (formula, value) => {
  const source = `t = variable(Constant(interval))\nM = ${formula}*dx`;
  const { forms } = onMesh(source, unitInterval(1), { backend: "ts" });
  expect(forms.M.assemble({ constant: 1 }) / value).toBeCloseTo(1, 11);
});

describe("geometry", () => {
  const corner = meshFrom(
    [
      [0, 0, 0],
      [3, 0, 0],
      [0, 4, 0],
      [0, 0, 12],
    ],
    [[0, 1, 2, 3]],
  );
  const areas = [Math.hypot(6, 18, 24), 24, 18, 6];
  const [p, q] = [Math.hypot(4, 12), Math.hypot(3, 12)];
  test.each([
    ["Circumradius(c)*dx", 6.5 * 24],
    ["MinCellEdgeLength(c)*MaxCellEdgeLength(c)*dx", 3 * p * 24],
    ["MinFacetEdgeLength(c)*ds", dot(areas, [5, 4, 3, 3])],
    ["MaxFacetEdgeLength(c)*ds", dot(areas, [p, p, q, 5])],
    ["abs(JacobianDeterminant(c))*tr(Jacobian(c)*JacobianInverse(c))*dx", 144 * 3 * 24],
  ])("%s", (form, value) => {
    const { forms } = onMesh(`c = tetrahedron\nM = ${form}`, corner);
    expect(forms.M.assemble() / value).toBeCloseTo(1, 12);
  });

  test("a facet's edges are the same from both sides", () => {
    const source = "h = MaxFacetEdgeLength(hexahedron)\nM = (h + h('-') + avg(h))*dS";
    const { forms } = onMesh(source, unitCube(2, { cell: "hexahedron" }));
    expect(forms.M.assemble()).toBeCloseTo(3 * 0.5 * 3, 12);
  });

  test("a second-order mesh is curved", () => {
    const source = 'M = 1*dx(Mesh(VectorElement("P", triangle, 2)))';
    const area = onMesh(source, readMesh("test/io/meshes/disc-fine.msh")).forms.M.assemble();
    expect(area).toBeCloseTo(Math.PI, 3);
  });
});

// Two triangles: 4 vertices and 5 edges.
test.each([
  ['FiniteElement("RT", triangle, 1)', 5],
  ['FiniteElement("N1curl", triangle, 2)', 14],
  ['FiniteElement("P Lambda", triangle, 1, 1)', 10],
  ['FiniteElement("P- Lambda", triangle, 1, form_degree=2)', 2],
  ['FiniteElement("DRT", "triangle", 1)', 6],
  ['FiniteElement("CG", triangle, 3)["facet"]', 14],
  ['VectorElement("BDM", triangle, 1, dim=3)', 30],
  ['TensorElement("CG", triangle, 1, (2, 2), symmetry={(1, 0): (0, 1)})', 12],
  ['BrokenElement(FiniteElement("CG", triangle, 2))*FiniteElement("R", triangle, 0)', 13],
  ['FiniteElement("vector BDM", triangle, 1, (2, 2), contravariant_piola, HDiv)', 20],
  [
    "SymmetricElement({(0, 0): 0, (0, 1): 1, (1, 0): 1, (1, 1): 2}, [LagrangeElement(triangle, 1)]*3)",
    12,
  ],
  ["element(ElementFamily.P, CellType.triangle, 0, discontinuous=True)", 2],
  ['enriched_element([element("P", "triangle", 2), element("Bubble", "triangle", 3)])', 11],
  ['quadrature_element("triangle", (2,), degree=2)', 12],
])("%s has %i dofs on a square", (element, size) => {
  const { forms } = onMesh(
    `E = ${element}\na = inner(TrialFunction(E), TestFunction(E))*dx`,
    unitSquare(1),
  );
  expect(forms.a.assemble()).toMatchObject({ rowCount: size, columnCount: size });
});

test("a trace element lives on every facet", () => {
  const source = 'v = TestFunction(FiniteElement("DGT", triangle, 0))\nL = v*ds + avg(v)*dS';
  const lengths = onMesh(source, unitSquare(1)).forms.L.assemble().sort();
  expect([...lengths]).toEqual([1, 1, 1, 1, expect.closeTo(Math.SQRT2, 14)]);
});

test("a quadrature element holds the values at its rule's points", () => {
  const source = `${SQUARE}q = Coefficient(quadrature_element("triangle", degree=4))
M = q*dx
L = (q - exp(x[0]*x[1]))*v*dx
F = exp(x[0]*x[1])*dx(degree=4)
forms = [M, L, F]`;
  const { forms, coefficients } = onMesh(source, unitSquare(2));
  coefficients.q.interpolate(([x, y]) => Math.exp(x * y));
  expect(forms.M.assemble()).toBeCloseTo(forms.F.assemble(), 14);
  expect(Math.hypot(...forms.L.assemble())).toBeLessThan(1e-14);
});

test("the blocks of a mixed form are its matrix's", () => {
  const source = `P = [FunctionSpace(Mesh(interval), ("P", 1))]
W = MixedFunctionSpace(P[0], FunctionSpace(P[0].ufl_domain(), "DG", 0))
(u, p), (v, q) = TrialFunctions(W), TestFunctions(W)
whole = (u*v + p*v.dx(0) + 2*u*q)*dx
a = extract_blocks(whole)
forms = [whole, a]`;
  const { forms } = onMesh(source, unitInterval(1));
  expect(Object.keys(forms)).toEqual(["whole", "a_0_0", "a_0_1", "a_1_0"]);
  expect(dense(forms.a_0_1.assemble())).toEqual([[-1], [1]]);
  expect(dense(forms.a_1_0.assemble())).toEqual([[1, 1]]);
  expect(dense(forms.whole.assemble())[2]).toEqual([1, 1, 0]);
});

test("a derivative by two coefficients is in their mixed space", () => {
  const source = `${SQUARE}f, g = Coefficient(V), Coefficient(V)
M = f**2*g*dx
F = derivative(M, (f, g))
J = derivative(F, (f, g))`;
  const { forms, coefficients } = onMesh(source, unitSquare(2));
  coefficients.f.interpolate(([x]) => x);
  coefficients.g.interpolate(([, y]) => y);
  const w = [...coefficients.f.values(), ...coefficients.g.values()];
  // M is homogeneous of degree 3.
  expect(dot(w, forms.F.assemble())).toBeCloseTo(3 / 6, 14);
  expect(dot(w, times(dense(forms.J.assemble()), w))).toBeCloseTo(6 / 6, 14);
});

test.each([
  ["F = u*v*dx - v*dx\na, L = system(F)", ["a", "L"]],
  ["a = u*v*dx\nL = v*dx\nM = 1*ds\nF = 2*L\nJ = det(grad(x))\nother = a", ["a", "L", "M", "F"]],
  ["a = u*v*dx\nmass = 2*a\nforms = (mass, v*dx)", ["mass", "form_1"]],
])("%s offers %s", (source, names) => {
  expect(Object.keys(onMesh(SQUARE + source, unitSquare(1)).forms)).toEqual(names);
});

test("verification covers the geometry and the matrices of a UFL file", () => {
  const source = `E = FiniteElement("N2curl", tetrahedron, 1)
u, v, w = TrialFunction(E), TestFunction(E), Coefficient(E)
h = Circumradius(tetrahedron)('-')/MinFacetEdgeLength(tetrahedron)
a = Constant(tetrahedron)*h*dot(w('+'), jump(u))*avg(v)[0]*dS`;
  const { passed, kernels } = verifyForm(compileForm(source, { file: "test.ufl" }));
  expect(passed).toBe(true);
  expect(kernels[0].taylor?.cases).toBeGreaterThan(0);
});
