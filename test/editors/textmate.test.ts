import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import { INFIX_KEYWORDS, STATEMENT_KEYWORDS } from "../../compiler/syntax/layout/keywords.ts";

const require = createRequire(import.meta.url);
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => require("../../editors/vscode/form.tmLanguage.json"),
});
const grammar = await registry.loadGrammar("source.weakform");

/** The pieces of a line that are painted with a scope. */
function painted(line: string, scope: string) {
  return grammar
    .tokenizeLine(line, textmate.INITIAL)
    .tokens.filter(({ scopes }) => scopes.at(-1).startsWith(scope))
    .map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex));
}

test("every keyword of the parser is painted", () => {
  for (const word of STATEMENT_KEYWORDS) expect(painted(`${word} a`, "keyword")).toEqual([word]);
  for (const word of INFIX_KEYWORDS) expect(painted(`a ${word} b`, "keyword")).toEqual([word]);
});

test.each([
  ["field u in vector(P(2)) on fluid test v", "keyword.control", ["field", "in", "on", "test"]],
  ["field u in vector(P(2)) test v", "support.type", ["vector", "P"]],
  ["field = test + on", "keyword.control", []],
  ["field u in S test test", "keyword.control", ["field", "in", "test"]],
  ["param K = 1e2 kg/m^3 # dense", "keyword.other.unit", ["kg/m^3"]],
  ["param k = 1 if a else 2", "keyword.other.unit", []],
  ["F = u2.dx(0)*.5*dx(degree=4)", "constant.numeric", ["0", ".5", "4"]],
  ["F = u.dx(0)*ds", "support.constant", ["ds"]],
  ['a = "# no" # yes', "comment", ["# yes"]],
  ["def σ(u):", "entity.name.function", ["σ"]],
])("%s: %s", (line, scope, pieces) => {
  expect(painted(line, scope)).toEqual(pieces);
});
