import { existsSync, mkdirSync, readFileSync, unwatchFile, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { build } from "../../../compiler/cli/commands/build.ts";
import { init } from "../../../compiler/cli/commands/init.ts";
import { runFile } from "../../support/forms.ts";
import { scratchFolder } from "../../support/modules.ts";

const folder = scratchFolder();
const out = join(folder, "generated");
let errors = "";

beforeEach(() => {
  errors = "";
  vi.spyOn(process.stdout, "write").mockReturnValue(true);
  vi.spyOn(process.stderr, "write").mockImplementation((text) => {
    errors += text;
    return true;
  });
});

afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

function write(name: string, report: string, opening = "") {
  const path = join(folder, name);
  writeFileSync(path, `${opening}mesh = unit_square(1)\nreport a = ${report}\n`);
  return path;
}

function built(name: string) {
  return readFileSync(join(out, name), "utf8");
}

test("--check writes nothing, and fails while a module is missing or stale", () => {
  const form = write("checked.form", "1");
  build([form], { out, check: true });
  expect([process.exitCode, existsSync(join(out, "checked.ts"))]).toEqual([1, false]);
  process.exitCode = undefined;
  build([form], { out });
  build([form], { out, check: true });
  expect(process.exitCode).toBeUndefined();
  build([write("checked.form", "2")], { out, check: true });
  expect(process.exitCode).toBe(1);
  expect(errors).toContain("checked.ts is stale");
});

test("a build in which one form fails changes no module", () => {
  build([write("one.form", "1"), write("two.form", "2")], { out });
  const before = [built("one.ts"), built("two.ts")];
  build([write("one.form", "3"), write("two.form", "missing")], { out });
  expect(process.exitCode).toBe(2);
  expect(errors).toContain("two.form:2:12: error");
  expect([built("one.ts"), built("two.ts")]).toEqual(before);
});

test("a build replaces neither another file nor one of its own modules", () => {
  mkdirSync(out, { recursive: true });
  writeFileSync(join(out, "mine.ts"), "export const mine = 1;");
  build([write("mine.form", "1")], { out });
  expect([process.exitCode, built("mine.ts")]).toEqual([2, "export const mine = 1;"]);
  expect(() => build(["a/flow.form", "b/flow.form"], { out })).toThrow("would both become");
});

test("--watch follows an import, through a mistake and its repair", async () => {
  const data = join(folder, "data.form");
  writeFileSync(data, "value = 111");
  const form = write("watched.form", "value", 'from "data.form" import value\n');
  const soon = { timeout: 20_000 };
  try {
    build([form], { out, watch: true });
    // The first look at the files is taken in the background.
    await new Promise((resume) => setTimeout(resume, 100));
    writeFileSync(data, "value = (");
    await vi.waitFor(() => expect(errors).toContain("data.form:1"), soon);
    expect(built("watched.ts")).toContain("111");
    writeFileSync(data, "value = 22222");
    await vi.waitFor(() => expect(built("watched.ts")).toContain("22222"), soon);
  } finally {
    for (const path of [form, data]) unwatchFile(path);
  }
});

test("init writes a form that converges at third order, and never replaces one", async () => {
  const file = join(folder, "first.form");
  init(join(folder, "first"));
  const [coarse, fine] = [await runFile(file, { N: 4 }), await runFile(file, { N: 8 })];
  expect(Math.log2(coarse.reports.u_L2 / fine.reports.u_L2)).toBeCloseTo(3, 1);
  expect(() => init(file)).toThrow("exists already");
});
