import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { compile } from "../../compiler/index.ts";
import { bubbleCoefficients } from "../../forms/taylor-hood-fortin/program/correction.ts";
import { runFortin } from "../../forms/taylor-hood-fortin/program/fortin.ts";
import { run as onSquare } from "../../generated/taylor-hood-fortin/operator-2d.ts";
import { run as onCube } from "../../generated/taylor-hood-fortin/operator-3d.ts";
import { edges } from "../../runtime/index.ts";
import { observedOrder, runFile, runText } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/taylor-hood-fortin";
const VARIANTS = ["lp", "trace", "local", "reduced"];
const SQUARE = 'unit_square(N, diagonal="reflected")';
const CUBE = 'unit_cube(N, diagonal="reflected")';

testValues("taylor-hood-fortin");

/** The operator's module for another function, which `text` defines as `v`. */
function operatorFor(mesh: string, text: string) {
  const start = `from "operator.form" import fortin\nparam N = 4\nmesh = ${mesh}`;
  return compile(`${start}\n${text}\nfortin(v)`, { file: `${FOLDER}/program/test.form` }).run;
}

test("a boundary edge with no interior vertex beside it is refused", async () => {
  await expect(runFortin(onSquare, { N: 4, diagonal: "right" })).rejects.toThrow(
    /no cell round the boundary edge from \(.*\) to \(.*\) has an interior vertex/,
  );
});

