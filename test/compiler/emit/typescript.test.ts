import { Project, VariableDeclarationKind } from "ts-morph";
import { expect, test } from "vitest";
import {
  instantiateKernel,
  printKernelBody,
  printKernelFunction,
  printValue,
} from "../../../compiler/emit/typescript/index.ts";
import type { KernelIr, Value } from "../../../compiler/kernel/ir.ts";
import { accumulate, apply, define, entry, input, kernelIr, loop, store } from "./ir-builders.ts";

const HOSTILE = "a */ throw 1; /*\nthrow 2;\u2028throw 3;\r@ts-expect-error </script>";
const sum = entry("sums", 0, { column: 1 });

const EXAMPLE: KernelIr = {
  ...kernelIr(
    { inputs: [input("skipped", 1), input("u", 2), input("last", 1)] },
    [
      { kind: "comment", text: HOSTILE },
      define("onlyForUnused", entry("numbers")),
      define("unused", "onlyForUnused"),
      define("total", 0, true),
      loop("column", 2, [
        store(sum, 1),
        store(sum, apply("add", sum, entry("u", 0, { column: 1 }))),
        accumulate("total", sum),
      ]),
      store(entry("output"), apply("multiply", "total", apply("erf", Infinity))),
    ],
    [
      { name: "sums", size: 2 },
      { name: "spare", size: 5 },
    ],
  ),
  description: [HOSTILE],
};

test.each<[Value, string]>([
  [apply("add", apply("add", "a", "b"), apply("multiply", "c", "d")), "a + b + c * d"],
  [apply("add", "a", apply("add", "b", "c")), "a + (b + c)"],
  [apply("divide", apply("subtract", "a", -1), apply("multiply", "b", "c")), "(a - -1) / (b * c)"],
  [apply("negate", apply("negate", "a")), "-(-a)"],
  [apply("negate", -0), "-(-0)"],
  [apply("power", -2, apply("ln", "a")), "Math.pow(-2, Math.log(a))"],
  [
    apply("and", apply("or", "p", "q"), apply("not", apply("less", "a", 1))),
    "(p || q) && !(a < 1)",
  ],
  [apply("add", apply("select", "p", 1, apply("select", "q", 2, 3)), 4), "(p ? 1 : q ? 2 : 3) + 4"],
  [entry("tables", 12, { point: 19, column: 1 }), "tables[12 + 19 * point + column]"],
  [entry("output", 5, { row: -1 }), "output[5 - row]"],
  [entry("output"), "output[0]"],
])("value %# has just the parentheses that it needs", (value, expected) => {
  expect(printValue(value)).toBe(expected);
});

test("a body names the inputs that it reads, and drops what nothing reads", () => {
  expect(printKernelBody(EXAMPLE)).toEqual([
    "const [, u] = inputs;",
    "// a * / throw 1; /*",
    "// throw 2;",
    "// throw 3;",
    "// @ ts-expect-error < /script>",
    "let total = 0;",
    "for (let column = 0; column < 2; column++) {",
    "  sums[column] = 1;",
    "  sums[column] += u[column];",
    "  total += sums[column];",
    "}",
    "output[0] = total * erf(Infinity);",
  ]);
});

test("an instantiated kernel has its scratch arrays and the runtime's functions", () => {
  const none = new Float64Array(0);
  const output = new Float64Array(1);
  instantiateKernel(EXAMPLE)([none, Float64Array.of(10, 20), none], none, none, output);
  expect(output[0]).toBe(32);
});

test("a printed function passes the strict type check", () => {
  const { scratch, imports, ...declaration } = printKernelFunction(EXAMPLE);
  expect(imports).toEqual(["erf"]);
  expect(declaration.parameters.map(({ name }) => name)).toEqual([
    "inputs",
    "_numbers",
    "_tables",
    "output",
  ]);
  const checks = { strict: true, noUnusedLocals: true, noUnusedParameters: true };
  const compilerOptions = { ...checks, lib: ["lib.es5.d.ts"], skipLibCheck: true };
  const project = new Project({ useInMemoryFileSystem: true, compilerOptions });
  const file = project.createSourceFile("kernel.ts", "declare function erf(x: number): number;");
  file.addVariableStatement({
    declarationKind: VariableDeclarationKind.Const,
    declarations: scratch,
  });
  file.addFunction({ ...declaration, isExported: true });
  expect(file.getPreEmitDiagnostics().map((found) => found.getMessageText())).toEqual([]);
});
