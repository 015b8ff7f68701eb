/** Each problem of a form as mathematics: its spaces, its residual and the derived Jacobian. */
import type { FieldDescription, PartDescription } from "../../../runtime/description.ts";
import type { CheckedForm } from "../../check/index.ts";
import type { ProblemSummary } from "../../check/plan/problem.ts";
import type { Measure, Term } from "../../symbolic/form.ts";
import { type Notation, printNotation } from "../../symbolic/notation.ts";
import { BINDING, FormulaPrinter } from "./formula.ts";
import { type Ranks, ranksAmong } from "./rank.ts";
import { nameLatex, textLatex } from "./symbols.ts";

/** `left = terms…`, where each term but the first starts with its sign. */
export interface Equation {
  readonly left: string;
  readonly terms: readonly string[];
}

/** All but `title` is LaTeX. */
export interface TypesetProblem {
  readonly title: string;
  readonly spaces: readonly string[];
  readonly residual: Equation;
  readonly jacobian: Equation;
  readonly definitions: readonly Equation[];
}

const DOMAINS: Readonly<Record<Measure["over"], string>> = {
  cells: "\\Omega",
  boundary: "\\partial\\Omega",
  interior: "\\mathcal{F}^\\circ",
  cellBoundaries: "\\partial K",
  facets: "\\mathcal{F}",
};
const MOST_DEFINITIONS = 60;

/** The regions that a measure was given, as the form wrote them. */
function regionsIn({ text }: Measure): string[] {
  const regions = [""];
  let depth = 0;
  for (const token of text.slice(text.indexOf("(")).match(/"[^"]*"|./g) ?? []) {
    if (/^[)\]]$/.test(token)) depth--;
    if (depth === 0 || (depth === 1 && token === ",")) regions.push("");
    else regions[regions.length - 1] += token;
    if (/^[([]$/.test(token)) depth++;
  }
  return regions
    .map((region) => region.trim().replaceAll('"', ""))
    .filter((region) => region !== "" && !/^(degree|rule)=/.test(region));
}

function integralSign(measure: Measure): string {
  const named = (measure.regions.length > 0 ? regionsIn(measure) : []).map((region) =>
    /^[\p{L}\p{N}_]+$/u.test(region) ? nameLatex(region) : textLatex(region),
  );
  const whole = measure.over === "cells" && named.length > 0 ? [] : [DOMAINS[measure.over]];
  const sum = measure.over === "cellBoundaries" ? "\\sum_K " : "";
  return `${sum}\\int_{${[...whole, ...named].join(" \\cap ")}}`;
}

/** The summands of a formula, each with whether it is taken away. */
function summands(notation: Notation, negative = false): [Notation, boolean][] {
  if (notation.kind === "negate") return summands(notation.operand, !negative);
  if (notation.kind !== "binary") return [[notation, negative]];
  const { left, operator, right } = notation;
  if (operator === "*" && left.kind === "negate")
    return summands({ ...notation, left: left.operand }, !negative);
  if (operator !== "+" && operator !== "-") return [[notation, negative]];
  return [...summands(left, negative), ...summands(right, negative !== (operator === "-"))];
}

function signed(terms: readonly (readonly [string, boolean])[]): string[] {
  if (terms.length === 0) return ["0"];
  return terms.map(([latex, negative], index) => (negative ? "- " : index > 0 ? "+ " : "") + latex);
}

function integrals(terms: readonly Term[], printer: FormulaPrinter): string[] {
  return signed(
    terms.flatMap(({ notation, measure }) => {
      const element = measure.over === "cells" ? "\\mathrm{d}x" : "\\mathrm{d}s";
      return (notation === undefined ? [] : summands(notation)).map(([part, negative]) => {
        const integrand = printer.latex(part, BINDING.contraction);
        return [`${integralSign(measure)} ${integrand} \\, ${element}`, negative] as const;
      });
    }),
  );
}

function partsOf(notation: Notation): readonly Notation[] {
  if ("args" in notation) return notation.args;
  if (notation.kind === "binary") return [notation.left, notation.right];
  if (notation.kind === "named") return [notation.body];
  return "operand" in notation ? [notation.operand] : [];
}

