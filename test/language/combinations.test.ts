/** Constructs together, on every kind of cell. Each exact solution lies in its space. */
import { test } from "vitest";
import { expectZeros } from "./support.ts";

const MESHES = {
  intervals: "transform(unit_interval(3), [x + x**2*(1 - x)])",
  quadrilaterals: 'transform(unit_square(2, cell="quadrilateral"), [x, y + 0.3*x*y])',
  tetrahedra: "transform(unit_cube(1), [x, y + 0.1*z*x, -z])",
  hexahedra: 'unit_cube(2, 1, 1, cell="hexahedron")',
  "triangles with quadrilaterals": 'read_mesh("test/io/meshes/plate-41.msh")',
  "curved triangles": 'read_mesh("test/io/meshes/disc.msh")',
};

test.each(Object.entries(MESHES))("facet terms, traces and tallies on %s", async (_, mesh) => {
  await expectZeros(
    `
mesh = ${mesh}
X = SpatialCoordinate(mesh)
g = 1 + dot(X, [1, 2, 3][:dim])
field u in DG(2) test v
field w in Trace(2) test m
coupling = 30/h*(u - w)*(v - m) - Dn(u)*(v - m) - Dn(v)*(u - w)
solve dot(grad(u), grad(v))*dx + coupling*dK == 0 for u, w:
    w == g on boundary
report error = H1(u - g) + L2(w - g)
report volumes = maximum(abs(per_cell(dot(X, n)*dK) - dim*cell_volume))
`,
    1e-8,
  );
});

test.each([MESHES.intervals, "unit_square(2)", MESHES.hexahedra])(
  "a multiplier, a tie and a global number on %s",
  async (mesh) => {
    await expectZeros(`
mesh = ${mesh}
a, b = cells(x < 0.5), cells(x > 0.5)
field u in P(2) on a test v
field w in P(2) on b test s
field flux in DG(0) on "right" test m
field c in Real on "left" test d
F = dot(grad(u), grad(v))*dx + dot(grad(w), grad(s))*dx
  + (flux*s + (w - 4)*m)*ds("right") + (c*v + u*d)*ds("left")
solve F == 0 for u, w, flux, c:
    w - u == 1 on interface(a, b)
report error = L2(u - 3*x) + L2(w - 3*x - 1) + L2(flux + 3) + abs(c - 3)
`);
  },
);

test.each([1e-5, 1e3])(
  "Forchheimer flow in SI units, through layers of 1e-15 and 1e-5 m², %s m long",
  async (length) => {
    await expectZeros(
      `
L, U = ${length}, 1e-6
mesh = rectangle([0, 0], [L, L], 4, 4)
K = conditional(x < L/2, 1e-15, 1e-5)
def drag(speed):
    return 1e-3/K + 550/sqrt(K)*speed
field u in RT(0) test v
field p in DG(0) test q
inlet = integral(drag(U)*U*dx)/L
solve (drag(norm(u))*dot(u, v) - p*div(v) - q*div(u))*dx == -inlet*dot(v, n)*ds("left") for u, p:
    dot(u, n) == 0 on "top", "bottom"
report relative = L2(u - [U, 0])/L2(U)
`,
      1e-7,
    );
  },
);

test.each([1e-15, 1e-5])("Brinkman flow in micrometre cells, with K = %s m²", async (K) => {
  await expectZeros(`
L, U, K = 4e-6, 1e-4, ${K}
mesh = rectangle([0, 0], [L, L], 4, 4)
field u in vector(P(2)) test v
field p in P(1) test q
solve (1e-3*inner(grad(u), grad(v)) + 1e-3/K*dot(u, v) - p*div(v) - q*div(u))*dx == 0 for u, p:
    u == [U, 0] on boundary
    mean(p) == 0
report relative = L2(u - [U, 0])/L2(U)
`);
});
