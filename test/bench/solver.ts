/** Times the direct solver on model matrices: `npx tsx test/bench/solver.ts [THREADS]`. */
import { availableParallelism } from "node:os";
import { createDirectSolver } from "../../runtime/linalg/direct/index.ts";
import { diffusion, flow, heap, randomVector, type System } from "../linalg/direct/systems.ts";

const CASES: Record<string, () => System> = {
  "Poisson, 2D": () => diffusion(500),
  "Poisson, 3D": () => diffusion(48, { dimension: 3 }),
  "Stokes, 2D": () => flow(250),
  "Oseen, 2D": () => flow(200, { wind: 2 }),
  "Darcy, 2D": () => flow(250, { viscosity: 0, drag: () => 1 }),
};

function timed<Result>(work: () => Result): [Result, number] {
  const start = performance.now();
  const result = work();
  return [result, (performance.now() - start) / 1000];
}

function measure({ matrix, hints }: System, threads: number) {
  const rightSide = randomVector(matrix.rowCount);
  const [solver, analysis] = timed(() => createDirectSolver(matrix, hints, { heap, threads }));
  solver.update(matrix.values);
  const [{ residual }, first] = timed(() => solver.solve(rightSide));
  const [, again] = timed(() => solver.solve(rightSide));
  const { factorEntries, flops } = solver.statistics;
  solver.release();
  const rounded = (value: number) => Number(value.toPrecision(3));
  return {
    unknowns: matrix.rowCount,
    "factor entries": factorEntries,
    "analyse (s)": rounded(analysis),
    "factorise (s)": rounded(first - again),
    "solve (s)": rounded(again),
    "GFlop/s": rounded(flops / 1e9 / (first - again)),
    residual: rounded(residual),
  };
}

const threads = Number(process.argv[2] ?? availableParallelism());
// Run from source, the kernels are assembled on first use, which a built product has done already.
measure(diffusion(400), threads);
const rows = Object.entries(CASES).map(([name, build]) => [name, measure(build(), threads)]);
console.table(Object.fromEntries(rows));
