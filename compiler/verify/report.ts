/** A verification as text. */
import { printTable } from "../cli/table.ts";
import type { ExampleCell, KernelCheck, KernelFault, Verification } from "./result.ts";

const BACKEND_NAMES = { ts: "TypeScript", wasm: "WebAssembly" } as const;

function short(value: number): string {
  return String(Number(value.toPrecision(10)));
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

function describeCase({ kind, vertices, facet }: ExampleCell, state: string): string {
  const corners = vertices.map((vertex) => `(${vertex.map(short).join(", ")})`).join(" ");
  const cell = `${facet === undefined ? "" : `facet ${facet} of `}the ${kind} cell ${corners}`;
  return `${cell}, in the ${state} state`;
}

function describeTaylor({ taylor }: KernelCheck): string {
  if (taylor === undefined) return "";
  if (taylor.cases === 0) return "skipped";
  return taylor.order === null ? "exact" : `order ${taylor.order.toFixed(2)}`;
}

function describeFault({ kernel, place }: KernelCheck, fault: KernelFault): string {
  const { subject, worst, block, order = 0 } = fault;
  const cause =
    subject === "taylor"
      ? `is not the residual's derivative: the remainder falls with order ${order.toFixed(2)}, not 2`
      : `differs from the interpreter in ${BACKEND_NAMES[subject]}`;
  const entry = worst && [
    `  worst entry: [${worst.row}][${worst.column}]${block ? ` of block (${block})` : ""}`,
    `is ${short(worst.kernel)}, not ${short(worst.expected)}`,
  ];
  return [
    `${place.file}:${place.line}: ${kernel} ${cause}`,
    ...(entry ? [entry.join(" ")] : []),
    `  on ${describeCase(fault.cell, fault.state)}`,
    "  This is a fault in weakform itself; please report it with the form file",
  ].join("\n");
}

function kernelTable(kernels: readonly KernelCheck[]): string {
  return printTable({
    headings: [
      "kernel",
      "line",
      "cases",
      "skipped",
      "TypeScript",
      "WebAssembly",
      "Taylor test",
      "",
    ],
    rows: kernels.map((check) => [
      check.kernel,
      check.place.line,
      check.compared,
      check.skipped,
      ...Object.values(check.errors).map((error) =>
        check.compared > 0 ? error.toExponential(0) : "",
      ),
      describeTaylor(check),
      check.status,
    ]),
  });
}

function describeSkipped({ kernel, place }: KernelCheck): string {
  return `${place.file}:${place.line}: ${kernel} is not verified: the form is not finite in any state tried; try other params or another --seed`;
}

export function printVerification({ file, seed, passed, kernels }: Verification): string {
  const good = kernels.filter(({ status }) => status === "passed").length;
  const summary = `${good} of ${counted(kernels.length, "kernel")} agree with the interpreter`;
  return [
    kernelTable(kernels),
    ...kernels.flatMap((check) => check.faults.map((fault) => describeFault(check, fault))),
    ...kernels.filter(({ status }) => status === "skipped").map(describeSkipped),
    `${file}: ${passed ? "passed" : "failed"}; ${summary} (seed ${seed})`,
  ].join("\n\n");
}
