/** Tells scalars, vectors and matrices apart in a notation, to choose between `·` and `:`. */
import { valueWrittenAs } from "../../check/values/value.ts";
import type { Field } from "../../symbolic/field.ts";
import type { Notation } from "../../symbolic/notation.ts";

/** NaN where it is not known. */
export type Ranks = (notation: Notation) => number;

const RULES: readonly (readonly [string, (a: number, b: number) => number])[] = [
  ["grad nabla_grad", (a) => a + 1],
  ["div nabla_div", (a) => a - 1],
  ["inner tr det norm sqrt exp ln log sin cos tan tanh", () => 0],
  ["dot", (a, b) => (a === 0 || b === 0 ? a + b : a + b - 2)],
  ["outer", (a, b) => a + b],
  ["Identity dev sym skew inv cofac transpose", () => 2],
  ["avg old last outside project perp abs", (a) => a],
  ["conditional", (_, b) => b],
];
const CALLS = new Map(
  RULES.flatMap(([names, rule]) => names.split(" ").map((name) => [name, rule] as const)),
);

function ofProduct(a: number, b: number): number {
  return a === 0 || b === 0 ? a + b : a + b - 2;
}

export function ranksAmong(fields: Iterable<Field>): Ranks {
  const labels = new Map<string, number>();
  for (const { description, testLabel } of fields) {
    const rank = description.shape.length;
    for (const label of [testLabel, `δ${description.label}`])
      labels.set(label, (labels.get(label) ?? rank) === rank ? rank : Number.NaN);
  }
  const known = new Map<Notation, number>();
  function rankOf(notation: Notation): number {
    const value = valueWrittenAs(notation);
    if (value?.kind === "tensor") return value.shape.length;
    const rank = known.get(notation) ?? rule(notation);
    known.set(notation, rank);
    return rank;
  }
  function rule(notation: Notation): number {
    switch (notation.kind) {
      case "text":
        return labels.get(notation.text) ?? (/^\d/.test(notation.text) ? 0 : Number.NaN);
      case "field":
        return notation.field.description.shape.length;
      case "named":
        return rankOf(notation.body);
      case "negate":
        return rankOf(notation.operand);
      case "suffix":
        return /^(\(|\.T|\.dx\(\d\))/.test(notation.suffix) ? rankOf(notation.operand) : Number.NaN;
      case "list":
        return notation.braces || notation.args.length === 0
          ? Number.NaN
          : 1 + rankOf(notation.args[0]);
      case "call": {
        const [a, b] = notation.args.map(rankOf);
        if (notation.name === "jump" && b === undefined) return a;
        return CALLS.get(notation.name)?.(a, b) ?? Number.NaN;
      }
      case "binary": {
        const [a, b] = [rankOf(notation.left), rankOf(notation.right)];
        if (notation.operator === "*") return ofProduct(a, b);
        return notation.operator === "**" ? 0 : notation.operator === "/" ? a : Math.max(a, b);
      }
    }
  }
  return rankOf;
}
