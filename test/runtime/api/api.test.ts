import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { host } from "#host";
import { compile, FormError } from "../../../compiler/index.ts";
import {
  boundaryVertices,
  callKernel,
  edges,
  readMesh,
  type SparseMatrix,
  type System,
  unitCube,
  unitSquare,
} from "../../../runtime/index.ts";
import { scratchFolder } from "../../support/modules.ts";

const folder = scratchFolder();

function dense({ rowCount, rowStarts, columns, values }: SparseMatrix) {
  return Array.from({ length: rowCount }, (_, row) => {
    const entries = new Array<number>(rowCount).fill(0);
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) entries[columns[at]] = values[at];
    return entries;
  });
}

/** Gauss–Jordan elimination with partial pivoting. */
function solveDense(matrix: number[][], rightSide: Float64Array) {
  const rows = matrix.map((row, index) => [...row, rightSide[index]]);
  for (let k = 0; k < rows.length; k++) {
    rows.push(...rows.splice(k).sort((a, b) => Math.abs(b[k]) - Math.abs(a[k])));
    const pivot = rows[k].map((entry) => entry / rows[k][k]);
    for (const [i, row] of rows.entries()) {
      rows[i] = i === k ? pivot : row.map((entry, j) => entry - row[k] * pivot[j]);
    }
  }
  return rows.map((row) => row[rows.length]);
}

function newton(system: System) {
  let x = system.values();
  for (let steps = 0; Math.hypot(...system.residual(x)) > 1e-12; steps++) {
    expect(steps).toBeLessThan(8);
    const step = solveDense(dense(system.jacobian()), system.residual());
    x = x.map((value, index) => value - step[index]);
  }
}

function expectClose(actual: ArrayLike<number>, expected: number[]) {
  expect(Array.from(actual)).toEqual(expected.map((value) => expect.closeTo(value, 11)));
}

const LAPLACE = compile(`param nu = 1
mesh = unit_square(2)
field u in P(1) test v
solve nu*inner(grad(u), grad(v))*dx + facet_area*u*v*ds("top") == v*dx for u:
    u == x on boundary
report total = integral(u*dx)`);

describe("a solver of one's own", () => {
  test("sees the five-point stencil, with the boundary values in the residual", async () => {
    const system = await LAPLACE.prepare({ nu: 2 });
    expect([system.size, system.linear]).toEqual([1, true]);
    expectClose(system.jacobian().values, [8]);
    expectClose(system.residual([1]), [2 * (4 - 0 - 1 - 0.5 - 0.5) - 1 / 4]);
    expect([...system.indicesOf(system.fields.u)].filter((index) => index >= 0)).toEqual([0]);
    expect(() => system.residual([1, 2])).toThrow("takes 1 numbers, but was given 2");
    expect(() => system.setValues([Number.NaN])).toThrow("entry 0 is NaN");
  });

  const PERIODIC = `mesh = unit_square(3)
field u in P(2) test v
solve ((1 + u**2)*inner(grad(u), grad(v)) - x*v)*dx == 0 for u:
    u == 0.5 on "bottom"
    periodic(u, "left", "right")
report value = at(u, [0, 0.7])`;
  const sources = { periodic: PERIODIC };
  for (const name of ["forchheimer", "weak-galerkin", "heat"]) {
    const source = readFileSync(`forms/${name}.form`, "utf8");
    Object.assign(sources, { [name]: source.replace(/param N = \d+/, "param N = 2") });
  }
  test.each(Object.entries(sources))("reaches the built-in solution: %s", async (_, source) => {
    const form = compile(source);
    const builtIn = await form.run({}, { out: folder });
    const own = await form.run({}, { out: folder, solve: newton });
    expect(own.unknowns).toBe(builtIn.unknowns);
    for (const [name, value] of Object.entries(builtIn.reports)) {
      expect(own.reports[name]).toBeCloseTo(value, 7);
    }
  });

  test("may hand a system back, and is told when one is out of date", async () => {
    const systems: System[] = [];
    const form = compile(readFileSync("forms/adaptive.form", "utf8"));
    const solve = (system: System) => systems[systems.push(system) - 1].solve();
    const own = await form.run({ budget: 100 }, { solve });
    expect(own.reports).toEqual((await form.run({ budget: 100 })).reports);
    expect(own.fields.u.size).toBe(own.mesh.vertexCount);
    expect(() => systems[0].residual()).toThrow("earlier mesh");
  });
});

