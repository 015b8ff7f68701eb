import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { type VerifyFlags, verify } from "../../compiler/cli/commands/verify.ts";
import "../../compiler/verify/vitest.ts";
import * as poisson from "../reference/poisson.ts";
import type { Cell } from "../reference/textbook/inputs.ts";
import { scratchFolder, typeErrors } from "../support/modules.ts";

const FORM = "test/reference/forms/poisson.form";
const folder = scratchFolder();
let printed = "";

beforeEach(() => {
  printed = "";
  vi.spyOn(process.stdout, "write").mockImplementation((text) => {
    printed += text;
    return true;
  });
});

afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

function write(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

test("--json describes a mismatch, and the exit code is 1", async () => {
  const against = write("zero.mjs", "export const jacobian = () => new Float64Array(9);");
  await verify(FORM, { against, json: true, seed: "5" });
  expect(process.exitCode).toBe(1);
  const result = JSON.parse(printed);
  expect(result).toMatchObject({ file: FORM, seed: 5, passed: false });
  expect(result.reference.missing).toEqual(["residual", "boundaryResidual", "boundaryJacobian"]);
  expect(result.reference.checks[0].mismatch).toMatchObject({
    causes: [{ kind: "missing" }],
    integrals: [{ term: "kappa*dot(grad(δu), grad(v))*dx", place: { file: FORM, line: 9 } }],
    blocks: ["(v, u)"],
    entries: 7,
    worst: { row: 0, column: 0, kernel: expect.closeTo(1.7, 12), expected: 0 },
    cell: { kind: "reference" },
  });
});

test("a scaffold passes tsc whatever the form's text, and replaces no file", async () => {
  const form = write(
    "odd.form",
    `param label = "*/"
mesh = unit_square(2)
field μ in DG(1) test v
field class in RT(0)
solve μ*v*dx + jump(μ)*jump(v)*dS + dot(class, n)*v*ds("left" if label == "*/" else "top") == v*dx for μ`,
  );
  await verify(form, { scaffold: true });
  const against = join(folder, "odd.reference.ts");
  expect(readFileSync(against, "utf8")).toContain("(rows 3 to 5): DG(1), in the neighbour");
  expect(await typeErrors(folder)).toEqual([]);
  await expect(verify(form, { scaffold: true })).rejects.toThrow("exists already");
  await verify(form, { against });
  expect(printed).toContain("0 of 5 reference routines passed");
});

test.each([
  ["export const jacobain = () => [];", "did you mean `jacobian`?"],
  ["export const jacobian = 3;", "`jacobian` must be a function, not number"],
  ["export const jacobian = () => [[1, 2], [3, 4]];", "3 rows of 3 numbers, but gave 2 rows of 2"],
  ["export default { residual: async () => [] };", "but gave a promise"],
  ["export default function residual(c) { return c.valuez.u; }", "`residual` threw TypeError"],
  ["export const jacobian = (;", "not valid TypeScript"],
  ['export * from "./absent.ts";', "cannot load the reference"],
])("the reference `%s` is refused", async (text, message) => {
  await expect(verify(FORM, { against: write("refused.js", text) })).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining(message),
  });
});

test.each<[VerifyFlags, string]>([
  [{ seed: "x" }, "--seed needs a whole number"],
  [{ tolerance: "1e-3" }, "name one with --against"],
  [{ against: "test/reference/poisson.ts", tolerance: "2" }, "must lie between 0 and 1"],
  [{ scaffold: join(folder, "never.ts"), solve: "2" }, "has no solve number 2"],
])("the flags %j are refused", async (flags, message) => {
  await expect(verify(FORM, flags)).rejects.toThrow(message);
  expect(existsSync(join(folder, "never.ts"))).toBe(false);
});

test("the matcher passes, fails with the explanation, and takes a tolerance", () => {
  const jacobian = (cell: Cell) => poisson.jacobian(cell).map((row) => row.map(Math.fround));
  const halved = (cell: Cell) => poisson.residual(cell).map((entry) => entry / 2);
  expect(FORM).toVerify({ against: poisson, params: { kappa: 4 } });
  expect(FORM).not.toVerify({ against: { jacobian } });
  expect(FORM).toVerify({ against: { jacobian }, tolerance: 1e-6 });
  expect(() => expect(FORM).toVerify({ against: { residual: halved } })).toThrow(
    "the reference scales every term by 0.5",
  );
});
