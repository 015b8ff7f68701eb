/** Each problem of a form as mathematics: its spaces, its residual and the derived Jacobian. */
import type { FieldDescription, PartDescription } from "../../../runtime/description.ts";
import type { CheckedForm } from "../../check/index.ts";
import type { Definition, Definitions } from "../../check/plan/definition.ts";
import type { ProblemSummary } from "../../check/plan/problem.ts";
import type { Measure, Term } from "../../symbolic/form.ts";
import { type Notation, printNotation } from "../../symbolic/notation.ts";
import { variationOf } from "../../symbolic/variation.ts";
import { BINDING, FormulaPrinter } from "./formula.ts";
import { fieldOf, LocalNames } from "./locals.ts";
import { type Ranks, ranksAmong } from "./rank.ts";
import { nameLatex, textLatex } from "./symbols.ts";

/** `left = terms…`, where each term but the first starts with its sign. */
export interface Equation {
  readonly left: string;
  readonly terms: readonly string[];
}

/** On each cell, `space` holds the function for which `equation` is true of all the `tests`. */
export interface TypesetLocal {
  readonly space: string;
  readonly tests: readonly string[];
  readonly equation: Equation;
}

/** All but `title` is LaTeX. */
export interface TypesetProblem {
  readonly title: string;
  readonly spaces: readonly string[];
  readonly residual: Equation;
  readonly jacobian: Equation;
  readonly definitions: readonly Equation[];
  readonly locals: readonly TypesetLocal[];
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

function integralSign(measure: Measure, onOneCell: boolean): string {
  const named = (measure.regions.length > 0 ? regionsIn(measure) : []).map((region) =>
    /^[\p{L}\p{N}_]+$/u.test(region) ? nameLatex(region) : textLatex(region),
  );
  if (onOneCell) {
    const cell = measure.over === "cells" ? "K" : "\\partial K";
    const outer = measure.over === "boundary" ? [DOMAINS.boundary] : [];
    return `\\int_{${[cell, ...outer, ...named].join(" \\cap ")}}`;
  }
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

function integrals(terms: readonly Term[], printer: FormulaPrinter, onOneCell = false): string[] {
  return signed(
    terms.flatMap(({ notation, measure }) => {
      const element = measure.over === "cells" ? "\\mathrm{d}x" : "\\mathrm{d}s";
      return (notation === undefined ? [] : summands(notation)).map(([part, negative]) => {
        const integrand = printer.latex(part, BINDING.contraction);
        return [
          `${integralSign(measure, onOneCell)} ${integrand} \\, ${element}`,
          negative,
        ] as const;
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

/** The fields that a formula holds, other than through a name. */
function fieldNamesIn(root: Notation): string[] {
  const nodes = new Set([root]);
  for (const node of nodes)
    if (node.kind !== "named") for (const part of partsOf(node)) nodes.add(part);
  return [...nodes].flatMap((node) => fieldOf(node)?.name ?? []);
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
    const meaning = node.kind === "named" ? printNotation(node.body) + fieldNamesIn(node.body) : "";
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

function spaceLatex(name: string, { parts, carrier }: FieldDescription): string {
  const elements = parts.map(elementLatex);
  const copies = [...new Set(elements)].map((element) => {
    const alike = parts.filter((_, index) => elements[index] === element);
    const count = new Set(alike.map(({ component }) => component)).size;
    return count === 1 ? element : `[${element}]^{${count}}`;
  });
  const where = carrier === "cells" ? "" : "\\text{ on facets}";
  return `${name} \\in ${copies.join(" + ")}${where}`;
}

function typesetLocal(name: string, local: Definition, printer: FormulaPrinter): TypesetLocal {
  const { field, tests, terms } = local;
  return {
    space: spaceLatex(name, field.description),
    tests: tests.map(({ testLabel, description }) => spaceLatex(nameLatex(testLabel), description)),
    equation: { left: "0", terms: integrals(terms, printer, true) },
  };
}

/** Printing a name's formula or a local's equation may bring up more of either. */
function explained(
  printer: FormulaPrinter,
  names: LocalNames,
): Pick<TypesetProblem, "definitions" | "locals"> {
  const definitions: Equation[] = [];
  const locals: TypesetLocal[] = [];
  while (definitions.length + locals.length < MOST_DEFINITIONS) {
    const named = [...printer.named].at(definitions.length);
    const local = [...names.met].at(locals.length);
    if (named !== undefined) {
      const terms = summands(named[1]).map(
        ([part, negative]) => [printer.latex(part, BINDING.contraction), negative] as const,
      );
      definitions.push({ left: nameLatex(named[0]), terms: signed(terms) });
    } else if (local !== undefined) {
      names.current = local[0];
      locals.push(typesetLocal(local[1], local[0], printer));
    } else break;
  }
  return { definitions, locals };
}

function typeset(summary: ProblemSummary, ranks: Ranks, definitions: Definitions): TypesetProblem {
  const { problem, unknowns } = summary;
  // The solver adds the locals' equations to the residual; a reader wants them apart.
  const ofLocals = new Set(summary.locals.flatMap(({ terms }) => terms));
  const residual = summary.residual.filter((term) => !ofLocals.has(term));
  const names = new LocalNames(definitions);
  const jacobian = residual.map((term) => ({
    ...term,
    notation: term.notation && variationOf(term.notation, new Set(unknowns), names.directions),
  }));
  const ambiguous = ambiguousNames([...residual, ...jacobian, ...ofLocals]);
  const printer = new FormulaPrinter(ranks, ambiguous, names);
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
  const kind = problem.residual === undefined ? "Linear" : "Nonlinear";
  return {
    title: `${kind} problem for ${labels.join(", ")}, line ${problem.place.line}`,
    spaces: shown.map(({ description }) => spaceLatex(nameLatex(description.label), description)),
    ...equations,
    ...explained(printer, names),
  };
}

/** A problem that a `def` or a written-out loop repeats is given once. */
export function typesetProblems({ problems, fields, definitions }: CheckedForm): TypesetProblem[] {
  const ranks = ranksAmong(fields.values());
  const all = problems.map((summary) => typeset(summary, ranks, definitions));
  return [...new Map(all.map((problem) => [JSON.stringify(problem), problem])).values()];
}
