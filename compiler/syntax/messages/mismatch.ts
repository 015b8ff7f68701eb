/** Puts into plain words why a line does not fit the grammar. */
import type { Diagnostic } from "../../diagnostics.ts";
import type { Mismatch } from "../earley.ts";
import { errorAt, type Token } from "../token.ts";
import { explainCommentMark } from "./characters.ts";
import { type Context, contextOf, show } from "./context.ts";
import {
  insideExpression,
  missingOperator,
  missingValue,
  numberWithSuffix,
  pythonism,
} from "./expressions.ts";
import {
  assignmentForEquation,
  equationForAssignment,
  keywordAsValue,
  missingBlock,
  missingColon,
  missingWord,
  misspeltKeyword,
  unknownStatement,
} from "./statements.ts";
import { USAGE, usage } from "./usage.ts";

/** `//` or `%` is meant as a comment if no operand comes before it, or prose after it. */
function foreignComment(tokens: readonly Token[]): Diagnostic | undefined {
  const mark = tokens.find((token, index) => {
    if (token.text !== "//" && token.text !== "%") return false;
    const isProse = tokens[index + 1].type === "name" && tokens[index + 2].type === "name";
    return (
      index === 0 || isProse || tokens[index - 1].text === ":" || tokens[index - 1].text === ";"
    );
  });
  return mark && errorAt(mark.place, explainCommentMark(mark.text));
}

/** The fault that the lexer or the bracket pass found in a line, which ends in a newline token. */
export function faultOf(tokens: readonly Token[]): Diagnostic | undefined {
  const faulty = tokens.find((token) => token.fault !== undefined);
  if (faulty === undefined) return undefined;
  // An unfinished string swallows closing brackets, so it is the likelier cause.
  const invalid = tokens.find((token) => token.type === "invalid");
  return foreignComment(tokens) ?? (invalid ?? faulty).fault;
}

function anythingElse({ token, previous, keyword, expected }: Context): Diagnostic {
  const what = expected.has("%name")
    ? `a name is missing before ${show(token)}`
    : `${show(token)} cannot follow ${show(previous)}`;
  if (USAGE.has(keyword) && token.depth === 0)
    return errorAt(token.place, `${what}; ${usage(keyword)}`);
  if (expected.has("%name")) return errorAt(token.place, `${what}; add one`);
  if (token.text === ":")
    return errorAt(
      token.place,
      `${what}; delete it, or for a double contraction write \`inner(A, B)\``,
    );
  if (token.type !== "newline" && token.type !== "close")
    return errorAt(token.place, `${what} here; delete it, or start a new line`);
  const needed = ["in", "="].find((text) => expected.has(text));
  return errorAt(
    token.place,
    `${what}; add ${needed === undefined ? "the rest" : `\`${needed}\` and a value`}`,
  );
}

type Rule = (context: Context) => Diagnostic | undefined;

/** In order: the more specific a rule, the earlier. */
const RULES: readonly Rule[] = [
  missingBlock,
  unknownStatement,
  pythonism,
  keywordAsValue,
  assignmentForEquation,
  equationForAssignment,
  missingColon,
  misspeltKeyword,
  numberWithSuffix,
  missingWord,
  missingOperator,
  missingValue,
  insideExpression,
];

export function explainMismatch(tokens: readonly Token[], mismatch: Mismatch): Diagnostic {
  const context = contextOf(tokens, mismatch);
  let diagnostic = foreignComment(tokens);
  for (const rule of RULES) diagnostic ??= rule(context);
  return diagnostic ?? anythingElse(context);
}
