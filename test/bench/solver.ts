/** One factorisation of each form's last Jacobian on one core, beside MUMPS's of the peer's. */
import { readFileSync } from "node:fs";
import { printTable } from "../../compiler/cli/table.ts";
import { compileForm, runForm } from "../../compiler/pipeline.ts";
import { createDirectSolver } from "../../runtime/linalg/direct/index.ts";
import { createSystemSolver } from "../../runtime/linalg/index.ts";
import { randomVector } from "../../runtime/linalg/vector.ts";
import { Heap } from "../../runtime/platform/heap.ts";
import { runPeer, SIZES } from "./processes.ts";

/** MUMPS's numbers for AMF, Scotch, PORD and its own choice. */
const MUMPS_ORDERINGS = [2, 3, 4, 7];

function secondsFor(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

async function ourFactorisation(name: string) {
  const [file, N] = [`forms/${name}.form`, SIZES[name]];
  const form = compileForm(readFileSync(file, "utf8"), { file });
  const { workspace } = await runForm(form, N === undefined ? {} : { N }, { out: "out/bench" });
  const system = workspace.system(form.checked.problems[0].problem);
  const matrix = system.jacobian();
  const resources = { heap: new Heap(), threads: 1 };
  const [rightSide, fixed] = [randomVector(matrix.rowCount, 1), new Float64Array(matrix.rowCount)];
  const trials = [1, 2, 3].map(() => {
    let statistics = { factorEntries: 0, flops: 0 };
    const solver = createSystemSolver(matrix, system.structure(), {
      ...resources,
      method: "direct",
      external(pattern, hints) {
        const direct = createDirectSolver(pattern, hints, resources);
        statistics = direct.statistics;
        return direct;
      },
    });
    solver.update(matrix.values);
    // The first solve factorises, and the second only substitutes and refines.
    const [first, second] = [1, 2].map(() => secondsFor(() => solver.solve(rightSide, fixed)));
    solver.release();
    return { entries: statistics.factorEntries, flops: statistics.flops, seconds: first - second };
  });
  return trials.sort((a, b) => a.seconds - b.seconds)[0];
}

function figures({ entries, flops, seconds }: Record<string, number>): string[] {
  return [entries / 1e6, flops / 1e9, seconds, flops / 1e9 / seconds].map((one) =>
    one.toPrecision(3),
  );
}

export async function benchSolver(names: string[], withPeer: boolean) {
  const rows: string[][] = [];
  let peak = 0;
  for (const name of names) {
    rows.push([name, "weakform", ...figures(await ourFactorisation(name))]);
    if (!withPeer) continue;
    const orderings = MUMPS_ORDERINGS.map((ordering) => {
      const environment = { MEASURE_MUMPS: "1", PETSC_OPTIONS: `-mat_mumps_icntl_7 ${ordering}` };
      return runPeer(name, SIZES[name], environment).factorisation;
    });
    const [best] = orderings.sort((a, b) => a.seconds - b.seconds);
    peak = Math.max(peak, best.peak);
    rows.push(["", "MUMPS", ...figures(best)]);
  }
  const headings = ["form", "solver", "million entries", "GFlop", "seconds", "GFlop/s"];
  console.log(printTable({ headings, rows }));
  if (withPeer) console.log(`OpenBLAS multiplies matrices at ${(peak / 1e9).toFixed(0)} GFlop/s`);
}