for (const [flags, message] of [
  [["--set", "variant=other"], "there is no variant other"],
  [["--set", "N"], "is not of the form NAME=VALUE"],
  [["--set", "M=3"], "`M`"],
  [["--set", "degree=1"], "the variant decides the degree"],
  [["--other"], "the options are --set"],
] as const) {
  study(`the program refuses ${flags.join(" ")}`, async () => {
    const command = ["--import", "tsx", `${FOLDER}/fortin-2d.ts`, ...flags];
    const { status, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
}

for (const mesh of [SQUARE, CUBE]) {
  study(`each ψ moves one unit between its edge's ends, on ${mesh}`, async () => {
    const system = await compile(`
N = 2
mesh = ${mesh}
field psi in tangential(EdgeBubble)
field d in P(1) test hat
solve d*hat*dx == div(psi)*hat*dx for d
`).prepare();
    const { psi, d } = system.fields;
    const { count, vertices, boundary } = edges(system.mesh);
    for (let edge = 0; edge < count; edge++) {
      const amounts = new Float64Array(count).fill(1, edge, edge + 1);
      const coefficients = bubbleCoefficients(system.mesh, amounts);
      expect(coefficients.some((value, own) => boundary[own] && value !== 0)).toBe(false);
      psi.setValues(Float64Array.from(psi.dofs().entities, (own) => coefficients[own]));
      const residual = system.residual(new Float64Array(system.size));
      for (const [dof, vertex] of d.dofs().entities.entries()) {
        const expected = +(vertex === vertices[2 * edge]) - +(vertex === vertices[2 * edge + 1]);
        expect(-residual[dof]).toBeCloseTo(expected, 13);
      }
    }
  });
}

for (const variant of VARIANTS) {
  study(`${variant} keeps the divergence, and has its orders`, async () => {
    const coarse = (await runFortin(onSquare, { N: 16, variant })).reports;
    const fine = (await runFortin(onSquare, { N: 32, variant })).reports;
    const cube = (await runFortin(onCube, { N: 2, variant })).reports;
    for (const { defect } of [coarse, fine, cube]) expect(defect).toBeLessThan(1e-12);
    const degree = variant === "reduced" ? 1 : 2;
    const orders = {
      L2: observedOrder(coarse.error_L2, fine.error_L2),
      H1: observedOrder(coarse.error_H1, fine.error_H1),
    };
    expectOrders(orders, { L2: degree + 1, H1: degree }, 0.1);
  });
}

study("averaging alone does not keep the divergence", async () => {
  const { averaged } = (await runFortin(onSquare, { N: 4 })).fields;
  let largest = 0;
  await onSquare(
    { N: 4 },
    {
      solve(system) {
        system.fields.averaged.setValues(averaged.values());
        // The last system is the defect's.
        largest = Math.max(...system.residual(new Float64Array(system.size)).map(Math.abs));
      },
    },
  );
  expect(largest).toBeGreaterThan(1e-5);
});

for (const [mesh, N, data] of [
  [SQUARE, 4, "[sin(9*x*y), cos(7*x + y)]"],
  [CUBE, 2, "[sin(9*x*y), cos(7*x + z), y*z**3]"],
] as const) {
  study(`quadratics are left as they are, on ${mesh}`, async () => {
    const text = `field v in vector(P(2))\nset v = ${data}`;
    const any = await runFortin(operatorFor(mesh, text), { N, variant: "trace" });
    expect(any.reports.error_H1).toBeLessThan(1e-12);
    const vanishing = operatorFor(mesh, `${text}\nset v = 0 on boundary`);
    for (const variant of ["lp", "trace", "local"]) {
      expect((await runFortin(vanishing, { N, variant })).reports.error_H1).toBeLessThan(1e-12);
    }
  });
}

study("trace approximates a function that does not vanish on the boundary", async () => {
  const run = operatorFor(SQUARE, "v = [x**3*y + y**4, x**4 - x*y**2]");
  // From an independent DOLFINx program.
  for (const [N, L2, H1] of [
    [4, 1.8814e-3, 5.1334e-2],
    [8, 2.3473e-4, 1.2762e-2],
  ]) {
    const { reports } = await runFortin(run, { N, variant: "trace" });
    expect(reports.error_L2 / L2).toBeCloseTo(1, 4);
    expect(reports.error_H1 / H1).toBeCloseTo(1, 4);
  }
});

study("a function in one square reaches two layers of squares at most", async () => {
  const run = operatorFor(
    SQUARE,
    "v = conditional(floor(N*x) == 4 and floor(N*y) == 4, 1, 0)*[1, x]",
  );
  const N = 10;
  for (const variant of VARIANTS) {
    const { averaged, correction } = (await runFortin(run, { N, variant })).fields;
    const layers = Array.from({ length: 9 * N * N }, (_, index) => {
      const point = [((index % (3 * N)) + 0.4) / 3 / N, (Math.floor(index / 3 / N) + 0.3) / 3 / N];
      const size = Math.hypot(...averaged.at(point), ...correction.at(point));
      return size < 1e-13 ? 0 : Math.max(...point.map((at) => Math.abs(Math.floor(N * at) - 4)));
    });
    expect([1, 2], variant).toContain(Math.max(...layers));
  }
});

study("both continuous pairs stay stable, and the reduced one is the weaker", async () => {
  for (const N of [4, 8, 16]) {
    const [full, reduced] = [
      (await runFile(`${FOLDER}/inf-sup-2d.form`, { N, pair: "th" })).reports,
      (await runFile(`${FOLDER}/inf-sup-2d.form`, { N, pair: "reduced" })).reports,
    ];
    expect([full.spurious, reduced.spurious]).toEqual([0, 0]);
    expect(reduced.beta_plus).toBeGreaterThan(0.28);
    expect(reduced.beta_plus).toBeLessThanOrEqual(full.beta_plus);
  }
});

// From the DOLFINx program, for N = 2 and 4.
for (const [pair, spurious, ...betas] of [
  ["th", 0, 0.26541, 0.32242],
  ["reduced", 0, 0.18914, 0.20958],
  ["p2p0", 1, 0.10863, 0.082444],
  ["augmented", 1, 0.10838, 0.082435],
] as const) {
  study(`the inf-sup constant of ${pair} on the cube`, async () => {
    for (const [index, beta] of betas.entries()) {
      const { reports } = await runFile(`${FOLDER}/inf-sup-3d.form`, { N: 2 + 2 * index, pair });
      expect(reports.spurious).toBe(spurious);
      expect(reports.beta_plus / beta).toBeCloseTo(1, 4);
    }
  });
}

study("no velocity on the octahedron feels the chequered pressure", async () => {
  const { reports, solves } = await runText(`
vertices = [[0, 0, 0], [1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]]
mesh = mesh_from(vertices, [[0, a, b, c] for a in [1, 2] for b in [3, 4] for c in [5, 6]])
field u in vector(P(2)) test v
solve inner(u, v)*dx == sign(x*y*z)*div(v)*dx for u:
    u == 0 on boundary
report size = L2(u)
`);
  expect(solves[0].factorised).toBe(21);
  expect(reports.size).toBeLessThan(1e-13);
});

study("in the plane the pairs with cellwise constant pressures converge", async () => {
  const augmented = await refinePair(`${FOLDER}/stokes-2d.form`, { N: 16, pair: "augmented" });
  expectOrders(augmented.orders, { u_L2: 3, u_H1: 2, p_L2: 2 }, 0.2);
  const { orders } = await refinePair(`${FOLDER}/stokes-2d.form`, { N: 16, pair: "p2p0" });
  expectOrders(orders, { p_L2: 1 }, 0.1);
  expect(orders.u_H1).toBeGreaterThan(1);
});

for (const [pair, u_L2, u_H1, p_L2] of [
  ["th", 2.99, 1.99, 1.81],
  ["reduced", 2.16, 1.08, 1.58],
] as const) {
  study(`the orders of ${pair} for Stokes flow`, async () => {
    const { orders } = await refinePair(`${FOLDER}/stokes-2d.form`, { N: 16, pair });
    expectOrders(orders, { u_L2, u_H1, p_L2 });
  });

  study(`the free velocity unknowns of ${pair}`, async () => {
    const N = 4;
    for (const d of [2, 3]) {
      const { solves } = await runFile(`${FOLDER}/stokes-${d}d.form`, { N, pair });
      const nodes = (2 * N - 1) ** d;
      const velocities = pair === "th" ? d * nodes : (d - 1) * (N - 1) ** d + nodes;
      // The pressure and the multiplier of its mean make up the rest.
      expect(solves[0].factorised).toBe(velocities + (N + 1) ** d + 1);
    }
  });
}
