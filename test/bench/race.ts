/** Times assembly, whole runs and a first run beside DOLFINx. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { printTable } from "../../compiler/cli/table.ts";
import { type Measured, runOurs, runPeer, SIZES } from "./processes.ts";

const MINIMUM_FILL = { PETSC_OPTIONS: "-mat_mumps_icntl_7 2" };

const repeated = (run: () => Measured) => [run(), run()];
const best = (runs: Measured[], figure: (run: Measured) => number) => Math.min(...runs.map(figure));
const perAssembly = (phase: string) => (run: Measured) =>
  (1000 * run.seconds[phase]) / run.counts[phase];

function requireAgreement(name: string, ours: Measured, theirs: Measured) {
  const shared = Object.keys(theirs.reports).filter((report) => report in ours.reports);
  const differs = shared.some(
    (report) => Math.abs(ours.reports[report] / theirs.reports[report] - 1) > 0.01,
  );
  if (differs || ours.unknowns !== theirs.unknowns) throw new Error(`the two disagree on ${name}`);
}

/** Our figure and the peer's: for a Jacobian, a residual, and the whole process. */
function race(name: string): { unknowns: number; pairs: number[][] } {
  const size = SIZES[name];
  const theirs = repeated(() => runPeer(name, size));
  const ours = repeated(() => runOurs(name, size, ["--threads", "1"]));
  requireAgreement(name, ours[0], theirs[0]);
  const assembly = ["jacobian", "residual"].map((phase) =>
    [ours, theirs].map((runs) => best(runs, perAssembly(phase))),
  );
  const configurations = [
    ...theirs,
    runPeer(name, size, { OPENBLAS_NUM_THREADS: "2" }),
    runPeer(name, size, MINIMUM_FILL),
    runPeer(name, size, MINIMUM_FILL, 2),
  ];
  const whole = [repeated(() => runOurs(name, size, ["--threads", "2"])), configurations];
  return {
    unknowns: ours[0].unknowns,
    pairs: [...assembly, whole.map((runs) => best(runs, (run) => run.wall))],
  };
}

function firstRun(): string {
  const caches = mkdtempSync(join(tmpdir(), "weakform-"));
  const theirs = repeated(() =>
    runPeer("forchheimer", 16, { XDG_CACHE_HOME: mkdtempSync(join(caches, "empty-")) }),
  );
  rmSync(caches, { recursive: true });
  const [mine, peer] = [repeated(() => runOurs("forchheimer", 16)), theirs].map((runs) =>
    best(runs, (run) => run.wall),
  );
  return `First run of a small form: ${mine.toFixed(2)} s against ${peer.toFixed(2)} s, ${(peer / mine).toFixed(1)}x`;
}

export function benchRace(names: string[]) {
  const results = names.map(race);
  const rows = results.map(({ unknowns, pairs }, index) => [
    names[index],
    unknowns,
    ...pairs.flatMap(([mine, peer]) => [
      mine.toPrecision(3),
      peer.toPrecision(3),
      `${(peer / mine).toFixed(1)}x`,
    ]),
  ]);
  const means = [0, 1, 2].flatMap((figure) => {
    const product = results.reduce(
      (all, { pairs }) => (all * pairs[figure][1]) / pairs[figure][0],
      1,
    );
    return ["", "", `${(product ** (1 / results.length)).toFixed(1)}x`];
  });
  const headings = [
    "form",
    "unknowns",
    ...["Jacobian ms", "residual ms", "process s"].flatMap((title) => [title, "peer", "ratio"]),
  ];
  console.log(printTable({ headings, rows: [...rows, ["geometric mean", "", ...means]] }));
  console.log(firstRun());
}
