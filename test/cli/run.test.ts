import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const folder = mkdtempSync(join(tmpdir(), "weakform-"));
afterAll(() => rmSync(folder, { recursive: true }));

function weakform(...args: string[]) {
  return spawnSync(process.execPath, [resolve(manifest.bin.weakform), ...args], {
    cwd: folder,
    encoding: "utf8",
  });
}

function written(name: string, content: string | Buffer) {
  writeFileSync(join(folder, name), content);
  return name;
}

const STOKES = resolve("forms/stokes.form");

test("--version and --help", () => {
  expect(weakform("--version")).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  expect(weakform("--help").stdout).toContain("explain");
});

test("run --json describes the run", () => {
  const { status, stdout, stderr } = weakform(
    "run",
    STOKES,
    "--set",
    "N=16",
    "--threads",
    "2",
    "--json",
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const [run] = JSON.parse(stdout).runs;
  expect(run).toMatchObject({
    params: { N: 16, nu: 1 },
    cells: 512,
    unknowns: 2 * 33 ** 2 + 17 ** 2,
    backend: "wasm",
    threads: 2,
    history: [],
    solves: [{ unknowns: 2467, iterations: 1 }],
    counts: { jacobian: 1, residual: 1 },
  });
  const phases = ["compile", "mesh", "setup", "jacobian", "residual", "solve", "report", "total"];
  expect(Object.keys(run.seconds)).toEqual(phases);
});

test("a sweep over the mesh size prints orders, and recompiles for a degree", () => {
  const { stdout } = weakform(
    "run",
    resolve("forms/interior-penalty.form"),
    "--set",
    "k=1,2",
    "--set",
    "N=8,16",
  );
  const [headings, ...rows] = stdout
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/));
  expect(headings).toEqual(["k", "N", "unknowns", "u_L2", "order", "u_H1", "order"]);
  expect(
    [rows[1][4], rows[1][6], rows[3][4], rows[3][6]].map((order) => Math.round(Number(order))),
  ).toEqual([2, 1, 3, 2]);
});

test("a loop writes its history as CSV, and its steps as a series", () => {
  const form = resolve("forms/heat.form");
  expect(
    weakform("run", form, "--set", "N=2", "--set", "dt=1/4", "--csv", "h.csv", "--out", "heat")
      .status,
  ).toBe(0);
  expect(readFileSync(join(folder, "h.csv"), "utf8")).toMatch(
    /^t,energy,centre\n0\.25,[\d.]+,[\d.]+\n0\.5,[\d.]+,[\d.]+\n$/,
  );
  expect(readdirSync(join(folder, "heat"))).toEqual(["heat.pvd", "heat_0000.vtu", "heat_0001.vtu"]);
});

test("explain shows the derived Jacobian in the author's notation", () => {
  expect(weakform("explain", resolve("forms/cylinder.form")).stdout).toContain(
    "(nu*inner(grad(δu), grad(v)) + inner(grad(δu)*u + grad(u)*δu, v) - δp*div(v))*dx",
  );
});

test("a form gives the same result however it was saved or pasted", () => {
  const plain =
    'param μ = 2\nmesh = unit_interval(2)\nif μ > 0:\n    report a = integral((x - μ)*ds("right"))\n';
  const pasted = plain
    .replace(" - ", "\u00a0\u2212\u00a0")
    .replace('"right"', "“right”")
    .replace("    ", "\t");
  const files = [
    written("marked.form", `\ufeff${pasted.replaceAll("\n", "\r\n")}`),
    written("wide.form", Buffer.from(`\ufeff${pasted}`, "utf16le")),
    written("latin.form", Buffer.from(plain.replaceAll("μ", "é"), "latin1")),
  ];
  for (const file of files)
    expect(JSON.parse(weakform("run", file, "--json").stdout).runs[0].reports).toEqual({ a: -1 });
});

test("a bad form is shown with a caret, and exits with 2", () => {
  const file = written("bad.form", "mesh = unit_square(2)\nf = grad(x) + y\n");
  const expected = [
    "bad.form:2:13: error: cannot add `grad(x)` (vector of 2) to `y` (scalar): the shapes must be equal",
    "    f = grad(x) + y",
    "                ^",
    "",
  ].join("\n");
  for (const command of ["run", "check"])
    expect(weakform(command, file)).toMatchObject({ status: 2, stdout: "", stderr: expected });
});

test.each([
  [["run", "missing.form"], "there is no such file"],
  [["run", STOKES, "--set", "n=4"], "did you mean `N`?"],
  [["run", STOKES, "--set", "N"], "NAME=VALUE"],
  [["run", STOKES, "--set", "N=many"], "needs a finite number"],
  [["run", STOKES, "--set", "N=0"], "1 or more"],
  [["run", STOKES, "--threads", "0"], "--threads needs a whole number"],
  [["run", STOKES, "--backend", "c"], "wasm, ts"],
  [["solve", STOKES], "unknown command"],
])("%j exits with 2", (args, message) => {
  const { status, stdout, stderr } = weakform(...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(message);
});

test("a singular problem exits with 1, and gives no numbers and no file", () => {
  const source = `${readFileSync(STOKES, "utf8").replace("    mean(p) == 0\n", "")}save p to "p.vtu"\n`;
  const { status, stdout, stderr } = weakform("run", written("free.form", source), "--out", "free");
  expect({ status, stdout }).toEqual({ status: 1, stdout: "" });
  expect(stderr).toMatch(/^free.form:\d+:1: error: the matrix is singular: .*mean\(p\) == 0/);
  expect(existsSync(join(folder, "free"))).toBe(false);
});

test.each(["", "param k = 1\nassert k > 0\n"])("run refuses a file of definitions: %j", (text) => {
  const { status, stdout, stderr } = weakform("run", written("scheme.form", text));
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain("scheme.form holds nothing to run");
});

test("build refuses a file of definitions, and writes no module", () => {
  const scheme = written("scheme.form", "param k = 1\nassert k > 0\n");
  const { status, stderr } = weakform("build", scheme, "--out", "schemes");
  expect(status).toBe(2);
  expect(stderr).toContain("scheme.form holds nothing to run");
  expect(existsSync(join(folder, "schemes", "scheme.ts"))).toBe(false);
});
