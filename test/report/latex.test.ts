import { readFileSync } from "node:fs";
import fc from "fast-check";
import katex from "katex";
import { expect, test } from "vitest";
import { compileForm } from "../../compiler/pipeline.ts";
import { problemsLatex, tableLatex } from "../../compiler/report/latex/document.ts";
import { typesetProblems } from "../../compiler/report/latex/problems.ts";
import { nameLatex, textLatex } from "../../compiler/report/latex/symbols.ts";

function typeset(source: string, file = "test.form") {
  return typesetProblems(compileForm(source, { file }).checked);
}

/** Without the spacing and the sizing of brackets. */
function bare(terms: readonly string[]) {
  return terms.map((term) => term.replace(/\\left|\\right|\\[,!]/g, "").replace(/ +/g, " "));
}

test("the Jacobian of nonlinear diffusion has both its terms", () => {
  const [{ spaces, residual, jacobian }] = typeset(`param nu = 1
mesh = unit_square(2)
field u in P(2) test v
solve nu*exp(u)*inner(grad(u), grad(v))*dx == v*ds("top") for u`);
  const [exp, dx] = ["\\operatorname{exp}(u)", "\\mathrm{d}x"];
  expect(spaces).toEqual(["u \\in \\mathrm{P}_{2}"]);
  expect(bare(residual.terms)).toEqual([
    `\\int_{\\Omega} \\nu ${exp} (\\nabla u \\cdot \\nabla v) ${dx}`,
    "- \\int_{\\partial\\Omega \\cap \\mathrm{top}} v \\mathrm{d}s",
  ]);
  expect(bare(jacobian.terms)).toEqual([
    `\\int_{\\Omega} \\nu ${exp} \\delta u (\\nabla u \\cdot \\nabla v) ${dx}`,
    `+ \\int_{\\Omega} \\nu ${exp} (\\nabla \\delta u \\cdot \\nabla v) ${dx}`,
  ]);
});

test("each result of a local operator has its own name and equation", () => {
  const [{ residual, jacobian, locals }] = typeset(`mesh = unit_square(2)
field u in P(1) test v
def average(w):
    local A in DG(0) test T:
        A*T*dx == w*T*dx
    return A
solve average(u)*average(v)*dx == average(x)*v*dx for u`);
  expect(bare(residual.terms)).toEqual([
    "\\int_{\\Omega} A \\widetilde{A} \\mathrm{d}x",
    "- \\int_{\\Omega} {A^{(2)}} v \\mathrm{d}x",
  ]);
  expect(bare(jacobian.terms)).toEqual(["\\int_{\\Omega} \\delta A \\widetilde{A} \\mathrm{d}x"]);
  expect(locals.map(({ equation }) => bare(equation.terms).join(" "))).toEqual(
    [
      ["A", "u"],
      ["\\widetilde{A}", "v"],
      ["{A^{(2)}}", "x"],
    ].map(([a, w]) => `\\int_{K} ${a} T \\mathrm{d}x - \\int_{K} ${w} T \\mathrm{d}x`),
  );
});

test.each(["forchheimer", "coupled", "hdg", "heat", "interior-penalty", "weak-galerkin"])(
  "the LaTeX of %s parses",
  (name) => {
    const file = `forms/${name}.form`;
    const latex = problemsLatex(typeset(readFileSync(file, "utf8"), file));
    const displays = latex.match(/\\begin\{align\*\}.*?\\end\{align\*\}/gs) ?? [];
    expect(displays.length).toBeGreaterThanOrEqual(2);
    for (const display of displays) katex.renderToString(display, { displayMode: true });
  },
);

test("any text is typeset as itself", () => {
  const pieces = fc.constantFrom(..."\\{}$&#%_^~<>|a1", "\\input", "\\href{x}{y}");
  const property = fc.property(fc.string({ unit: pieces, minLength: 1 }), (text) => {
    const shown = katex
      .renderToString(textLatex(text), { output: "html" })
      .replace(/<.*?>/g, "")
      .replace(/&(lt|gt|amp);/g, (_, name) => ({ lt: "<", gt: ">", amp: "&" })[name]);
    expect(shown).toBe(text);
    katex.renderToString(nameLatex(text));
  });
  fc.assert(property, { seed: 1 });
});

test("a table writes each column in one style", () => {
  const rows = [
    [8, "50%", 0.25, 1.5],
    [16, "a&b", 0.00125, -2],
  ];
  expect(tableLatex({ headings: ["N", "case", "u_L2", "nu"], rows }).split("\n")).toEqual([
    "\\begin{tabular}{rrrr}",
    "  \\hline",
    "  $N$ & case & $u_{\\mathrm{L2}}$ & $\\nu$ \\\\",
    "  \\hline",
    "  $8$ & 50\\% & $2.500 \\times 10^{-1}$ & $1.5$ \\\\",
    "  $16$ & a\\&b & $1.250 \\times 10^{-3}$ & $-2$ \\\\",
    "  \\hline",
    "\\end{tabular}",
  ]);
});
