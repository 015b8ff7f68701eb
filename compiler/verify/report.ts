/** A verification as text. */
import { printTable } from "../cli/table.ts";
import { groupBy } from "../group-by.ts";
import type {
  BasisEntry,
  ExampleCell,
  KernelCheck,
  KernelFault,
  Mismatch,
  ReferenceCheck,
  ReferenceComparison,
  Verification,
} from "./result.ts";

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
    `  on ${fault.cell ? describeCase(fault.cell, fault.state) : "the form's mesh"}`,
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

function describeBasis(checks: readonly ReferenceCheck[]): string {
  const basis = checks[0].basis ?? [];
  const written = ({ name, sign, followsOrientation, timesMeasure }: BasisEntry): string =>
    `${sign < 0 ? "-" : ""}${followsOrientation ? "s*" : ""}${timesMeasure ? "m*" : ""}${name}`;
  const lines =
    basis
      .map(written)
      .join(" ")
      .match(/\S.{0,90}(?= |$)/g) ?? [];
  const isOriented = basis.some(({ followsOrientation }) => followsOrientation);
  return [
    `The basis of ${checks.map(({ routine }) => routine).join(" and ")} is recognised. In terms of the scaffold's, it is`,
    ...lines.map((line) => `  ${line}`),
    ...(isOriented ? ["where s is the sign of det J"] : []),
    ...(basis.some(({ timesMeasure }) => timesMeasure)
      ? ["where m is the measure of the function's edge or face"]
      : []),
  ].join("\n");
}

function describeMismatch({ routine, compared }: ReferenceCheck, mismatch: Mismatch): string {
  const { causes, integrals, blocks, worst, entry, input } = mismatch;
  const values = Object.entries(input.values).map(
    ([name, list]) => `${name} = [${list.join(", ")}]`,
  );
  const named = causes.flatMap(({ place }) => place ?? []);
  const involved = integrals.filter(({ place }) => named.length === 0 || named.includes(place));
  return [
    `${routine} differs from the form in ${mismatch.failed} of ${counted(compared, "case")}`,
    ...causes.map(
      ({ message, place }) => `  cause: ${message}${place ? ` (${place.file}:${place.line})` : ""}`,
    ),
    ...(causes.length === 0
      ? ["  cause: unknown; look for a term that the form lacks, and at the order of the basis"]
      : []),
    ...involved.map(({ term, place }) => `  integral: ${term} (${place.file}:${place.line})`),
    `  ${blocks.length === 1 ? "block" : "blocks"}: ${blocks.join(" ")}`,
    `  simplest case: ${describeCase(mismatch.cell, mismatch.state)}`,
    ...(causes.some(({ kind }) => kind === "param")
      ? [`  params: ${JSON.stringify(input.params)}`]
      : []),
    ...(input.regions.length > 0 ? [`  regions: ${input.regions.join(", ")}`] : []),
    ...(mismatch.state === "zero" ? [] : values.map((line) => `    ${line}`)),
    `  entries that differ: ${mismatch.entries}`,
    `  worst entry: (${entry.join(", ")}) is ${short(worst.kernel)} in the form, and ${short(worst.expected)} in the reference`,
  ].join("\n");
}

function describeReference({ checks, missing }: ReferenceComparison): string[] {
  const isMixed = new Set(checks.flatMap(({ shapes }) => shapes)).size > 1;
  const table = printTable({
    headings: ["reference", "cases", "skipped", "difference", ""],
    rows: checks.map(({ routine, shapes, compared, skipped, error, status }) => [
      isMixed ? `${routine} (${shapes.join(", ")})` : routine,
      compared,
      skipped,
      compared > 0 ? error.toExponential(0) : "",
      status,
    ]),
  });
  const mapped = checks.filter(({ basis }) => basis !== undefined);
  return [
    table,
    ...groupBy(mapped, ({ basis }) => JSON.stringify(basis)).map(describeBasis),
    ...checks.flatMap((check) => (check.mismatch ? describeMismatch(check, check.mismatch) : [])),
    ...(missing.length > 0
      ? [`Not compared, as the reference lacks them: ${missing.join(", ")}`]
      : []),
  ];
}

function tally(checks: readonly (KernelCheck | ReferenceCheck)[], noun: string): string {
  const good = checks.filter(({ status }) => status === "passed").length;
  return `${good} of ${counted(checks.length, noun)}`;
}

/** With a reference, the kernels are listed only if one of them did not pass. */
export function printVerification({
  file,
  seed,
  passed,
  kernels,
  reference,
}: Verification): string {
  const isListed = reference === undefined || kernels.some(({ status }) => status !== "passed");
  const tallies = [
    tally(kernels, "kernel"),
    ...(reference ? [tally(reference.checks, "reference routine")] : []),
  ];
  return [
    ...(isListed && kernels.length > 0 ? [kernelTable(kernels)] : []),
    ...kernels.flatMap((check) => check.faults.map((fault) => describeFault(check, fault))),
    ...kernels.filter(({ status }) => status === "skipped").map(describeSkipped),
    ...(reference ? describeReference(reference) : []),
    `${file}: ${passed ? "ok" : "not verified"}; ${tallies.join(" and ")} passed (seed ${seed})`,
  ].join("\n\n");
}
