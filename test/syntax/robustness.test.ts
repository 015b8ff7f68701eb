import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatDiagnostic } from "../../compiler/diagnostics.ts";
import grammar from "../../compiler/syntax/grammar.js";
import { parse } from "../../compiler/syntax/index.ts";
import { INFIX_KEYWORDS, STATEMENT_KEYWORDS } from "../../compiler/syntax/layout/keywords.ts";
import { errors, SAMPLE, statements } from "./show.ts";

const KEYWORDS = [...STATEMENT_KEYWORDS, ...INFIX_KEYWORDS, "not", "where"];
const PIECES = [
  ...KEYWORDS.map((word) => ` ${word} `),
  ..."()[]{}:;,.=+-*/%^|&<\"'#\\\n\t 1xé²“\u001b\ud83d",
  ...["==", "**", "+=", '"""', "\n    ", "\r\n", "//"],
];

test("a mutated form gives a tree or located diagnostics", () => {
  const edit = fc.tuple(fc.nat(SAMPLE.length), fc.nat(6), fc.constantFrom("", ...PIECES));
  const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 8 }), (edits) => {
    let text = SAMPLE;
    for (const [at, cut, piece] of edits) text = text.slice(0, at) + piece + text.slice(at + cut);
    const parsed = parse(text, "a.form");
    expect(parsed.statements.length + parsed.diagnostics.length).toBeGreaterThan(0);
    const lines = text.split(/\r\n?|\n/);
    for (const diagnostic of parsed.diagnostics) {
      const { line = 0, column = 0 } = diagnostic.place ?? {};
      expect(column).toBeGreaterThan(0);
      expect(column).toBeLessThanOrEqual(lines[line - 1].length + 1);
      const shown = formatDiagnostic(diagnostic, new Map([["a.form", text]]));
      expect(shown).not.toMatch(/undefined|Unexpected|%\w+`/);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});

// The parser throws when a line has two derivations, so these tests fail on any that they meet.
describe("no input is ambiguous", () => {
  const SPELLINGS = {
    name: ["a", "b", "c", "d", "e", "f", "g", "h", "test", "on", "to", "of", "until"],
    number: ["1"],
    string: ['"s"'],
    unit: ["kg/m^3"],
    additive: ["+", "-"],
    multiplicative: ["*", "%"],
    comparison: ["<", "==", "in", "not in", "is not"],
    equals: ["=="],
    update: ["+="],
    newline: ["\n"],
    block: ["pass"],
  };

  /** A random sentence of the grammar. Past some depth, the first alternative ends it. */
  function derive(symbol, depth: number, pick, used: Set<unknown>): string {
    if (symbol.literal !== undefined) return symbol.literal;
    if (symbol.type !== undefined) return pick(SPELLINGS[symbol.type]);
    const rules = grammar.ParserRules.filter(({ name }) => name === symbol);
    const isOptional = symbol.includes("$ebnf");
    const isLevel =
      rules[0].symbols.length === 1 && rules[0].postprocess?.name === "first" && symbol !== "Line";
    const plain = depth > 5 || (isLevel && pick([true, true, true, true, true, true, true, false]));
    const fresh = rules.find((one) => !used.has(one));
    const rule = plain ? rules[isOptional ? 1 : 0] : (fresh ?? pick(rules));
    used.add(rule);
    const deeper = rule.symbols.length > 1 ? depth + 1 : depth;
    return rule.symbols.map((part) => derive(part, deeper, pick, used)).join(" ");
  }

  test("among sentences that use every production", () => {
    const numbers = fc.sample(fc.noBias(fc.nat()), { seed: 2, numRuns: 20_011 });
    let drawn = 0;
    const pick = (choices) =>
      choices[
        (numbers[drawn % numbers.length] + Math.floor(drawn++ / numbers.length)) % choices.length
      ];
    const used = new Set();
    let accepted = 0;
    for (let count = 0; count < 1500; count++) {
      const start = pick(["Line", "Simple", "Compound", "Primary", "Index"]);
      const sentence = derive(start, 0, pick, used);
      const text = start === "Index" ? `a[${sentence}]` : sentence;
      const context = /^(elif|else)/.test(text) ? "if a: pass\n" : "";
      if (errors(context + text).length === 0) accepted++;
      if (!/lambda:|\^/.test(text)) continue;
      parse(text.replaceAll("lambda:", "lambda").replaceAll("=>", ":"), "a.py", "python");
    }
    expect(grammar.ParserRules.filter((rule) => !used.has(rule))).toEqual([]);
    // The others break rules beyond the grammar, such as what may be assigned to.
    expect(accepted).toBeGreaterThan(1000);
  });

  test("among statements whose names are keywords", () => {
    const templates = [
      "_ _",
      "_ _ _",
      "_ (_)",
      "_ -_",
      "_ _ = _",
      "_ _, _ _ _: _",
      "_ == _ _ _",
      "[_ _ _, _ _ _]",
    ];
    const words = fc.array(fc.constantFrom(...KEYWORDS, "a"), { minLength: 6, maxLength: 6 });
    const property = fc.property(fc.constantFrom(...templates), words, (template, chosen) => {
      let index = 0;
      expect(errors(template.replaceAll("_", () => chosen[index++])).length).toBeLessThan(2);
    });
    fc.assert(property, { seed: 3, numRuns: 2000 });
  });
});

describe("long input", () => {
  test("5,000 lines", () => {
    expect(statements("a = b*c + 1\n".repeat(5000))).toHaveLength(5000);
  });

  test.each(["+", "*", "\n  -", "and"])("5,000 terms joined by %j", (operator) => {
    const [statement] = statements(`F = ${Array(5000).fill("a**2").join(` ${operator} `)}`);
    let terms = 1;
    let node = statement.kind === "assign" ? statement.value : undefined;
    for (; node?.kind === "binary" && node.operator !== "**"; node = node.left) terms++;
    expect(terms).toBe(5000);
  });

  test("a tuple of 5,000", () => {
    expect(statements(`a = ${"1, ".repeat(5000)}`)[0]).toHaveProperty("value.items.length", 5000);
  });
});

describe("limits", () => {
  test.each([
    ["brackets", (n) => `${"(".repeat(n)}a${")".repeat(n)}`],
    ["signs", (n) => `${"-".repeat(n)}a`],
    ["powers", (n) => `${"a**".repeat(n)}a`],
    ["negations", (n) => `${"not ".repeat(n)}a`],
    ["choices", (n) => `${"a if b else ".repeat(n)}c`],
    [
      "chained comparisons",
      (n) => `${"a < (".repeat(Math.ceil(n / 10))}b${") < c".repeat(Math.ceil(n / 10))}`,
    ],
  ])("%s nest 100 deep and no deeper", (_, nested) => {
    expect(errors(`v = ${nested(100)}`)).toEqual([]);
    for (const depth of [101, 10_000]) {
      expect(errors(`v = ${nested(depth)}`)).toEqual([
        expect.stringContaining("nested more than 100 deep"),
      ]);
    }
  });

  test("blocks nest 50 deep", () => {
    const nested = (n) =>
      `${Array.from({ length: n }, (_, depth) => `${" ".repeat(depth)}if a:\n`).join("")}${" ".repeat(n)}pass`;
    expect(errors(nested(50))).toEqual([]);
    expect(errors(nested(51))).toEqual([
      "52:52 blocks are nested more than 50 deep here; move the inner ones into a `def`",
    ]);
  });

  test("an `if` has up to 100 `elif` branches", () => {
    const chain = (n) => `if a: pass\n${"elif b: pass\n".repeat(n)}else: pass`;
    expect(errors(chain(100))).toEqual([]);
    expect(errors(chain(101))).toEqual([expect.stringMatching(/^102:1 .* more than 100/)]);
  });

  test("a file has up to a million characters", () => {
    expect(errors("#".repeat(1_000_000))).toEqual([]);
    expect(errors("#".repeat(1_000_001))).toEqual([expect.stringContaining("may have 1000000")]);
  });

  test("reading stops after 50 errors", () => {
    const found = errors("a b\n".repeat(1000));
    expect(found).toHaveLength(51);
    expect(found[50]).toBe("stopped reading a.form after 50 errors; is it a form file?");
  });
});
