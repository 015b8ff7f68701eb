/** Prints a kernel as readable source that is both JavaScript and strict TypeScript. */
import type { ElementKernel } from "../../../runtime/kernel.ts";
import { erf } from "../../../runtime/special-functions.ts";
import type { KernelIr } from "../../kernel/ir.ts";
import { visitUses } from "../uses.ts";
import { commentLines, printStatements, withoutUnused } from "./statements.ts";

export { printValue } from "./values.ts";

/** Its first four members are what ts-morph's `addFunction` takes. */
export interface KernelFunction {
  readonly name: string;
  /** One documentation comment, or none. */
  readonly docs: string[];
  readonly parameters: { name: string; type: string }[];
  readonly statements: string[];
  /** Constants to declare outside the function, in a scope that holds no other kernel's. */
  readonly scratch: { name: string; initializer: string }[];
  /** The names that it needs from the runtime. */
  readonly imports: string[];
}

/** `const [a, , c] = inputs;`, with a gap for each input that is not read. */
function destructureInputs(ir: KernelIr, arrays: ReadonlySet<string>): string[] {
  const names = ir.layout.inputs.map(({ name }) => (arrays.has(name) ? name : ""));
  const count = names.findLastIndex((name) => name !== "") + 1;
  return count === 0 ? [] : [`const [${names.slice(0, count).join(", ")}] = inputs;`];
}

export function printKernelFunction(ir: KernelIr): KernelFunction {
  const body = withoutUnused(ir.body);
  const arrays = new Set<string>();
  const operators = new Set<string>();
  for (const statement of body) {
    visitUses(statement, {
      entry: ({ array }) => arrays.add(array),
      operator: (operator) => operators.add(operator),
    });
  }
  const opening = destructureInputs(ir, arrays);
  if (opening.length > 0) arrays.add("inputs");
  const description = ir.description.flatMap(commentLines);
  return {
    name: ir.layout.name,
    docs: description.length === 0 ? [] : [description.join("\n")],
    parameters: ["inputs", "numbers", "tables", "output"].map((name) => ({
      name: arrays.has(name) ? name : `_${name}`,
      type: name === "inputs" ? "readonly Float64Array[]" : "Float64Array",
    })),
    statements: [...opening, ...printStatements(body)],
    scratch: ir.scratch
      .filter(({ name }) => arrays.has(name))
      .map(({ name, size }) => ({ name, initializer: `new Float64Array(${size})` })),
    imports: operators.has("erf") ? ["erf"] : [],
  };
}

/** The lines of an `ElementKernel` with the parameters `inputs`, `numbers`, `tables`, `output`. */
export function printKernelBody(ir: KernelIr): string[] {
  return printKernelFunction(ir).statements;
}

export function instantiateKernel(ir: KernelIr): ElementKernel {
  const { statements, scratch } = printKernelFunction(ir);
  const source = [
    '"use strict";',
    ...scratch.map(({ name, initializer }) => `const ${name} = ${initializer};`),
    "return (inputs, numbers, tables, output) => {",
    ...statements,
    "};",
  ];
  return new Function("erf", source.join("\n"))(erf);
}
