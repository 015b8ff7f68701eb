import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { compileForm, runForm } from "../../compiler/pipeline.ts";
import { observedOrder, runFile } from "../support/forms.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/brinkman-darcy-forchheimer";
const run = (form: string, settings = {}) => runFile(`${FOLDER}/${form}.form`, settings);
const reports = async (form: string, settings = {}) => (await run(form, settings)).reports;

testValues("brinkman-darcy-forchheimer");

// The values include the relaxed iteration's solution on the same mesh.
study("plain Picard is reported as not converging at Re = 500", async () => {
  const settings = { N: 32, Re: 500, relax: 1, ratio: 0, limit: 400 };
  await expect(run("example-1", settings)).rejects.toThrow("did not hold within 400 passes");
});

study("both iterations converge at first order at Re = 10", async () => {
  for (const relax of [1, 0.5]) {
    const coarse = await reports("example-1", { N: 16, Re: 10, relax });
    const fine = await reports("example-1", { N: 32, Re: 10, relax });
    for (const name of ["e_u_H1", "e_p_L2", "eta_D"]) {
      expect(observedOrder(coarse[name], fine[name]), name).toBeGreaterThan(1);
    }
  }
});

study("refinement gathers on the vortex, and beats uniform meshes", async () => {
  const file = `${FOLDER}/example-1-adaptive.form`;
  const source = `${readFileSync(file, "utf8")}
report central = total(1, cells(norm([x, y] - [1/2, 1/2]) < 0.35))/total(1)
`;
  const form = compileForm(source, { file });
  const { history, reports } = (await runForm(form, {}, { out: "out/test" })).summary();
  const affordable = history.filter(({ unknowns }) => unknowns <= 10_000);
  expect(affordable.at(-1)?.err).toBeLessThan(0.4);
  for (const { EI } of history) {
    expect(EI).toBeGreaterThan(0.2);
    expect(EI).toBeLessThan(0.6);
  }
  // The disc covers 38% of the square.
  expect(reports.central).toBeGreaterThan(0.75);
});

study("the packed bed is balanced within ten steps, with an indicator of first order", async () => {
  for (const Re of [100, 500, 1000, 2000]) {
    expect((await reports("example-2", { N: 16, Re })).steps).toBeLessThanOrEqual(10);
  }
  const coarse = await reports("example-2", { N: 16 });
  const fine = await reports("example-2", { N: 32 });
  expect(observedOrder(coarse.E_total, fine.E_total)).toBeCloseTo(1, 1);
});

study("adaptivity lowers the packed bed's indicator in the long run", async () => {
  const { history, reports } = await run("example-2-adaptive");
  expect(reports.E_total).toBeLessThan(history[0].E_total / 2);
});
