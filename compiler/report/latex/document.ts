/** Problems and tables as LaTeX source for a paper. It needs only amsmath. */
import type { Cell, Table } from "../../cli/table.ts";
import type { Equation, TypesetLocal, TypesetProblem } from "./problems.ts";
import { escapeLatex, nameLatex, numberLatex } from "./symbols.ts";

/** About how many symbols fill a line of a page. */
const LINE = 46;

function symbolsIn(latex: string): number {
  const visible = latex.replace(/\\(left|right|mathrm|operatorname|text|boldsymbol|[,;!])/g, "");
  return visible.replace(/\\[A-Za-z]+/g, "x").replace(/[\s{}_^]/g, "").length;
}

function aligned(equations: readonly Equation[]): string {
  const rows = equations.flatMap(({ left, terms }) => {
    const lines: string[] = [];
    for (const term of terms) {
      const joined = `${lines.at(-1)} ${term}`;
      if (lines.length > 0 && symbolsIn(joined) <= LINE) lines[lines.length - 1] = joined;
      else lines.push(term);
    }
    return lines.map((line, index) => (index === 0 ? `${left} &= ${line}` : `&\\quad ${line}`));
  });
  return `\\begin{align*}\n  ${rows.join(" \\\\\n  ")}\n\\end{align*}`;
}

function inline(formulas: readonly string[]): string {
  return formulas.map((formula) => `$${formula}$`).join(", ");
}

function localLatex({ space, tests, equation }: TypesetLocal): string {
  return `On each cell $K$, $${space}$ satisfies, for all ${inline(tests)},\n${aligned([equation])}`;
}

export function problemsLatex(problems: readonly TypesetProblem[]): string {
  const sections = problems.map(({ title, spaces, residual, jacobian, definitions, locals }) => [
    `% ${escapeLatex(title)}`,
    `Find ${inline(spaces)} such that $F = 0$ for all test functions, where`,
    aligned([residual]),
    ...(definitions.length > 0 ? ["with", aligned(definitions)] : []),
    ...locals.map(localLatex),
    "The Jacobian is",
    aligned([jacobian]),
  ]);
  return sections.map((lines) => lines.join("\n")).join("\n\n") || "% The form solves nothing.";
}

function needsExponent(cell: Cell): boolean {
  if (typeof cell !== "number" || cell === 0) return false;
  return Math.abs(cell) < 0.01 || Math.abs(cell) >= (Number.isInteger(cell) ? 1e12 : 1e4);
}

function cellLatex(cell: Cell, scientific: boolean): string {
  if (typeof cell !== "number")
    return /^-[\d.]+$/.test(cell ?? "") ? `$${cell}$` : escapeLatex(cell ?? "");
  if (!Number.isFinite(cell)) return String(cell);
  if (scientific && cell !== 0) return `$${numberLatex(cell.toExponential(3))}$`;
  return `$${Number.isInteger(cell) ? cell : Number(cell.toPrecision(6))}$`;
}

function headingLatex(name: string): string {
  return /^[A-Za-z]{4,}$/.test(name) && !nameLatex(name).startsWith(`\\${name}`)
    ? name
    : `$${nameLatex(name)}$`;
}

export function tableLatex({ headings, rows }: Table): string {
  const line = (cells: readonly string[]): string => `  ${cells.join(" & ")} \\\\`;
  // A column is written in one style, so that its numbers can be compared at a glance.
  const scientific = headings.map((_, column) => rows.some((row) => needsExponent(row[column])));
  return [
    `\\begin{tabular}{${"r".repeat(headings.length)}}`,
    "  \\hline",
    line(headings.map(headingLatex)),
    "  \\hline",
    ...rows.map((row) => line(row.map((cell, column) => cellLatex(cell, scientific[column])))),
    "  \\hline",
    "\\end{tabular}",
  ].join("\n");
}
