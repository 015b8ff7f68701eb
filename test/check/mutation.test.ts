import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compileForm, runForm } from "../../compiler/pipeline.ts";
import { WeakformError } from "../../runtime/errors.ts";

const TOKEN = /"[^"\n]*"|[\p{L}_][\p{L}\d_]*|[\d.]+(?:e-?\d+)?|\*\*|==|\S|\s+/gu;

/** Each starter form on a tiny mesh, as tokens. */
const FORMS = readdirSync("forms")
  .filter((name) => name.endsWith(".form") && name !== "cylinder.form")
  .map((name) => readFileSync(`forms/${name}`, "utf8"))
  .map((text) =>
    text
      .replace(/#.*/g, "")
      .replace(/param N = \d+/, "param N = 2")
      .replace(/param budget = \S+/, "param budget = 30"),
  )
  .map((text) => [...(text.match(TOKEN) ?? [])]);

const isOperand = (token: string) => /^["\p{L}\d]/u.test(token);
const SPARE = ["0", "[]", "None", "True", "-1", "0.5", "i", "dK", "{}", "(1, 2)", "mesh", "Real"];
const OPERANDS = [...new Set(FORMS.flat().filter(isOperand)), ...SPARE].filter(
  (token) => !(Number(token) > 4),
);

test("a mutated form gives a result or a diagnostic, never a crash", async () => {
  const mutation = fc.tuple(fc.nat(), fc.constantFrom(...OPERANDS));
  const property = fc.asyncProperty(
    fc.nat(FORMS.length - 1),
    fc.array(mutation, { minLength: 1, maxLength: 2 }),
    async (index, mutations) => {
      const tokens = [...FORMS[index]];
      const operands = [...tokens.keys()].filter((position) => isOperand(tokens[position]));
      for (const [position, token] of mutations)
        tokens[operands[position % operands.length]] = token;
      // A mutated test may never hold, and the mesh would then grow until memory ran out.
      const source = tokens.join("").replace(/^(adapt .*):$/gm, "$1, limit=3:");
      try {
        await runForm(compileForm(source), {}, { out: "out/test" });
      } catch (error) {
        expect(error, source).toBeInstanceOf(WeakformError);
      }
    },
  );
  await fc.assert(property, { seed: 21, numRuns: 250, endOnFailure: true });
});