/** Names that stand for several things, as those inside a `def` that is called twice do. */
function ambiguousNames(terms: readonly Term[]): Set<string> {
  const meanings = new Map<string, string>();
  const ambiguous = new Set<string>();
  const nodes = new Set(terms.flatMap(({ notation }) => notation ?? []));
  for (const node of nodes) {
    for (const part of partsOf(node)) nodes.add(part);
    if (node.kind !== "named" && node.kind !== "field" && node.kind !== "text") continue;
    const name = node.kind === "named" ? node.name : node.text;
    const meaning = node.kind === "named" ? printNotation(node.body) : "";
    if ((meanings.get(name) ?? meaning) !== meaning) ambiguous.add(name);
    meanings.set(name, meaning);
  }
  // A name may read alike in two places and yet differ, through the names that it holds.
  const holders = new Set<Notation>();
  for (const node of [...nodes].reverse()) {
    const holds = partsOf(node).some(
      (part) => holders.has(part) || (part.kind === "named" && ambiguous.has(part.name)),
    );
    if (holds) holders.add(node);
    if (holds && node.kind === "named") ambiguous.add(node.name);
  }
  return ambiguous;
}

function elementLatex({ element, direction, broken }: PartDescription): string {
  const { family, degree } = element;
  if (family === "Real") return "\\mathrm{R}";
  const name = `\\mathrm{${family}}_{${degree}}${broken ? "^{\\text{broken}}" : ""}`;
  return direction === undefined ? name : `${name}\\,\\boldsymbol{${direction[0]}}`;
}

function spaceLatex({ label, parts, carrier }: FieldDescription): string {
  const elements = parts.map(elementLatex);
  const copies = [...new Set(elements)].map((element) => {
    const alike = parts.filter((_, index) => elements[index] === element);
    const count = new Set(alike.map(({ component }) => component)).size;
    return count === 1 ? element : `[${element}]^{${count}}`;
  });
  const where = carrier === "cells" ? "" : "\\text{ on facets}";
  return `${nameLatex(label)} \\in ${copies.join(" + ")}${where}`;
}

function typeset(summary: ProblemSummary, ranks: Ranks): TypesetProblem {
  const { problem, unknowns, residual, jacobian } = summary;
  const printer = new FormulaPrinter(ranks, ambiguousNames([...residual, ...jacobian]));
  const declared = unknowns.filter(({ description }) => description.role === "declared");
  const shown = declared.length > 0 ? declared : unknowns;
  const labels = shown.map(({ description }) => description.label);
  const listed = (names: readonly string[]): string => names.map(nameLatex).join(", ");
  const [values, changes] = [labels, labels.map((label) => `δ${label}`)].map(listed);
  const tests = listed(shown.map(({ testLabel }) => testLabel));
  const equations = {
    residual: { left: `F(${values};\\, ${tests})`, terms: integrals(residual, printer) },
    jacobian: { left: `J(${changes};\\, ${tests})`, terms: integrals(jacobian, printer) },
  };
  const definitions: Equation[] = [];
  // Printing a definition may add others, which this loop then reaches too.
  for (const [name, body] of printer.named) {
    const terms = summands(body).map(
      ([part, negative]) => [printer.latex(part, BINDING.contraction), negative] as const,
    );
    if (definitions.push({ left: nameLatex(name), terms: signed(terms) }) >= MOST_DEFINITIONS)
      break;
  }
  const kind = problem.residual === undefined ? "Linear" : "Nonlinear";
  return {
    title: `${kind} problem for ${labels.join(", ")}, line ${problem.place.line}`,
    spaces: shown.map(({ description }) => spaceLatex(description)),
    ...equations,
    definitions,
  };
}

/** A problem that a `def` or a written-out loop repeats is given once. */
export function typesetProblems({ problems, fields }: CheckedForm): TypesetProblem[] {
  const ranks = ranksAmong(fields.values());
  const all = problems.map((summary) => typeset(summary, ranks));
  return [...new Map(all.map((problem) => [JSON.stringify(problem), problem])).values()];
}