describe("a run", () => {
  test("takes a mesh, if it has the form's kind of cell", async () => {
    expect((await LAPLACE.run({}, { mesh: unitSquare(5) })).cells).toBe(50);
    await expect(LAPLACE.run({}, { mesh: unitCube(1) })).rejects.toThrow("compiled for triangle");
    await expect(LAPLACE.run({}, { threads: 0 })).rejects.toThrow("`threads` needs");
  });

  test("tells its progress, and stops when it is cancelled", async () => {
    const controller = new AbortController();
    const times = new Set<number>();
    const running = compile(readFileSync("forms/heat.form", "utf8")).run(
      { N: 2, dt: 0.125 },
      {
        out: folder,
        signal: controller.signal,
        onProgress({ variables }) {
          if (times.add(variables.t).size === 2) controller.abort();
        },
      },
    );
    await expect(running).rejects.toMatchObject({ name: "AbortError" });
    expect([...times]).toEqual([0.125, 0.25]);
  });

  test("leaves no worker behind, nor does a system that is used after it", async () => {
    const running = new Set<object>();
    const start = vi.spyOn(host, "startWorker").mockImplementation(() => {
      const worker = { send() {}, stop: () => void running.delete(worker) };
      running.add(worker);
      return worker;
    });
    onTestFinished(() => start.mockRestore());
    const form = compile(`mesh = unit_square(90)
field u in P(2) test v
for c in [1, 2]:
    solve (inner(grad(u), grad(v)) + sin(x)*u*v)*dx == c*v*dx for u`);
    await form.run({}, { threads: 2 });
    expect([start.mock.calls.length > 0, running.size]).toEqual([true, 0]);
    await (await form.prepare({}, { threads: 2 })).solve();
    await vi.waitFor(() => expect(running.size).toBe(0));
  });

  test("cannot start from a faulty form", () => {
    expect(() => compile("report a = b")).toThrow(FormError);
  });
});

describe("fields", () => {
  const form = compile(`mesh = unit_square(2)
field u in vector(P(3))
field c in Nedelec(0)
field half in DG(0) on cells(x < 0.5)
field lambda in Trace(1)
set u = [x**3, x*y]
set c = [1, 2]`);

  test("are evaluated at points, and their Lagrange dofs are values at their locations", async () => {
    const { u, half } = (await form.run()).fields;
    expect(u.at([0.3, 0.6])).toEqual([expect.closeTo(0.027, 12), expect.closeTo(0.18, 12)]);
    const { locations, components } = u.dofs();
    const exact = [...components].map((component, dof) => {
      const [x, y] = locations.subarray(2 * dof);
      return [x ** 3, x * y][component];
    });
    expectClose(u.values(), exact);
    expect(new Set(u.cellDofs(7)).size).toBe(20);
    expect(() => half.at([0.9, 0.5])).toThrow("outside where `half` lives");
    expect(() => u.cellDofs(8)).toThrow("from 0 to 7");
  });

  test("tie an edge element's dofs to the mesh's edges", async () => {
    const { fields, mesh } = await form.run();
    const { vertices } = edges(mesh);
    const circulations = [...fields.c.dofs().entities].map((edge) => {
      const [a, b] = vertices.subarray(2 * edge);
      const [dx, dy] = [0, 1].map((i) => mesh.coordinates[2 * b + i] - mesh.coordinates[2 * a + i]);
      return dx + 2 * dy;
    });
    expectClose(fields.c.values(), circulations);
  });

  test("take new values, which later statements see", async () => {
    const solve = ({ fields }: System) => fields.u.interpolate(([x, y]) => 2 * x + 4 * y);
    const { reports, fields } = await LAPLACE.run({}, { solve });
    expect(reports.total).toBeCloseTo(3, 12);
    fields.u.setValues(new Array(9).fill(5));
    expect(fields.u.at([0.1, 0.2])).toBeCloseTo(5, 12);
  });

  test("are saved together, or one by one", async () => {
    const result = await form.run();
    const [all, one] = ["all.vtu", "one.vtu"].map((name) => join(folder, name));
    result.save(all);
    result.fields.half.save(one);
    result.fields.lambda.save(join(folder, "trace.vtu"));
    expect(readFileSync(all, "utf8").match(/Name="(u|c|half|lambda)"/g)).toHaveLength(3);
    expect(readMesh(one).cellCount).toBe(4);
    expect(() => result.save("flow.txt")).toThrow("end its name in .vtu");
  });
});

test("a boundary edge lies in the boundary, and does not just end there", () => {
  const cube = edges(unitCube(1));
  // Twelve sides and six face diagonals; the long diagonal joins two boundary vertices.
  expect([cube.count, cube.boundary.filter(Boolean).length]).toEqual([19, 18]);
  expect(boundaryVertices(unitCube(2)).filter(Boolean)).toHaveLength(26);
});

test("a kernel gives the textbook's matrices on given vertices", () => {
  const { uJacobianCell, uJacobianBoundary } = LAPLACE.kernels;
  const vertices = [
    [0, 0],
    [3, 0],
    [0, 3],
  ];
  const [stiffness] = callKernel(uJacobianCell, { vertices, numbers: { nu: 2 } });
  expectClose(stiffness.entries.flat(), [2, -1, -1, -1, 1, 0, -1, 0, 1]);
  const [mass] = callKernel(uJacobianBoundary, { vertices, facet: 2 });
  expectClose(mass.entries.flat(), [3, 1.5, 0, 1.5, 3, 0, 0, 0, 0]);
  expect(() => callKernel(uJacobianCell, { vertices })).toThrow("`numbers.nu`");
  expect(() => callKernel(uJacobianBoundary, { vertices })).toThrow("give `facet`, from 0 to 2");
});
