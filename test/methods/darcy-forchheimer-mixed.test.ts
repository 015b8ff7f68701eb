import { expect } from "vitest";
import { observedOrder, runFile, runText } from "../support/forms.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/darcy-forchheimer-mixed";
const run = (form: string, settings = {}) => runFile(`${FOLDER}/${form}.form`, settings);
const reports = async (form: string, settings = {}) => (await run(form, settings)).reports;

testValues("darcy-forchheimer-mixed");

/** Tables 2 and 3 of the paper at N = 5, 10, 20. Pairs of examples share a velocity. */
const TABLES = {
  triangle: {
    p_rel: [
      [0.454, 0.158, 0.0613],
      [0.323, 0.164, 0.0826],
      [0.302, 0.121, 0.0548],
      [0.322, 0.164, 0.0826],
    ],
    u_rel: [
      [0.09, 0.0457, 0.0229],
      [0.0603, 0.0303, 0.0152],
    ],
    div_rel: [0.041, 0.0205, 0.0102],
  },
  quadrilateral: {
    p_rel: [
      [0.266, 0.13, 0.0646],
      [0.391, 0.201, 0.101],
      [0.275, 0.131, 0.0648],
      [0.391, 0.201, 0.101],
    ],
    u_rel: [
      [0.0696, 0.0348, 0.0174],
      [0.0576, 0.0288, 0.0144],
    ],
    div_rel: [0.0415, 0.0208, 0.0104],
  },
};

/** The paper cuts its figures off after three digits. */
function cutOff(value: number) {
  return Number(value.toExponential(9).replace(/(\.\d\d)\d+/, "$1"));
}

for (const [shape, table] of Object.entries(TABLES)) {
  study(`every printed digit of the L2 errors on a ${shape} mesh`, async () => {
    for (const example of [1, 2, 3, 4]) {
      for (const [row, N] of [5, 10, 20].entries()) {
        const { p_rel, u_rel, div_rel } = await reports("manufactured", { shape, example, N });
        expect(cutOff(p_rel)).toBe(table.p_rel[example - 1][row]);
        expect(cutOff(u_rel)).toBe(table.u_rel[example > 2 ? 1 : 0][row]);
        if (example > 2) expect(cutOff(div_rel)).toBe(table.div_rel[row]);
        else expect(div_rel).toBeLessThan(1e-12);
      }
    }
  });

  study(`every error tends to first order on a ${shape} mesh`, async () => {
    const coarse = await reports("manufactured", { shape, example: 3, N: 40 });
    const fine = await reports("manufactured", { shape, example: 3, N: 80 });
    for (const name of ["p_rel", "u_rel", "u_L3_rel", "div_rel"]) {
      expect(observedOrder(coarse[name], fine[name]), name).toBeCloseTo(1, 1);
    }
  });
}

study("the velocity converges at the order of each pair", async () => {
  for (const [shape, pair, velocityOrder, pressureOrder] of [
    ["triangle", "RT0", 0.97, 1],
    ["triangle", "RT1", 1.97, 2],
    ["triangle", "BDM1", 1.98, 1],
    ["quadrilateral", "RT1", 2.16, 2],
  ] as const) {
    const coarse = await reports("general", { shape, pair, N: 8 });
    const fine = await reports("general", { shape, pair, N: 16 });
    expect(Math.abs(observedOrder(coarse.u_rel, fine.u_rel) - velocityOrder)).toBeLessThan(0.01);
    expect(observedOrder(coarse.p_rel, fine.p_rel)).toBeGreaterThan(pressureOrder - 0.05);
  }
});

study("the divergence error does not depend on beta", async () => {
  const darcy = await reports("manufactured", { example: 3, beta: 0 });
  const inertial = await reports("manufactured", { example: 3, beta: 50 });
  expect(inertial.div_rel).toBeCloseTo(darcy.div_rel, 12);
});

study("the velocity does not depend on the pressure", async () => {
  const { reports } = await runText(`
from "${FOLDER}/scheme.form" import resistance, solve_manufactured
mesh = unit_square(20)
ue = [x*exp(y), y*exp(x)]
u3, p3 = solve_manufactured(resistance(1), ue, x*(1 - x)*y*(1 - y))
u4, p4 = solve_manufactured(resistance(1), ue, sin(pi*x)*sin(2*pi*y))
report difference = L2(u3 - u4)
report imbalance = L2(div(u4) - project(div(ue), DG(0), degree=6))
`);
  expect(reports.difference).toBeLessThan(1e-9);
  expect(reports.imbalance).toBeLessThan(1e-12);
});

/** Tables 4 to 7: p_L2, p_max, u_L2 and div_L2, for beta = 0 and for beta = 100. */
const COMPARISONS = [
  { example: 5, darcy: [0.0984, 0.24, 0.8184, 0], inertial: [0.1134, 0.2745, null, 0] },
  { example: 6, darcy: [0.0118, 0.0241, 0.2426, 0], inertial: [0.0127, 0.0254, null, 0] },
  {
    example: 7,
    darcy: [0.0376, 0.0683, 1.0143, 0.8556],
    inertial: [0.7758, 1.3029, 0.175, 0.8556],
  },
  {
    example: 8,
    darcy: [0.0101, 0.0201, 1.0025, 0.4983],
    inertial: [0.1435, 0.2849, 0.1093, 0.4983],
  },
];

function expectPrinted(got: Record<string, number>, printed: (number | null)[]) {
  for (const [column, name] of ["p_L2", "p_max", "u_L2", "div_L2"].entries()) {
    const value = printed[column];
    if (value !== null) expect(Math.abs(got[name] - value), name).toBeLessThan(1e-4);
  }
}

study("inertia slows the flow, and raises the pressure where there is a source", async () => {
  for (const { example, ...printed } of COMPARISONS) {
    const darcy = await reports("comparison", { example, beta: 0 });
    const inertial = await reports("comparison", { example, beta: 100 });
    expectPrinted(darcy, printed.darcy);
    expectPrinted(inertial, printed.inertial);
    expect(darcy.u_L2 / inertial.u_L2).toBeGreaterThan(5);
    expect(darcy.u_L2 / inertial.u_L2).toBeLessThan(10);
    const growth = inertial.p_L2 / darcy.p_L2;
    if (example >= 7) expect(growth).toBeGreaterThan(10);
    else expect(Math.abs(growth - 1)).toBeLessThan(0.16);
  }
});

study("Picard's iteration conserves mass at each step, and reaches Newton's solution", async () => {
  for (const [form, example, steps, norms] of [
    ["manufactured", 1, 58, ["p_rel", "u_rel"]],
    ["manufactured", 3, 61, ["p_rel", "u_rel"]],
    ["comparison", 5, 188, ["p_L2", "u_L2"]],
    ["comparison", 6, 101, ["p_L2", "u_L2"]],
    ["comparison", 7, 250, ["p_L2", "u_L2"]],
    ["comparison", 8, 169, ["p_L2", "u_L2"]],
  ] as const) {
    const newton = await reports(form, { example });
    const { reports: picard, history } = await run(form, { example, iteration: "picard" });
    expect(picard.steps).toBe(steps);
    expect(newton.steps).toBeLessThanOrEqual(form === "manufactured" ? 7 : 10);
    for (const name of norms) expect(picard[name] / newton[name]).toBeCloseTo(1, 5);
    expect(Math.max(...history.map((row) => row.imbalance))).toBeLessThan(1e-11);
    const [first, second, third] = history.slice(-3).map((row) => row.change);
    expect(third / second).toBeCloseTo(second / first, 2);
  }
});
