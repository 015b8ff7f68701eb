/** Time and memory of large runs, and the time to compile. */
import { readdirSync, readFileSync } from "node:fs";
import { printTable } from "../../compiler/cli/table.ts";
import { type Measured, runOurs, runPeer, runTimed, SIZES, WITH_PEAK } from "./processes.ts";

const FORMS = "test/bench/forms";

function figuresOf({ unknowns, wall, peak, reports }: Measured): (number | string)[] {
  return [unknowns, wall.toFixed(1), peak.toFixed(0), reports.u_L2?.toExponential(3) ?? ""];
}

/** Each form at the race's size, and with ten times the cells. */
export function benchScale(names: string[]) {
  const rows = names.flatMap((name) => {
    const size = SIZES[name];
    if (size === undefined) return [];
    const isCube = name === "stokes-3d";
    const form = isCube ? `${FORMS}/stokes-krylov.form` : name;
    return [size, Math.round(size * 10 ** (1 / (isCube ? 3 : 2)))].map((N) => {
      const { cells, seconds, counts, peak } = runOurs(form, N, ["--threads", "1"], WITH_PEAK);
      const { mesh, setup, jacobian, residual, report } = seconds;
      const phases = [mesh, setup, jacobian / counts.jacobian, residual / counts.residual, report];
      const each = [...phases.map((time) => 1e6 * time), 1024 * peak].map((one) => one / cells);
      return [name, cells, ...each.map((one) => one.toFixed(2))];
    });
  });
  console.log("For each cell: microseconds, and kB with the solver's included");
  const headings = ["form", "cells", "mesh", "set-up", "Jacobian", "residual", "reports", "memory"];
  console.log(printTable({ headings, rows }));
}

export function benchLarge() {
  const cases: [string, number[]][] = [
    ["forms/stokes.form", [128, 256, 340]],
    [`${FORMS}/poisson-cube.form`, [16, 48, 126]],
    [`${FORMS}/stokes-krylov.form`, [4, 8, 16, 32]],
  ];
  const rows = cases.flatMap(([form, sizes]) =>
    sizes.map((N) => {
      const run = runOurs(form, N, [], WITH_PEAK);
      return [form, N, ...figuresOf(run), run.solves[0].linearIterations];
    }),
  );
  console.log(
    printTable({ headings: ["form", "N", "unknowns", "seconds", "MB", "u_L2", "steps"], rows }),
  );
}

/** The whole process of `weakform check`, which parses, differentiates and lowers every kernel. */
export function benchCompile() {
  const methods = readdirSync("forms", { withFileTypes: true }).filter(
    (entry) => entry.isDirectory() && entry.name !== "meshes",
  );
  const groups = methods.map(({ name }) =>
    readdirSync(`forms/${name}`)
      .filter((file) => file.endsWith(".form"))
      .map((file) => `forms/${name}/${file}`),
  );
  const rows = [...groups, [`${FORMS}/hyperelasticity.form`]].map((files) => {
    const times = files.map((file) => Math.min(...[1, 2].map(() => runTimed(["check", file]))));
    const slowest = Math.max(...times);
    return [files[times.indexOf(slowest)], slowest.toFixed(2)];
  });
  console.log(printTable({ headings: ["slowest form of each method", "seconds"], rows }));
}

/** The manual's command, on one rank and on two. */
export function benchPetsc(withPeer: boolean) {
  const manual = readFileSync("docs/parallel.md", "utf8");
  const [, size, written] = /N=(\d+) .*?--petsc-options "([^"]+)"/.exec(manual) ?? [];
  const options = written.replaceAll("\\\n", "");
  const rows = [1, 2].flatMap((ranks) => {
    const flags = ["--processes", String(ranks), "--threads", "1", "--petsc-options", options];
    const runs = {
      weakform: runOurs("stokes-3d", Number(size), flags, WITH_PEAK),
      ...(withPeer && { DOLFINx: runPeer("stokes-3d", Number(size), {}, ranks, options) }),
    };
    return Object.entries(runs).map(([name, run]) => [
      name,
      ranks,
      ...figuresOf(run),
      run.seconds.solve.toFixed(1),
      run.counts.krylov ?? run.solves[0].linearIterations,
    ]);
  });
  const headings = ["", "ranks", "unknowns", "seconds", "MB a rank", "u_L2", "solving", "steps"];
  console.log(printTable({ headings, rows }));
}
