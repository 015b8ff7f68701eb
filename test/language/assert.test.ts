import { expect, test } from "vitest";
import { compileForm, runForm } from "../../compiler/pipeline.ts";
import { findings, runText } from "../support/forms.ts";
import { buildModule, scratchFolder } from "../support/modules.ts";

const folder = scratchFolder();
const POSITIVE = `param a = 1
assert a > 0, "a must be positive"
mesh = unit_interval(2)
report length = integral(a*dx)
assert length < 5
`;

test("a condition on params is tested by the compiler, which then reads no further", () => {
  expect(findings('param k = 0\nassert k >= 1, "k starts at 1"\nnonsense')).toEqual([
    "2:1: k starts at 1",
  ]);
  expect(findings('assert (1 == 2, "no")')).toEqual(["1:1: no"]);
  expect(findings("assert 1 == 1\nassert = 2")).toEqual([]);
});

test("an imported file may guard its params", () => {
  const others = { "a.form": "param k = 1\nassert k > 0" };
  expect(findings('from "a.form" import k', others)).toEqual([]);
});

test("a param is tested again at run time, and is not fixed", async () => {
  const form = compileForm(POSITIVE, { file: "test.form" });
  expect((await runForm(form, { a: 2 })).summary().reports.length).toBeCloseTo(2, 12);
  await expect(runForm(form, { a: -1 })).rejects.toMatchObject({
    name: "InputError",
    message: "a must be positive",
    place: { line: 2 },
  });
});

test("a computed number is tested when the run reaches it", async () => {
  await expect(runText(POSITIVE, { a: 6 })).rejects.toThrow("`length < 5` does not hold");
  const guarded = "mesh = unit_interval(2)\nif integral(1*dx) > 2:\n    assert False\nreport a = 1";
  expect((await runText(guarded)).reports).toEqual({ a: 1 });
});

test("a built module tests it too", async () => {
  const { module } = await buildModule(folder, POSITIVE, "test.form");
  await expect(module.run({ a: -1 })).rejects.toThrow("a must be positive");
  expect((await module.run({ a: 3 })).reports.length).toBeCloseTo(3, 12);
});
