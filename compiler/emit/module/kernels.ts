/** Each kernel as a function, a layout and embedded WebAssembly. */
import { deflateSync } from "fflate";
import type { KernelIr } from "../../kernel/ir.ts";
import type { KernelJob } from "../../kernel/job.ts";
import type { NamePool } from "../../names.ts";
import type { CompiledForm } from "../../pipeline.ts";
import { printKernelFunction } from "../typescript/index.ts";
import { printWasm } from "../wasm/index.ts";
import {
  affixed,
  block,
  type Code,
  call,
  INDENT,
  list,
  WIDTH,
  wrapArithmetic,
  wrapComment,
} from "./code.ts";
import type { Sources } from "./sources.ts";
import { type Constant, member, type ValuePrinter } from "./values.ts";

export interface PrintedKernels {
  /** The functions and their layouts, then the exported table of them. */
  readonly constants: readonly Constant[];
  /** The value of `Model.kernels`. */
  readonly byIntegral: Code;
  readonly binaries: Constant;
}

interface KernelContext {
  readonly names: NamePool;
  readonly values: ValuePrinter;
  readonly sources: Sources;
}

function wrapStatement(line: string): string[] {
  const width = WIDTH - INDENT.length;
  const [, margin, comment] = /^( *)\/\/ (.*)$/.exec(line) ?? [];
  if (comment === undefined) return wrapArithmetic(line, width);
  return wrapComment(comment, width - margin.length - 3).map((text) => `${margin}// ${text}`);
}

function describe(ir: KernelIr, job: KernelJob, sources: Sources): string {
  const rules = [...new Set(job.terms.map(({ rule }) => rule))]
    .filter((rule) => rule !== "sample")
    .map((rule) => (rule === "vertex" ? "the vertex rule" : `degree ${rule}`));
  const quadrature = rules.length > 0 ? [`Quadrature: ${rules.join(", ")}.`] : [];
  const paragraphs = [[sources.quote(job.integral.place)], ir.description, quadrature];
  return paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function printKernel(
  ir: KernelIr,
  job: KernelJob,
  { names, values, sources }: KernelContext,
): { constants: Constant[]; entry: Code } {
  const { parameters, statements, scratch } = printKernelFunction(ir);
  const name = names.claim(ir.layout.name);
  const layout = names.claim(`${name}Layout`);
  const constants: Constant[] = [];
  const opening: string[] = [];
  if (scratch.length > 0) {
    // No name of the form holds a dollar sign, so no variable of the kernel hides this one.
    const holder = `${name}$scratch`;
    const arrays = scratch.map((array) => member(array.name, array.initializer));
    constants.push({ name: holder, value: list("{}", arrays) });
    opening.push(`const { ${scratch.map((array) => array.name).join(", ")} } = ${holder};`);
  }
  const parameterNames = parameters.map((parameter) => parameter.name);
  const head = affixed("", list("()", parameterNames, true), " =>");
  constants.push(
    {
      name,
      type: "ElementKernel",
      value: block(head, [...opening, ...statements].flatMap(wrapStatement)),
      comment: describe(ir, job, sources),
    },
    {
      name: layout,
      type: "KernelLayout",
      value: values.print(ir.layout, "layout", { plain: true }),
    },
  );
  const made = call("compiled.kernel", layout, name, `() => WASM.${ir.layout.name}`);
  return { constants, entry: member(ir.layout.name, made) };
}

function encodeWasm(ir: KernelIr): Code {
  const text = Buffer.from(deflateSync(printWasm(ir), { level: 9 })).toString("base64");
  const lines = text.match(new RegExp(`.{1,${WIDTH - INDENT.length}}`, "g")) ?? [];
  return member(ir.layout.name, `\`\n${lines.join("\n")}\``);
}

export function printKernels(form: CompiledForm, context: KernelContext): PrintedKernels {
  const printed = form.checked.jobs.flatMap((job) =>
    (form.lowered.get(job.integral.name) ?? []).map((ir) => printKernel(ir, job, context)),
  );
  const table: Constant = {
    name: "kernels",
    exported: true,
    comment: "The element kernels, each with its layout. `callKernel` runs one on a given cell.",
    value: list(
      "{}",
      printed.map(({ entry }) => entry),
    ),
  };
  const byIntegral = [...form.lowered].map(([name, variants]) => {
    const references = variants.map(({ layout }) => `kernels.${layout.name}`);
    return member(name, list("[]", references));
  });
  return {
    constants: [...printed.flatMap(({ constants }) => constants), table],
    byIntegral: list("{}", byIntegral),
    binaries: {
      name: "WASM",
      comment: "The same kernels as WebAssembly SIMD, deflated and in base 64.",
      value: list("{}", [...form.lowered.values()].flat().map(encodeWasm)),
    },
  };
}
