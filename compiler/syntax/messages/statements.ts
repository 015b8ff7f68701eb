/** Mistakes in the words and punctuation of a statement. Each rule knows one kind. */
import { closest } from "../../../runtime/suggest.ts";
import type { Diagnostic } from "../../diagnostics.ts";
import { INFIX_KEYWORDS, STATEMENT_KEYWORDS } from "../layout/keywords.ts";
import { errorAt, startsOperand, touching } from "../token.ts";
import { type Context, show } from "./context.ts";
import { FOREIGN_STATEMENTS, USAGE, usage } from "./usage.ts";

export function missingBlock({ expected, previous }: Context): Diagnostic | undefined {
  if (!expected.has("%block")) return undefined;
  return errorAt(
    previous.place,
    "a block must follow this `:`; indent the lines that belong to it",
  );
}

export function unknownStatement({ head, before, token }: Context): Diagnostic | undefined {
  if (head.type !== "name" || before.length === 0) return undefined;
  const second = before.at(1) ?? token;
  if (!startsOperand(second) && second.text !== ":" && second.type !== "additive") return undefined;
  if (touching(head, second) && second.text !== ":") return undefined;
  const remedy = FOREIGN_STATEMENTS.get(head.text);
  if (remedy !== undefined)
    return errorAt(head.place, `there is no \`${head.text}\` statement; ${remedy}`);
  const meant = head.text.length > 2 ? closest(head.text, STATEMENT_KEYWORDS) : undefined;
  if (meant === undefined || (second.type === "additive" && head.text.length < 5)) return undefined;
  return errorAt(head.place, `${show(head)} starts no statement; did you mean \`${meant}\`?`);
}

/** In `u == on boundary`, `on` has been read as the missing value. */
export function keywordAsValue({
  previous,
  token,
  before,
  keyword,
}: Context): Diagnostic | undefined {
  if (previous.type !== "name" || !INFIX_KEYWORDS.has(previous.text)) return undefined;
  if (!startsOperand(token) || before.length < 2) return undefined;
  const earlier = before[before.length - 2];
  if (keyword === "else") return undefined;
  const remedy = USAGE.has(keyword) ? usage(keyword) : "add it";
  return errorAt(
    previous.place,
    `something is missing between ${show(earlier)} and ${show(previous)}; ${remedy}`,
  );
}

export function assignmentForEquation({
  token,
  keyword,
  before,
  expected,
}: Context): Diagnostic | undefined {
  if (token.text === "=" && expected.has("%comparison")) {
    const isTest =
      ["if", "elif", "iterate", "adapt", "refine"].includes(keyword) ||
      before.some(({ text }) => text === "if");
    if (keyword === "solve" && token.depth === 0)
      return errorAt(token.place, "an equation is written with `==`, not `=`");
    if (isTest || token.depth > 0)
      return errorAt(token.place, "a comparison is written with `==`, not `=`");
  }
  const sign = before.find(({ text, depth }) => text === "=" && depth === 0);
  if (sign === undefined || keyword !== "" || token.depth > 0) return undefined;
  if (token.text === "for") return errorAt(sign.place, "an equation is written with `==`, not `=`");
  if (token.text !== "on") return undefined;
  return errorAt(
    sign.place,
    "a condition is written with `==`, not `=`; to give a field values, start the line with `set`",
  );
}

export function equationForAssignment({
  token,
  keyword,
  before,
  expected,
}: Context): Diagnostic | undefined {
  const sign =
    keyword === "set" ? before.find(({ text, depth }) => text === "==" && depth === 0) : token;
  if (sign?.text !== "==" || !expected.has("=") || !USAGE.has(keyword)) return undefined;
  return errorAt(sign.place, `\`${keyword}\` takes \`=\`, not \`==\`; ${usage(keyword)}`);
}

export function missingColon({ token, expected }: Context): Diagnostic | undefined {
  if (!expected.has(":") || token.depth > 0 || expected.has("%newline")) return undefined;
  if (token.type === "newline")
    return errorAt(token.place, "a `:` is missing; add it at the end of this line");
  if (!["then", "do", "{"].includes(token.text)) return undefined;
  return errorAt(
    token.place,
    `a block starts with \`:\`, not ${show(token)}; indent its lines under it`,
  );
}

export function misspeltKeyword({ token, next, expected }: Context): Diagnostic | undefined {
  if (token.type !== "name" || next === undefined || !startsOperand(next) || touching(token, next))
    return undefined;
  const meant = closest(
    token.text,
    [...INFIX_KEYWORDS].filter((word) => expected.has(word)),
  );
  if (meant === undefined) return undefined;
  return errorAt(token.place, `${show(token)} does not fit here; did you mean \`${meant}\`?`);
}

/** The word that a statement still needs, as `for` in `solve F == 0`. */
export function missingWord({
  keyword,
  token,
  expected,
  previous,
}: Context): Diagnostic | undefined {
  if (token.depth > 0 || !USAGE.has(keyword)) return undefined;
  if (startsOperand(token) && expected.has("%multiplicative") && keyword === "solve")
    return undefined;
  const word = ["%equals", "for", "in", "of", "until", "to", "import", "="].find((text) =>
    expected.has(text),
  );
  if (word === undefined || expected.has("%newline") || expected.has(":")) return undefined;
  if (expected.has("%name") && previous.type !== "keyword") return undefined;
  const needed = word === "%equals" ? "==" : word;
  return errorAt(
    token.place,
    `\`${keyword}\` needs \`${needed}\` before ${show(token)}; ${usage(keyword)}`,
  );
}
