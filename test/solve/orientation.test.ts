import { expect, test } from "vitest";
import { box, rectangle } from "../../runtime/mesh/index.ts";
import { runText } from "../support/forms.ts";
import { mapped, shuffled } from "../support/meshes.ts";

const SOURCE = `
param cell = "triangle"
mesh = unit_square(1, cell=cell) if cell in ["triangle", "quadrilateral"] else unit_cube(1, cell=cell)
field u in P(3 if dim == 2 else 2) test v
field s in RT(1) test tau
field p in DG(1) test q
field w in DG(1) test m
f = exp(y)*cos(x)

solve (dot(grad(u), grad(v)) + u*v - f*v)*dx + u*v*ds == 0 for u
solve (dot(s, tau) + p*div(tau) + q*div(s) - f*q)*dx == 0 for s, p:
    dot(s, n) == y on "left"
penalty = 30/avg(h)*jump(w)*jump(m) - dot(avg(grad(w)), jump(m, n)) - dot(jump(w, n), avg(grad(m)))
solve (dot(grad(w), grad(m)) + w*m - f*m)*dx + penalty*dS == 0 for w

report lagrange = H1(u)
report mixed = L2(s) + L2(p)
report penalised = H1(w)
report gap = sqrt(integral((jump(s, n)**2 + jump(u)**2)*dS))
`;

test.each(["triangle", "quadrilateral", "tetrahedron", "hexahedron"] as const)(
  "numbering and mirroring a mesh of %s cells changes no result",
  async (cell) => {
    const flat = cell === "triangle" || cell === "quadrilateral";
    const lattice = flat
      ? rectangle([0, 0], [1, 1], 3, 3, { cell })
      : box([0, 0, 0], [1, 1, 1], 2, 2, 2, { cell });
    const bent = mapped(lattice, ([x, y, ...z]) => [x * (1 + 0.2 * y), y + 0.1 * x * x, ...z]);
    const mirrored = mapped(shuffled(bent, 7), ([x, ...rest]) => [-x, ...rest]);
    const plain = (await runText(SOURCE, { cell }, { mesh: bent })).reports;
    const turned = (await runText(SOURCE, { cell }, { mesh: mirrored })).reports;
    // The quadrature of the data is not symmetric in the vertices.
    for (const name of ["lagrange", "mixed", "penalised"])
      expect(turned[name] / plain[name]).toBeCloseTo(1, 5);
    expect(turned.gap).toBeLessThan(1e-11);
  },
);
