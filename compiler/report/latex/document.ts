/** Problems and tables as LaTeX source for a paper. It needs only amsmath. */
import type { Cell, Table } from "../../cli/table.ts";
import type { Equation, TypesetProblem } from "./problems.ts";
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

export function problemsLatex(problems: readonly TypesetProblem[]): string {
  const sections = problems.map(({ title, spaces, residual, jacobian, definitions }) => [
    `% ${escapeLatex(title)}`,
    `Find ${spaces.map((space) => `$${space}$`).join(", ")} such that $F = 0$ for all test functions, where`,
    aligned([residual]),
    ...(definitions.length > 0 ? ["with", aligned(definitions)] : []),
    "The Jacobian is",
    aligned([jacobian]),
  ]);
  return sections.map((lines) => lines.join("\n")).join("\n\n") || "% The form solves nothing.";
}

function cellLatex(cell: Cell): string {
  if (typeof cell !== "number")
    return /^-[\d.]+$/.test(cell ?? "") ? `$${cell}$` : escapeLatex(cell ?? "");
  const size = Math.abs(cell);
  if (Number.isInteger(cell) && size < 1e12) return `$${cell}$`;
  const plain = size >= 0.1 && size < 1e4;
  return `$${plain ? Number(cell.toPrecision(6)) : numberLatex(cell.toExponential(3))}$`;
}

function headingLatex(name: string): string {
  return /^[A-Za-z]{4,}$/.test(name) && !nameLatex(name).startsWith(`\\${name}`)
    ? name
    : `$${nameLatex(name)}$`;
}

export function tableLatex({ headings, rows }: Table): string {
  const line = (cells: readonly string[]): string => `  ${cells.join(" & ")} \\\\`;
  return [
    `\\begin{tabular}{${"r".repeat(headings.length)}}`,
    "  \\hline",
    line(headings.map(headingLatex)),
    "  \\hline",
    ...rows.map((row) => line(row.map(cellLatex))),
    "  \\hline",
    "\\end{tabular}",
  ].join("\n");
}
