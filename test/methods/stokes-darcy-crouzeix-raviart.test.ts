import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { compileForm } from "../../compiler/pipeline.ts";
import { runFile } from "../support/forms.ts";
import { expectOrders, refinePair } from "../support/orders.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/stokes-darcy-crouzeix-raviart";
const EXAMPLE = `${FOLDER}/example.form`;

testValues("stokes-darcy-crouzeix-raviart");

for (const [form, settings] of [
  ["example", {}],
  ["slip", { mu: 0.5, k: 0.01, alpha: 2 }],
  ["oblique", {}],
] as const) {
  study(`${form} converges, and conserves mass in cells and across the interface`, async () => {
    const { orders, fine } = await refinePair(`${FOLDER}/${form}.form`, { N: 16, ...settings });
    expectOrders(orders, { energy: 1, u_L2: 2 }, 0.06);
    expectOrders(orders, { p_L2: 1 }, 0.16);
    expect(fine.mass_defect).toBeLessThan(1e-13);
    expect(fine.flux_defect).toBeLessThan(1e-13);
  });
}

study("without the penalty on normal jumps the velocity stalls", async () => {
  const { coarse, fine } = await refinePair(EXAMPLE, { N: 16, gamma_d: 0 });
  for (const { u_L2 } of [coarse, fine]) expect(u_L2).toBeCloseTo(1.12, 1);
});

study("with neither penalty the pressure stalls too", async () => {
  const { fine, orders } = await refinePair(EXAMPLE, { N: 16, gamma_s: 0, gamma_d: 0 });
  expect(fine.u_L2).toBeCloseTo(1.78, 2);
  expectOrders(orders, { u_L2: 0, p_L2: 0 }, 0.05);
});

study("with neither penalty a crossed mesh is reported as singular", async () => {
  const run = runFile(EXAMPLE, { N: 4, diagonal: "crossed", gamma_s: 0, gamma_d: 0 });
  await expect(run).rejects.toThrow("the matrix is singular");
});

study("the compiler finds the system symmetric", async () => {
  const { program } = compileForm(readFileSync(EXAMPLE, "utf8"), { file: EXAMPLE }).checked;
  const groups = program.flatMap((step) => (step.kind === "solve" ? step.problem.groups : []));
  expect(new Set(groups.map((group) => group.sign))).toEqual(new Set([1]));
});

study("6N² − N velocity unknowns are free", async () => {
  for (const [N, diagonal] of [
    [4, "left"],
    [6, "right"],
  ] as const) {
    const { solves } = await runFile(EXAMPLE, { N, diagonal });
    const pressuresAndTheirMean = 2 * N ** 2 + 1;
    expect(solves[0].factorised).toBe(6 * N ** 2 - N + pressuresAndTheirMean);
  }
});
