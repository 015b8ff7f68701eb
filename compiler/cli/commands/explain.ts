/** `weakform explain` */
import type {
  FieldDescription,
  FunctionFields,
  Model,
  PartDescription,
} from "../../../runtime/description.ts";
import { quadrature } from "../../../runtime/element/index.ts";
import { InputError } from "../../../runtime/errors.ts";
import type { Definition } from "../../check/plan/definition.ts";
import { printTerm } from "../../check/plan/integrals.ts";
import type { ProblemSummary } from "../../check/plan/problem.ts";
import type { UflForms } from "../../check/ufl/index.ts";
import { countOperations } from "../../kernel/count.ts";
import type { KernelIr } from "../../kernel/ir.ts";
import type { CompiledForm } from "../../pipeline.ts";
import { problemsLatex } from "../../report/latex/document.ts";
import { typesetProblems } from "../../report/latex/problems.ts";
import type { Term } from "../../symbolic/form.ts";
import { describeShape } from "../../symbolic/tensor.ts";
import { loadForm } from "../load.ts";
import { singleSettings } from "../settings.ts";
import { printTable } from "../table.ts";
import { print } from "../terminal.ts";

function indented(lines: readonly string[]): string[] {
  return lines.flatMap((line) => line.split("\n")).map((line) => `  ${line}`);
}

function describePart({ element, direction, broken }: PartDescription): string {
  const name = element.family === "Real" ? "Real" : `${element.family}(${element.degree})`;
  const directed = direction === undefined ? name : `${direction}(${name})`;
  return broken ? `broken(${directed})` : directed;
}

function describeField({ label, shape, parts, carrier }: FieldDescription): string {
  const elements = [...new Set(parts.map(describePart))].join(" + ");
  const confined = parts.some((part) => part.cells !== undefined || part.facets !== undefined);
  const where = `${confined ? "some" : "all"} ${carrier === "cells" ? "cells" : "facets"}`;
  return `${label}: ${describeShape(shape)} in ${elements}, on ${where}`;
}

function printSum(terms: readonly Term[]): string[] {
  return terms
    .filter((term) => term.notation !== undefined)
    .map(printTerm)
    .map((term, index) =>
      term.startsWith("-") ? `- ${term.slice(1)}` : `${index > 0 ? "+" : " "} ${term}`,
    );
}

function describeLocal({ kind, field, tests, terms }: Definition): string[] {
  const { label } = field.description;
  const name = kind === "adjoint" ? `${label}_test is the ${label}` : `${label} is the function`;
  const all = tests.map(({ testLabel }) => testLabel).join(", ");
  return [`On each cell, ${name} for which this is 0 for all ${all}`, ...indented(printSum(terms))];
}

function describeProblem({
  problem,
  unknowns,
  residual,
  jacobian,
  locals,
}: ProblemSummary): string[] {
  const localPlaces = new Set(locals.flatMap(({ terms }) => terms.map(({ place }) => place)));
  const own = (terms: readonly Term[]): Term[] =>
    terms.filter(({ place }) => !localPlaces.has(place));
  const { groups, place } = problem;
  const names = unknowns
    .filter(({ description }) => description.role === "declared")
    .map(({ description }) => description.label);
  const count = (kind: string): number => groups.filter((group) => group.kind === kind).length;
  const signed = groups.some(({ sign }) => sign === -1) ? " once some equations change sign" : "";
  const facts = [
    problem.residual === undefined ? "linear" : "nonlinear",
    ...(problem.jacobian.some(({ uses }) => uses) ? ["local operators solved in the kernels"] : []),
    groups[0].sign === undefined ? "not shown to be symmetric" : `symmetric${signed}`,
    ...(count("local") > 0 ? [`local operators eliminated after assembly: ${count("local")}`] : []),
    ...(count("multiplier") > 0 ? [`global multipliers: ${count("multiplier")}`] : []),
  ];
  const title = `Problem for ${names.join(", ")} (${place.file}:${place.line}): ${facts.join(", ")}`;
  const body = [
    "Residual",
    ...indented(printSum(own(residual))),
    "Jacobian",
    ...indented(printSum(own(jacobian))),
    ...locals.filter(({ terms }) => terms.some(({ notation }) => notation)).flatMap(describeLocal),
  ];
  return [title, ...indented(body)];
}

