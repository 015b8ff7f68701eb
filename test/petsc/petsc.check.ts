/** `npm run test:petsc`. It needs Debian's libpetsc-real3.18 and openmpi-bin, and a build. */
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { readMesh } from "../../runtime/io/read-mesh.ts";
import { ONE_MACHINE } from "../../runtime/platform/node-petsc/index.ts";

const BINARY = resolve(JSON.parse(readFileSync("package.json", "utf8")).bin.weakform);
const folder = mkdtempSync(join(tmpdir(), "weakform-"));
afterAll(() => rmSync(folder, { recursive: true }));

function run(args: string[], env = {}) {
  const options = { encoding: "utf8", env: { ...process.env, ...env } } as const;
  return spawnSync(process.execPath, [BINARY, "run", "--out", folder, ...args], options);
}

function resultOf(args: string[]) {
  const { status, stdout, stderr } = run([...args, "--json"]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout).runs[0];
}

function expectSameReports(
  found: Record<string, number>,
  expected: Record<string, number>,
  rtol = 1e-7,
) {
  expect(Object.keys(found)).toEqual(Object.keys(expected));
  for (const [name, value] of Object.entries(expected)) {
    expect(Math.abs(found[name] - value), name).toBeLessThan(1e-11 + rtol * Math.abs(value));
  }
}

describe.each([
  ["stokes", "N=8"],
  ["forchheimer", "N=8"],
  ["cylinder", "nu=0.001"],
  ["stokes-3d", "N=3"],
  ["darcy", "N=8"],
  ["interior-penalty", "N=6"],
  ["coupled", "k=2"],
  ["heat", "N=4"],
  ["adaptive", "budget=1"],
  ["weak-galerkin", "N=6"],
])("%s", (name, setting) => {
  test("gives the embedded solver's reports on one, two and three ranks", () => {
    const form = [`forms/${name}.form`, "--set", setting];
    const { reports } = resultOf(form);
    for (const ranks of ["1", "2", "3"]) {
      expectSameReports(
        resultOf([...form, "--solver", "petsc", "--processes", ranks]).reports,
        reports,
      );
    }
  });
});

test("the command in the manual splits the fields and uses multigrid", () => {
  const options =
    /--petsc-options "([^"]+)"/.exec(readFileSync("docs/parallel.md", "utf8"))?.[1] ?? "";
  const form = ["forms/stokes-3d.form", "--set", "N=6"];
  const split = resultOf([
    ...form,
    "--processes",
    "2",
    "--petsc-options",
    options.replaceAll("\\\n", ""),
  ]);
  expectSameReports(split.reports, resultOf(form).reports, 1e-4);
});

test.each([
  ["-log_view", "MatLUFactorNum"],
  ["-memory_view", "process memory"],
  ["-options_left", "PETSc Option Table"],
  ["-ksp_converged_reason", "CONVERGED_ITS"],
])("%s prints to standard error, and leaves the JSON whole", (option, printed) => {
  const form = ["forms/stokes.form", "--set", "N=4", "--processes", "2", "--json"];
  const { status, stdout, stderr } = run([...form, "--petsc-options", option]);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).runs[0].unknowns).toBe(2 * 9 ** 2 + 5 ** 2);
  expect(stderr).toContain(printed);
  expect(stderr).not.toContain("warning:");
});

test("PETSC_OPTIONS wins over the defaults, and the flag over both", () => {
  const env = { PETSC_OPTIONS: "-pc_type none -ksp_max_it 3" };
  const form = ["forms/stokes.form", "--set", "N=4", "--solver", "petsc"];
  expect(run(form, env).stderr).toContain("after 3 iterations");
  expect(run([...form, "--petsc-options", "-ksp_max_it 5"], env).stderr).toContain("after 5 it");
});

test("the same command works under a launcher of the user's own", () => {
  const root = process.getuid?.() === 0 ? ["--allow-run-as-root"] : [];
  const form = ["forms/stokes.form", "--set", "N=4"];
  const command = [process.execPath, BINARY, "run", ...form, "--processes", "2", "--json"];
  const env = { ...process.env, ...ONE_MACHINE };
  const output = execFileSync("mpiexec", [...root, "--oversubscribe", "-n", "2", ...command], {
    env,
  });
  expectSameReports(JSON.parse(output.toString()).runs[0].reports, resultOf(form).reports);
});

