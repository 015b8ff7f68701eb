/** Examples and remedies that messages quote. */

/** An example of each statement. */
export const USAGE: ReadonlyMap<string, string> = new Map([
  ["param", "param nu = 0.1"],
  ["field", "field u in P(1) [on region] [test v]"],
  ["set", "set u = x*y [on region]"],
  ["solve", "solve a == L for u"],
  ["spectrum", "spectrum s of a, m for u"],
  ["local", "local G in RT(0) test T:"],
  ["report", "report error = L2(u - ue)"],
  ["save", 'save u, p to "flow.vtu"'],
  ["plot", 'plot u to "flow.png"'],
  ["iterate", "iterate m until L2(u - last(u)) < 1e-8:"],
  ["adapt", "adapt until unknowns > 10000:"],
  ["refine", "refine bulk(eta, 0.5)"],
  ["for", "for t in steps(0, 1, dt):"],
  ["if", "if k > 1:"],
  ["elif", "elif k > 1:"],
  ["else", "else:"],
  ["def", "def drag(w):"],
  ["return", "return value"],
  ["pass", "pass"],
  ["assert", 'assert k >= 1, "the degree starts at 1"'],
  ["from", 'from "scheme.form" import solve_flow'],
  ["import", 'from "scheme.form" import solve_flow'],
]);

const PLAIN_ASSIGNMENT = "write `name = value`";
const NO_HOST_CODE = "a form file runs no Python, so delete it";

/** Statements of other languages, with what to write instead. */
export const FOREIGN_STATEMENTS: ReadonlyMap<string, string> = new Map([
  ["while", "write `iterate m until condition:`"],
  ["print", "write `report name = value`"],
  ["function", "write `def name(a, b):`"],
  ["func", "write `def name(a, b):`"],
  ["parameter", "write `param name = value`"],
  ["elseif", "write `elif`"],
  ["let", PLAIN_ASSIGNMENT],
  ["var", PLAIN_ASSIGNMENT],
  ["const", PLAIN_ASSIGNMENT],
  ...["class", "try", "except", "finally", "with", "raise", "del", "global"].map(
    (word) => [word, NO_HOST_CODE] as const,
  ),
]);

export function usage(keyword: string): string {
  return `write it like \`${USAGE.get(keyword)}\``;
}
