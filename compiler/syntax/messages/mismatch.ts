/** Puts into plain words why a line does not fit the grammar. Each rule knows one kind of mistake. */
import { closest } from "../../../runtime/suggest.ts";
import type { Diagnostic } from "../../diagnostics.ts";
import type { Mismatch } from "../earley.ts";
import { INFIX_KEYWORDS, partsStatements, STATEMENT_KEYWORDS } from "../layout/keywords.ts";
import { endsOperand, errorAt, span, startsOperand, type Token, touching } from "../token.ts";
import { explainCommentMark } from "./characters.ts";
import { FOREIGN_STATEMENTS, USAGE } from "./usage.ts";

interface Context {
  /** The statement's tokens before the one that does not fit. */
  readonly before: readonly Token[];
  readonly head: Token;
  /** The statement's keyword, or "". */
  readonly keyword: string;
  readonly previous: Token;
  readonly token: Token;
  readonly next: Token | undefined;
  readonly expected: ReadonlySet<string>;
}

type Rule = (context: Context) => Diagnostic | undefined;

function spelling(token: Token): string {
  const text = token.type === "string" ? token.text : token.value;
  const [line] = text.slice(0, 30).split("\n");
  return line === text ? text : `${line}…`;
}

function show(token: Token): string {
  return token.type === "newline" ? "the end of the line" : `\`${spelling(token)}\``;
}

function usage(keyword: string): string {
  return `write it like \`${USAGE.get(keyword)}\``;
}

/** `// words` or `% words`: a comment of another language, as the mark has no operand before it or prose after it. */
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

function missingBlock({ expected, previous }: Context): Diagnostic | undefined {
  if (!expected.has("%block")) return undefined;
  return errorAt(
    previous.place,
    "a block must follow this `:`; indent the lines that belong to it",
  );
}