test("save writes one piece for each rank, which together hold every cell once", () => {
  const out = join(folder, "pieces");
  const { cells } = resultOf(["forms/cylinder.form", "--processes", "2", "--out", out]);
  const pieces = [...readFileSync(join(out, "cylinder.pvtu"), "utf8").matchAll(/Source="(.*?)"/g)];
  const counts = pieces.map(([, piece]) => readMesh(join(out, piece)).cellCount);
  expect(counts[0] + counts[1]).toBe(cells);
  expect(Math.max(...counts)).toBeLessThan(0.55 * cells);
});

test.each([
  ["a spectrum", ["forms/taylor-hood-fortin/inf-sup-2d.form"], {}, 2, "does not run on PETSc"],
  [
    "a missing PETSc",
    ["forms/stokes.form"],
    { WEAKFORM_PETSC: "libnone.so" },
    2,
    "apt-get install",
  ],
  [
    "an unknown method",
    ["forms/stokes.form", "--petsc-options", "-pc_type `id`"],
    {},
    1,
    "type `id`",
  ],
  [
    "a missing file of options",
    ["forms/stokes.form", "--petsc-options", "-options_file none.txt"],
    {},
    1,
    "Unable to open options file none.txt",
  ],
  [
    "no convergence",
    ["forms/stokes.form", "--petsc-options", "-pc_type none -ksp_max_it 3"],
    {},
    1,
    "DIVERGED_ITS",
  ],
])("%s ends the run with one message", (_, args, env, code, message) => {
  const { status, stdout, stderr } = run([...args, "--processes", "2"], env);
  expect({ status, stdout }).toEqual({ status: code, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr.match(/error:/g)).toHaveLength(1);
});

test("a forgotten pressure mean gives no numbers", () => {
  const form = join(folder, "free.form");
  writeFileSync(form, readFileSync("forms/stokes.form", "utf8").replace("    mean(p) == 0\n", ""));
  for (const ranks of ["1", "2"]) {
    const { status, stderr } = run([form, "--processes", ranks]);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining("singular") });
  }
});

function childrenOf(pid: number | undefined) {
  const listed = spawnSync("pgrep", ["-P", String(pid)], { encoding: "utf8" }).stdout;
  return listed.split("\n").filter(Boolean).map(Number);
}

test.each([
  ["a killed rank", 1, "one of the 2 processes died"],
  ["Ctrl-C", 130, "interrupted"],
])("%s ends all the ranks, and leaves whole files", async (cause, code, message) => {
  const out = mkdtempSync(join(folder, "series-"));
  const args = ["run", "forms/heat.form", "--set", "dt=1e-5", "--processes", "2", "--out", out];
  const parent = spawn(process.execPath, [BINARY, ...args]);
  let stderr = "";
  parent.stderr.on("data", (text) => {
    stderr += text;
  });
  await vi.waitUntil(() => existsSync(join(out, "heat.pvd")), { timeout: 60_000 });
  const ranks = childrenOf(childrenOf(parent.pid)[0]);
  expect(ranks).toHaveLength(2);
  if (cause === "Ctrl-C") parent.kill("SIGINT");
  else process.kill(ranks[1], "SIGKILL");
  expect(await once(parent, "close")).toEqual([code, null]);
  expect(stderr).toContain(message);
  const isRunning = (pid: number) =>
    /^[^Z]/.test(spawnSync("ps", ["-o", "stat=", "-p", String(pid)]).stdout.toString());
  await vi.waitUntil(() => !ranks.some(isRunning), { timeout: 10_000 });
  for (const name of readdirSync(out).filter((file) => /\.(p?vtu|pvd)$/.test(file))) {
    expect(readFileSync(join(out, name), "utf8")).toMatch(/<\/VTKFile>\n$/);
  }
});