function describeLibrary({ library, terms }: UflForms, { fields }: Model): string[][] {
  const describeAll = (keys: FunctionFields | undefined, prefix = ""): string[] =>
    [keys ?? []].flat().map((key) => prefix + describeField(fields[key]));
  const constants = Object.entries(library.constants).map(
    ([name, { shape }]) => `${name}: ${describeShape(shape)}`,
  );
  const forms = Object.entries(library.forms).map(([name, { test, trial, place }]) => [
    `Form ${name} (${place.file}:${place.line}): a ${trial ? "matrix" : test ? "vector" : "number"}`,
    ...indented([...describeAll(test, "Test "), ...describeAll(trial, "Trial ")]),
    ...indented(printSum(terms.get(name) ?? [])),
  ]);
  const coefficients = Object.values(library.coefficients).flatMap((keys) => describeAll(keys));
  const data = [
    ["Coefficients", ...indented(coefficients)],
    ["Constants", ...indented(constants)],
  ];
  return [...data.filter((lines) => lines.length > 1), ...forms];
}

function describeRun({ model, checked }: CompiledForm): string[][] {
  const declared = Object.values(model.fields).filter(({ role }) => role === "declared");
  return [
    ["Fields", ...indented(declared.map(describeField))],
    ...checked.problems.map(describeProblem),
  ];
}

function kernelRow(
  { layout, body, kept = layout.blocks }: KernelIr,
  form: CompiledForm,
  name: string,
): (string | number)[] {
  const job = form.checked.jobs.find(({ integral }) => integral.name === name);
  const rules = [...new Set(job?.terms.map((term) => term.rule))].map((rule) => {
    if (rule === "sample") return "at points";
    const precomputed = !layout.tables.points.some((table) => table.rule === rule);
    return `${rule} (${precomputed ? "precomputed" : `${quadrature(layout.entity, rule).pointCount} points`})`;
  });
  return [
    layout.name,
    job?.integral.place.line ?? "",
    rules.join(", "),
    kept.length,
    countOperations(body),
  ];
}

export function explainForm(form: CompiledForm): string {
  const { signature, params } = form.model;
  const structural = params
    .filter(({ fixed }) => fixed !== undefined)
    .map(({ name, fixed }) => `${name} = ${fixed}`);
  const rows = [...form.lowered].flatMap(([name, variants]) =>
    variants.map((ir) => kernelRow(ir, form, name)),
  );
  const kernels = printTable({
    headings: ["kernel", "line", "quadrature degree", "blocks", "operations"],
    rows,
  });
  const sections = [
    [
      `Mesh: ${signature.geometryDegree > 1 ? "curved " : ""}${signature.shapes.join(" and ")} cells in ${signature.dimension}D`,
      ...(form.ufl ? [] : [`Params that decide the structure: ${structural.join(", ") || "none"}`]),
    ],
    ...(form.ufl ? describeLibrary(form.ufl, form.model) : describeRun(form)),
    ["Kernels, with their operations for one cell or facet", ...indented([kernels])],
  ];
  return sections.map((lines) => lines.join("\n")).join("\n\n");
}

export function explain(
  file: string,
  flags: { readonly set?: readonly string[]; readonly latex?: boolean },
): void {
  const form = loadForm(file, singleSettings(flags.set));
  if (flags.latex && form.ufl) {
    throw new InputError("--latex typesets the problems of a .form file; leave it out");
  }
  print(flags.latex ? problemsLatex(typesetProblems(form.checked)) : explainForm(form));
}
