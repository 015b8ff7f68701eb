import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { compileForm, runForm } from "../../compiler/pipeline.ts";
import { runFile } from "../support/forms.ts";
import { study, testValues } from "./support.ts";

const FOLDER = "forms/darcy-forchheimer-transport";
const reports = async (form: string, settings = {}) =>
  (await runFile(`${FOLDER}/${form}.form`, settings)).reports;

/** Runs an adaptive form, and reports the share of its last mesh's cells that meet `condition`. */
async function adaptWithShare(name: string, condition: string) {
  const file = `${FOLDER}/${name}.form`;
  const source = `${readFileSync(file, "utf8")}
report share = total(1, cells(${condition}))/total(1)
`;
  return (await runForm(compileForm(source, { file }), {}, { out: "out/test" })).summary();
}

testValues("darcy-forchheimer-transport");

study("the vortex converges at the proved orders or better", async () => {
  const coarse = await reports("example-1", { N: 20, ratio: 0 });
  const fine = await reports("example-1", { N: 30, ratio: 0 });
  const order = (name: string) => Math.log(coarse[name] / fine[name]) / Math.log(30 / 20);
  expect(order("Err2")).toBeGreaterThan(1.8);
  expect(order("e_u_L3")).toBeGreaterThan(2 / 3);
  expect(order("e_C_H1")).toBeCloseTo(1, 1);
  expect(order("eta_D")).toBeCloseTo(1, 1);
});

study("refinement gathers on the vortex, and its indicator beats a uniform mesh's", async () => {
  const uniform = await reports("example-1", { N: 30 });
  const adapted = await adaptWithShare("example-1-adaptive", "norm([x, y] - [1/2, 1/2]) < 0.3");
  const indicators = adapted.history.map(({ eta_D }) => eta_D);
  expect(indicators).toEqual(indicators.toSorted((a, b) => b - a));
  const comparable = adapted.history.findLast(({ TDOF }) => TDOF <= uniform.TDOF);
  expect(comparable?.eta_D).toBeLessThan(0.7 * uniform.eta_D);
  // The disc covers 28% of the square.
  expect(adapted.reports.share).toBeGreaterThan(0.75);
});

study("in the cavity the three indicators are alike, and linearisation is far below", async () => {
  for (const N of [10, 20, 30]) {
    const { steps, eta_L1, eta_L2, eta_D1, eta_D2, eta_D3, eta_D } = await reports("example-2", {
      N,
    });
    expect([5, 6]).toContain(steps);
    expect(Math.max(eta_D1, eta_D2, eta_D3)).toBeLessThan(6 * Math.min(eta_D1, eta_D2, eta_D3));
    expect(eta_L2).toBeLessThan(eta_L1);
    expect(eta_L1).toBeLessThan(eta_D / 100);
  }
});

study("refinement gathers under the cavity's lid, and beats uniform meshes", async () => {
  const { history, reports } = await adaptWithShare("example-2-adaptive", "y > 0.8");
  expect(history.findLast(({ TDOF }) => TDOF <= 15_000)?.E_tot2).toBeLessThan(0.12);
  const [underLid, elsewhere] = [reports.share / 0.2, (1 - reports.share) / 0.8];
  expect(underLid).toBeGreaterThan(2 * elsewhere);
});
