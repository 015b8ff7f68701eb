/** The program as statements: the calls that program/execute.ts makes, written out. */
import type { Integral } from "../../../runtime/description.ts";
import type { Place } from "../../../runtime/errors.ts";
import type { Step, Until } from "../../program/program.ts";
import {
  affixed,
  type Code,
  call,
  INDENT,
  indented,
  layOut,
  list,
  stringLiteral,
  wrapComment,
} from "./code.ts";
import type { Sources } from "./sources.ts";
import type { ValuePrinter } from "./values.ts";

export interface StepContext {
  readonly values: ValuePrinter;
  readonly sources: Sources;
  readonly width: number;
}

type Compound = Step & { kind: "memory" | "if" | "steps" | "each" | "iterate" | "adapt" };

function invoke(method: string, ...args: readonly Code[]): Code {
  return call(`simulation.${method}`, ...args);
}

function stored(name: string, value: Code): Code {
  return affixed(`numbers.${name} = `, value);
}

/** Descriptions are constants, so that a loop meets the same ones in every pass. */
function printSimple(step: Exclude<Step, Compound>, values: ValuePrinter): Code {
  const constant = (value: object, name: string, type: string): string =>
    values.named(value, { name, type: `compiled.${type}` });
  const integrals = (value: readonly Integral[], name: string): string =>
    values.named(value, {
      name: `${name.replace(/_integral$/, "")}Integrals`,
      type: "readonly compiled.Integral[]",
    });
  switch (step.kind) {
    case "mesh": {
      const mesh = constant(step.mesh, "mesh", "MeshDescription");
      return invoke("useMesh", mesh, values.print(step.place));
    }
    case "assign":
      return stored(step.name, values.calculation(step.value));
    case "integrate":
      return stored(step.name, invoke("integrate", integrals(step.integrals, step.name)));
    case "maximum":
    case "minimum":
    case "total":
      return stored(step.name, invoke(step.kind, values.named(step.of)));
    case "at": {
      const point = step.point.map((one) => values.calculation(one));
      const targets = step.names.map((name) => `numbers.${name}`).join(", ");
      return affixed(`[${targets}] = `, invoke("at", values.named(step.of), list("[]", point)));
    }
    case "dofs":
      return stored(step.name, invoke("dofs", values.print(step.fields)));
    case "tally":
      return invoke("tally", stringLiteral(step.field), integrals(step.integrals, step.field));
    case "set": {
      const { assignment } = step;
      return invoke("set", constant(assignment, `${assignment.field}Assignment`, "Assignment"));
    }
    case "copy":
      return invoke("copy", stringLiteral(step.from), stringLiteral(step.to));
    case "solve":
      return affixed("await ", invoke("solve", values.print(step.problem)));
    case "spectrum":
      return invoke("spectrum", constant(step.spectrum, "spectrum", "Spectrum"));
    case "assert": {
      const holds = values.calculation(step.condition, "truth");
      return invoke("assert", holds, stringLiteral(step.message), values.print(step.place));
    }
    case "report": {
      const value = values.calculation(step.value);
      return invoke("report", stringLiteral(step.name), value, values.print(step.place));
    }
    case "save":
      return invoke("save", constant(step.output, "savedFields", "Output"));
    case "plot": {
      const plot = constant(step.plot, "picture", "Plot");
      return affixed("await ", invoke("plot", plot, values.print(step.place)));
    }
  }
}

function printUntil({ condition, watched }: Until, { values, width }: StepContext): string[] {
  const compared = watched.map((one) => values.calculation(one));
  const test = invoke("until", values.calculation(condition, "truth"), list("[]", compared));
  return layOut(test, width, "if (", ") break;");
}

function passesOf(step: Step & { kind: "steps" | "each" | "iterate" }, values: ValuePrinter): Code {
  const label = stringLiteral(step.label);
  if (step.kind === "each") {
    const items = step.values.map((one) => values.calculation(one));
    return invoke("each", label, list("[]", items, true));
  }
  const bounds = step.kind === "steps" ? [step.start, step.end, step.size] : [step.until.limit];
  const args = [...bounds.map((one) => values.calculation(one)), values.print(step.place)];
  return invoke(step.kind === "steps" ? "steps" : "sweeps", label, ...args);
}

function printCompound(step: Exclude<Compound, { kind: "memory" }>, outer: StepContext): string[] {
  const { values, width } = outer;
  const inner = { ...outer, width: width - INDENT.length };
  const body = printSteps(step.body, inner, step.place);
  if (step.kind === "if") {
    const otherwise = printSteps(step.otherwise, inner, step.place);
    return [
      ...layOut(values.calculation(step.condition, "truth"), width, "if (", ") {"),
      ...indented(body),
      ...(otherwise.length > 0 ? ["} else {", ...indented(otherwise)] : []),
      "}",
    ];
  }
  if ("until" in step) body.push(...printUntil(step.until, inner));
  if (step.kind !== "adapt") {
    const head = layOut(passesOf(step, values), width, `for (numbers.${step.key} of `, ") {");
    return [...head, ...indented(body), "}"];
  }
  const limit = values.calculation(step.until.limit);
  const passes = invoke("refinements", limit, values.print(step.place));
  const naming = { name: "refinement", type: "compiled.Refinement" };
  body.push(`simulation.refine(${values.named(step.refinement, naming)});`);
  return [...layOut(passes, width, "for (const _ of ", ") {"), ...indented(body), "}"];
}

function printStep(step: Step, context: StepContext): string[] {
  switch (step.kind) {
    case "memory":
      return step.body.flatMap((inner) => printStep(inner, context));
    case "if":
    case "steps":
    case "each":
    case "iterate":
    case "adapt":
      return printCompound(step, context);
    default:
      return layOut(printSimple(step, context.values), context.width, "", ";");
  }
}

/** Each line of the form stands, as a comment, above the statements that it became. */
export function printSteps(steps: readonly Step[], context: StepContext, owner?: Place): string[] {
  let latest = owner && context.sources.quote(owner);
  let isFirst = true;
  return steps.flatMap((step) => {
    const lines = printStep(step, context);
    const quote = context.sources.quote(step.place);
    if (lines.length === 0) return lines;
    const gap = isFirst ? [] : [""];
    isFirst = false;
    if (quote === latest) return lines;
    latest = quote;
    return [...gap, ...wrapComment(quote, context.width - 3).map((line) => `// ${line}`), ...lines];
  });
}
