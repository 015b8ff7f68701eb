import { expect, test } from "vitest";
import { compileForm } from "../../compiler/pipeline.ts";

test.each(["I = Identity(dim)\nswirl = [-y, x]", "swirl = curl([z, x, y])"])(
  "a file of definitions is checked without a mesh: %s",
  (source) => {
    expect(compileForm(source, { file: "scheme.form" }).checked.program).toEqual([]);
  },
);

test("a file that computes something still needs its mesh", () => {
  expect(() => compileForm("report d = dim", { file: "case.form" })).toThrow(
    "case.form:1:12: error: the form has no mesh; add a line such as `mesh = unit_square(16)`",
  );
});
