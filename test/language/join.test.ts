import { test } from "vitest";
import { expectZeros } from "./support.ts";

const HEXAHEDRA = 'cell="hexahedron"';
const SQUARES = "join(a=rectangle([0, 0], [1, 1], 1, 2), b=rectangle([1, 0], [2, 1], 1, 5))";
const cubes = (options: string) =>
  `join(a=box([0, 0, 0], [1, 1, 1], 1, 2, 1, ${options}), b=box([1, 0, 0], [2, 1, 1], 1, 3, 2, ${options}))`;

test("joined hexahedra pass the patch test, where their faces are not rectangles too", async () => {
  await expectZeros(
    `
skewed = [x, y + 0.9*y*(1 - y)*(z - 0.4), z + 0.8*z*(1 - z)*(y - 0.5)]
right = transform(box([1, 0, 0], [2, 1, 1], 1, 3, 2, ${HEXAHEDRA}), skewed)
mesh = join(a=box([0, 0, 0], [1, 1, 1], 1, 2, 3, ${HEXAHEDRA}), b=right)
G = interface("a", "b")
exact = x - y + z
field u in P(1) test v
coupling = -dot(avg(grad(u)), n)*jump(v) + 20*jump(u)*jump(v)
solve dot(grad(u), grad(v))*dx + coupling*dS(G, degree=12) == 0 for u:
    u == exact on boundary
report error = H1(u - exact) + maximum(abs(jump(u)), G)
report moment = integral(y*z*dS(G)) - 1/4
`,
    1e-8,
  );
});

test.each([
  ["one mesh", "rectangle([0, 0], [2, 1], 2, 2)"],
  ["joined triangles", SQUARES],
  ["joined tetrahedra", cubes("")],
  ["joined hexahedra", cubes(HEXAHEDRA)],
])("a tie of normal components loses no mass, on %s", async (_, mesh) => {
  await expectZeros(`
mesh = ${mesh}
a, b = cells(x < 1), cells(x > 1)
G = interface(b, a)
field u in RT(0) on a test v
field w in vector(P(2)) on b test s
solve dot(u, v)*dx + dot(w - y**4*unit_vector(0, dim), s)*dx == 0 for u, w:
    dot(u - w, n) == 3 on G
report tied = integral((u - w)[0]*dS(G)) + 3
set w = y*unit_vector(0, dim)
solve dot(u, v)*dx == 0 for u:
    dot(u, n) == dot(w, n) + 1 on G
report given = integral(u[0]*dS(G)) + 1/2
`);
});

test("a block's values pass to the nodes and facets of the block across", async () => {
  await expectZeros(`
mesh = ${SQUARES}
G = interface("a", "b")
field u in P(2) on "a"
field w in P(2) on "b" test s
field trace in DG(1) on G & boundary_of("b")
set u = x + y
set trace = u
solve dot(grad(w), grad(s))*dx == 0 for w:
    w == x + y on boundary
    w == u on G
report error = L2(w - x - y) + L2(trace - x - y)
`);
});

test("nodes tied to a coarser block that they refine make a conforming space", async () => {
  await expectZeros(`
mesh = join(a=rectangle([0, 0], [1, 1], 2, 2), b=rectangle([1, 0], [2, 1], 2, 6))
field u in P(2) on "a" test v
field w in P(2) on "b" test s
exact = x**2 - y**2
solve dot(grad(u), grad(v))*dx + dot(grad(w), grad(s))*dx == 0 for u, w:
    w == u on interface("a", "b")
    u == exact on boundary
    w == exact on boundary
report error = L2(u - exact) + L2(w - exact)
`);
});

test("sizes and totals between blocks count each intersection, or facet, once", async () => {
  await expectZeros(`
mesh = ${cubes("")}
G, H = interface("a", "b"), interface("b", "a")
shares = per_facet(y*dS(G))
report from_a = total(shares, G) - 1/2
report from_b = total(shares, H) - 1/2
report counts = abs(total(1, G) - 4) + abs(total(1, H) - 12)
`);
  await expectZeros(`
mesh = ${cubes(HEXAHEDRA)}
report intersections = integral(1/facet_area*dS(interface("a", "b"))) - 8
`);
});
