/** Runs weakform and the peer as processes, for the benchmark. */
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

export interface Measured {
  /** The whole process, in seconds. */
  wall: number;
  unknowns: number;
  reports: Record<string, number>;
  seconds: Record<string, number>;
  counts: Record<string, number>;
  /** The most memory that any one process held, in MB. */
  peak: number;
  cells: number;
  solves: { linearIterations: number }[];
  /** From the peer alone. */
  factorisation: { entries: number; flops: number; seconds: number; peak: number };
}

/** The starter forms that peer.py has too, each with its N. */
export const SIZES: Record<string, number | undefined> = {
  stokes: 128,
  forchheimer: 96,
  cylinder: undefined,
  "stokes-3d": 12,
  darcy: 192,
  "interior-penalty": 96,
};

type Environment = Record<string, string>;

const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
const BINARY: string = JSON.parse(readFileSync("package.json", "utf8")).bin.weakform;
/** Keeps Open MPI on this machine. */
const LOCAL_MPI = {
  OMPI_MCA_pml: "ob1",
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_oob_tcp_if_include: "lo",
  OMPI_MCA_ess_singleton_isolated: "1",
  HWLOC_COMPONENTS: "-gl",
};
// These would pin OpenBLAS to slower kernels than it picks for itself.
const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...INHERITED } = process.env;

function measure([command, ...args]: string[], environment: Environment): Measured {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, {
    env: { ...INHERITED, ...environment },
  });
  const wall = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${stderr}`);
  const peaks = [...stderr.toString().matchAll(/^peak (\d+)$/gm)].map(
    ([, kB]) => Number(kB) / 1024,
  );
  const text = stdout.toString();
  // The peer's form compiler may log before the result.
  return { wall, peak: Math.max(...peaks), ...JSON.parse(text.slice(text.indexOf("{"))).runs[0] };
}

/** Makes each of our processes print its peak memory, as the peer's do. */
export const WITH_PEAK = { NODE_OPTIONS: "--require ./test/bench/peak.cjs" };

export function runOurs(
  name: string,
  size: number | undefined,
  flags: string[] = [],
  environment: Environment = {},
): Measured {
  const settings = size === undefined ? [] : ["--set", `N=${size}`];
  const form = [
    name.endsWith(".form") ? name : `forms/${name}.form`,
    "--json",
    "--out",
    "out/bench",
  ];
  return measure([process.execPath, BINARY, "run", ...form, ...settings, ...flags], environment);
}

/** The seconds that a command of ours takes. */
export function runTimed(args: string[]): number {
  const start = performance.now();
  execFileSync(process.execPath, [BINARY, ...args]);
  return (performance.now() - start) / 1000;
}

export function runPeer(
  name: string,
  size: number | undefined,
  environment: Environment = {},
  ranks = 1,
  options = "",
): Measured {
  const root = process.getuid?.() === 0 ? ["--allow-run-as-root"] : [];
  const launcher = ranks > 1 ? ["mpiexec", ...root, "--oversubscribe", "-n", String(ranks)] : [];
  const script = [
    PYTHON,
    "-B",
    "test/bench/peer.py",
    name,
    ...(size === undefined ? [] : [String(size), options]),
  ];
  return measure([...launcher, ...script], {
    ...LOCAL_MPI,
    OPENBLAS_NUM_THREADS: "1",
    OMP_NUM_THREADS: "1",
    ...environment,
  });
}

/** The version of DOLFINx, if one is installed. */
export function peerVersion(): string | undefined {
  const probe = "import dolfinx, meshio; print(dolfinx.__version__)";
  const { status, stdout } = spawnSync(PYTHON, ["-c", probe], {
    env: { ...INHERITED, ...LOCAL_MPI },
  });
  return status === 0 ? stdout.toString().trim() : undefined;
}
