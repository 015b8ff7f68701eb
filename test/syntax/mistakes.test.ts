import { expect, test } from "vitest";
import { parse } from "../../compiler/syntax/index.ts";
import { errors, show, statements } from "./show.ts";

const FIELD = "write it like `field u in P(1) [on region] [test v]`";
const SOLVE = "write it like `solve a == L for u`";

// Each row has a mistake, its correction, and the one message that the mistake gets.
test.each([
  ["a = 2x", "a = 2*x", "1:5 a `*` is missing; write `2*x`"],
  ["a = 2(x + 1)", "a = 2*(x + 1)", "1:6 a `*` is missing before the bracket; write `2*(…)`"],
  [
    "a = sin x",
    "a = sin(x)",
    "1:9 something is missing between `sin` and `x`; write `*` to multiply, or brackets round the argument of a function",
  ],
  [
    "a = [1 2]",
    "a = [1, 2]",
    "1:8 something is missing between `1` and `2`; write `*` to multiply, or `,` to separate them",
  ],
  [
    "param K = 100mD",
    "param K = 100 mD",
    "1:11 a `*` is missing; write `100*mD`, or for a unit `100 mD`",
  ],
  ["a = 1j", "a = 1*j", "1:5 complex numbers are not supported; for a product, write `1*j`"],
  ["a = 1e999", "a = 1e99", "1:5 this number is too large; the largest is about 1.8e308"],
  ["a = f(x\nb = g(y)", "a = f(x)\nb = g(y)", "1:6 this `(` is never closed; add the missing `)`"],
  [
    "F = (a\n  + b\nreport c",
    "F = (a\n  + b)\nreport c",
    "1:5 this `(` is never closed; add the missing `)`",
  ],
  ["a = [f(x]", "a = [f(x)]", "1:7 this `(` is closed by `]`; close it with `)`"],
  ["a = x)", "a = x", "1:6 this `)` closes nothing; delete it, or add its opening bracket"],
  [
    "not",
    "not a",
    "1:4 a value is missing between `not` and the end of the line; add one, or delete the `not`",
  ],
  [
    "def f(x)\n  return x",
    "def f(x):\n  return x",
    "1:9 a `:` is missing; add it at the end of this line",
  ],
  [
    "solve F == 0 for u\n  u == 0 on b",
    "solve F == 0 for u:\n  u == 0 on b",
    "1:19 a `:` is missing; end the `solve` line with it when conditions follow",
  ],
  [
    "if a:\nb = 1",
    "if a:\n b = 1",
    "1:5 a block must follow this `:`; indent the lines that belong to it",
  ],
  [
    "a = 1\n  b = 2",
    "a = 1\nb = 2",
    "2:3 this line is indented, but no block starts above it; remove the indentation, or to continue the line above, end that with `\\`",
  ],
  [
    "if a:\n    b = 1\n  c = 2",
    "if a:\n  b = 1\n  c = 2",
    "3:3 this line does not line up with any block above; indent it like the lines that it belongs with",
  ],
  [
    "if a:\n\tb = 1\n    c = 1",
    "if a:\n\tb = 1\n\tc = 1",
    "3:5 this line and the one above mix tabs and spaces; indent both the same way",
  ],
  [
    "F = a\n+ b*dx",
    "F = a\n + b*dx",
    "2:1 this term stands alone; to continue the line above, indent it deeper than that line",
  ],
  [
    "F = a\n  * b",
    "F = a \\\n  * b",
    "2:3 a statement cannot start with `*`; to continue the line above, end that with `\\`",
  ],
  [
    "a = b +\nc = 1",
    "a = b\nc = 1",
    "1:8 a value is missing between `+` and the end of the line; add one, or delete the `+`",
  ],
  [
    "else: pass",
    "if a: pass\nelse: pass",
    "1:1 this `else` follows no `if`; line it up with the `if` that it belongs to",
  ],
  ["if a: pass\nelse if b: pass", "if a: pass\nelif b: pass", "2:1 write `elif` for `else if`"],
  ["solve a = L for u", "solve a == L for u", "1:9 an equation is written with `==`, not `=`"],
  [
    "u = 0 on b",
    "u == 0 on b",
    "1:3 a condition is written with `==`, not `=`; to give a field values, start the line with `set`",
  ],
  [
    "mean(p) = 0",
    "mean(p) == 0",
    "1:1 only a name can stand before `=`; write an equation with `==`, and a function with `def`",
  ],
  ["if a = 1: pass", "if a == 1: pass", "1:6 a comparison is written with `==`, not `=`"],
  [
    "set u == 1",
    "set u = 1",
    "1:7 `set` takes `=`, not `==`; write it like `set u = x*y [on region]`",
  ],
  [
    "solve F == 0",
    "solve F == 0 for u",
    `1:13 \`solve\` needs \`for\` before the end of the line; ${SOLVE}`,
  ],
  ["solve F for u", "solve F == 0 for u", `1:9 \`solve\` needs \`==\` before \`for\`; ${SOLVE}`],
  ["field u P(1)", "field u in P(1)", `1:9 \`field\` needs \`in\` before \`P\`; ${FIELD}`],
  [
    "field u in S test v on r",
    "field u in S on r test v",
    `1:21 \`on\` cannot follow \`v\`; ${FIELD}`,
  ],
  [
    "field u in S tset v",
    "field u in S test v",
    "1:14 `tset` does not fit here; did you mean `test`?",
  ],
  ["feild u in S", "field u in S", "1:1 `feild` starts no statement; did you mean `field`?"],
  [
    "slove (a) == L for u:\n  u == 0",
    "solve (a) == L for u:\n  u == 0",
    "1:1 `slove` starts no statement; did you mean `solve`?",
  ],
  [
    "while a: pass",
    "iterate m until a: pass",
    "1:1 there is no `while` statement; write `iterate m until condition:`",
  ],
  ["u == on b", "u == 0 on b", "1:6 something is missing between `==` and `on`; add it"],
  [
    'u == 0 on "a" "b"',
    'u == 0 on "a", "b"',
    '1:15 a `,` is missing between `"a"` and `"b"`; add it',
  ],
  ['a = f("b)', 'a = f("b")', '1:7 this string does not end on its line; close it with "'],
  ['"""a\nb', '"""a\nb"""', '1:1 this string never ends; close it with """'],
  ["a = b && c", "a = b and c", "1:7 `&&` is not part of the language; write `and`"],
  ["// don't", "# don't", "1:1 a comment starts with `#`, not `//`"],
  ["a = 1 % the viscosity", "a = 1 # the viscosity", "1:7 a comment starts with `#`, not `%`"],
  ["a = \\nabla u", "a = grad(u)", "1:5 `\\nabla` is LaTeX; write `grad(u)`"],
  ["a = x⁻²", "a = x^-2", "1:6 a power is not written as a superscript; write `^-2`"],
  ["a = |u|", "a = abs(u)", "1:5 bars do not make an absolute value; write `abs(a)` or `norm(u)`"],
  [
    "a = (A:B)",
    "a = inner(A, B)",
    "1:7 a `:` does not fit here; for a double contraction write `inner(A, B)`",
  ],
  [
    "a = [1; 2]",
    "a = [[1], [2]]",
    "1:7 a `;` cannot part rows; write a matrix as `[[a, b], [c, d]]`",
  ],
  [
    "a = b if c",
    "a = b if c else d",
    "1:11 this choice needs an `else`; write `a if condition else b`",
  ],
  ["f(a=1, a=2)", "f(a=1)", "1:8 `a` is given twice; delete one"],
  [
    "f(a=1, 2)",
    "f(2, a=1)",
    "1:8 an argument without a name follows one with a name; move it forward, or name it",
  ],
  ["def f(a, a): pass", "def f(a, b): pass", "1:10 two parameters are named `a`; rename one"],
  ["a = \u001b", "a = 1", "1:5 the invisible character U+001B cannot be used here; delete it"],
  ["a\0", "a", "1:1 this file is not text; give a form file, saved as UTF-8"],
  [
    "$MeshFormat",
    "# $MeshFormat",
    "1:1 this file is a Gmsh mesh; give a form file that reads it with `read_mesh`",
  ],
])("%j", (mistake, correction, message) => {
  expect(errors(mistake)).toEqual([message]);
  statements(correction);
});

test("all errors are reported at once, in order, and the sound lines are kept", () => {
  const text = "a = f(2\nif b = 1:\n  c = 2x\nelif:\n  pass\nelse:\n  d = '\ne = 1\ng = 2)";
  const parsed = parse(text, "a.form");
  expect(parsed.diagnostics.map(({ place }) => place?.line)).toEqual([1, 2, 3, 4, 7, 9]);
  expect(show(parsed.statements)).toBe("[assign{targets=[e] value=1}]");
});

test("a mismatched bracket notes its closer", () => {
  const [diagnostic] = parse("a = (1,\n  2]", "a.form").diagnostics;
  expect(diagnostic.place).toMatchObject({ line: 1, column: 5 });
  expect(diagnostic.notes).toMatchObject([{ place: { line: 2, column: 4 } }]);
});