function unknownStatement({ head, before, token }: Context): Diagnostic | undefined {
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
function keywordAsValue({ previous, token, before, keyword }: Context): Diagnostic | undefined {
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

function assignmentForEquation({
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

function equationForAssignment({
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

function missingColon({ token, expected }: Context): Diagnostic | undefined {
  if (!expected.has(":") || token.depth > 0 || expected.has("%newline")) return undefined;
  if (token.type === "newline")
    return errorAt(token.place, "a `:` is missing; add it at the end of this line");
  if (!["then", "do", "{"].includes(token.text)) return undefined;
  return errorAt(
    token.place,
    `a block starts with \`:\`, not ${show(token)}; indent its lines under it`,
  );
}

function misspeltKeyword({ token, next, expected }: Context): Diagnostic | undefined {
  if (token.type !== "name" || next === undefined || !startsOperand(next) || touching(token, next))
    return undefined;
  const meant = closest(
    token.text,
    [...INFIX_KEYWORDS].filter((word) => expected.has(word)),
  );
  if (meant === undefined) return undefined;
  return errorAt(token.place, `${show(token)} does not fit here; did you mean \`${meant}\`?`);
}

/** Python that UFL files may hold, and habits from it. */
function pythonism({ token, previous, keyword, head, before }: Context): Diagnostic | undefined {
  if (keyword === "else" && token.text === "if")
    return errorAt(span([head, token]), "write `elif` for `else if`");
  if (
    previous.text === "lambda" &&
    (token.text === ":" || (token.type === "name" && !INFIX_KEYWORDS.has(token.text)))
  ) {
    return errorAt(
      previous.place,
      "`lambda` is a plain name here; multiply with `*`, or define a function with `def`",
    );
  }
  if (previous.text === "f" && token.type === "string" && touching(previous, token)) {
    return errorAt(previous.place, "f-strings are not supported; write a plain string");
  }
  const isStarred = token.text === "**" || (token.text === "*" && keyword === "def");
  if (isStarred && token.depth > 0 && (previous.text === "(" || previous.text === ",")) {
    return errorAt(
      token.place,
      `\`${token.text}\` cannot gather or spread arguments here; name them one by one`,
    );
  }
  if (
    token.type === "update" &&
    keyword === "" &&
    before.length > 1 &&
    token.depth === 0 &&
    endsOperand(previous)
  ) {
    return errorAt(
      token.place,
      `only a name can stand before ${show(token)}; write the value out with \`=\``,
    );
  }
  return undefined;
}

function numberWithSuffix({ previous, token, keyword }: Context): Diagnostic | undefined {
  if (previous.type !== "number" || token.type !== "name" || !touching(previous, token))
    return undefined;
  const place = span([previous, token]);
  const product = `\`${spelling(previous)}*${spelling(token)}\``;
  if (token.text === "j")
    return errorAt(place, `complex numbers are not supported; for a product, write ${product}`);
  if (/^[dD]\d*$/.test(token.text) && keyword !== "param") {
    return errorAt(
      place,
      `a \`*\` is missing; write ${product}, or an exponent with \`e\`, as in \`1e-3\``,
    );
  }
  const unit =
    keyword === "param" ? `, or for a unit \`${spelling(previous)} ${spelling(token)}\`` : "";
  return errorAt(place, `a \`*\` is missing; write ${product}${unit}`);
}

/** The word that a statement still needs, as `for` in `solve F == 0`. */
function missingWord({ keyword, token, expected, previous }: Context): Diagnostic | undefined {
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

function missingOperator({ previous, token, expected, keyword }: Context): Diagnostic | undefined {
  if (!startsOperand(token) || !expected.has("%multiplicative")) return undefined;
  const between = `between ${show(previous)} and ${show(token)}`;
  if (previous.type === "string" || token.type === "string") {
    const remedy =
      previous.type === "string" || token.depth > 0
        ? "a `,` is"
        : "an operator, a `,` or a word such as `on` is";
    return errorAt(token.place, `${remedy} missing ${between}; add it`);
  }
  const remedies = ["write `*` to multiply"];
  if (token.depth > 0 && expected.has(",")) remedies.push("`,` to separate them");
  if (keyword === "solve" && expected.has("for")) remedies.push("`for` before the unknowns");
  if (keyword !== "field" && expected.has("on") && token.depth === 0)
    remedies.push("`on` before a region");
  if (expected.has("test"))
    remedies[0] = "write `test` before a test function, or `on` before a region";
  const unit =
    previous.type === "number" && token.type === "name"
      ? " (only a `param` that is one number takes a unit)"
      : "";
  return errorAt(
    token.place,
    `an operator is missing ${between}; ${remedies.join(", or ")}${unit}`,
  );
}

function missingValue({
  previous,
  token,
  expected,
  before,
  keyword,
}: Context): Diagnostic | undefined {
  if (!expected.has("%number")) return undefined;
  if (token.text === "|")
    return errorAt(token.place, "bars do not make an absolute value; write `abs(a)` or `norm(u)`");
  if (before.length === 0) {
    return errorAt(
      token.place,
      `a statement cannot start with ${show(token)}; to continue the line above, end that with \`\\\``,
    );
  }
  const remedy =
    previous.type === "keyword" && previous.text === keyword
      ? usage(keyword)
      : `add one, or delete the ${show(token.type === "newline" || token.type === "close" ? previous : token)}`;
  return errorAt(
    token.place,
    `a value is missing between ${show(previous)} and ${show(token)}; ${remedy}`,
  );
}

function insideExpression({ token, expected }: Context): Diagnostic | undefined {
  if (expected.has("else"))
    return errorAt(token.place, "this choice needs an `else`; write `a if condition else b`");
  if (token.depth === 0 && token.type !== "close") return undefined;
  if (token.text === ";")
    return errorAt(token.place, "a `;` cannot part rows; write a matrix as `[[a, b], [c, d]]`");
  if (token.text === ":")
    return errorAt(
      token.place,
      "a `:` does not fit here; for a double contraction write `inner(A, B)`",
    );
  if (token.text === "on")
    return errorAt(
      token.place,
      "a space with `on` needs brackets of its own; write `(P(1) on region)`",
    );
  if (token.text === "for")
    return errorAt(
      token.place,
      "a `for` beside other items needs brackets of its own; write `[f(i) for i in values]`",
    );
  if (!expected.has(":") || expected.has("]")) return undefined;
  return errorAt(
    token.place,
    "braces hold a dict, as in `{key: value}`; group with `( )`, and list with `[ ]`",
  );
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

function contextOf(tokens: readonly Token[], { index, expected }: Mismatch): Context {
  const at = Math.min(index, tokens.length - 1);
  const start = tokens.slice(0, at).findLastIndex(partsStatements) + 1;
  const head = tokens[start];
  return {
    before: tokens.slice(start, at),
    head,
    keyword: head.type === "keyword" && start < at ? head.text : "",
    previous: tokens[Math.max(0, at - 1)],
    token: tokens[at],
    next: tokens.at(at + 1),
    expected,
  };
}

export function explainMismatch(tokens: readonly Token[], mismatch: Mismatch): Diagnostic {
  const context = contextOf(tokens, mismatch);
  let diagnostic = foreignComment(tokens);
  for (const rule of RULES) diagnostic ??= rule(context);
  return diagnostic ?? anythingElse(context);
}
