/** Mistakes within an expression. Each rule knows one kind. */
import type { Diagnostic } from "../../diagnostics.ts";
import { INFIX_KEYWORDS } from "../layout/keywords.ts";
import { endsOperand, errorAt, span, startsOperand, type Token, touching } from "../token.ts";
import { type Context, show, spelling } from "./context.ts";
import { usage } from "./usage.ts";

/** Python that UFL files may hold, and habits from it. */
export function pythonism({
  token,
  previous,
  keyword,
  head,
  before,
}: Context): Diagnostic | undefined {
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

export function numberWithSuffix({ previous, token, keyword }: Context): Diagnostic | undefined {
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

function operatorRemedies({ previous, token, expected, keyword }: Context): string[] {
  if (expected.has("test")) return ["`test` before a test function", "`on` before a region"];
  const remedies = ["`*` to multiply"];
  if (token.depth > 0 && expected.has(",")) remedies.push("`,` to separate them");
  else if (keyword === "solve" && expected.has("for")) remedies.push("`for` before the unknowns");
  else if (token.depth === 0 && expected.has("on")) remedies.push("`on` before a region");
  else if (previous.type === "name") remedies.push("brackets round the argument of a function");
  else if (previous.type === "number" && token.type === "name") {
    remedies.push("a unit as in `param K = 100 mD`");
  }
  return remedies;
}

export function missingOperator(context: Context): Diagnostic | undefined {
  const { previous, token, expected } = context;
  if (!startsOperand(token)) return undefined;
  const between = `between ${show(previous)} and ${show(token)}`;
  const multiplies =
    expected.has("%multiplicative") && previous.type !== "string" && token.type !== "string";
  if (!multiplies && expected.has(",") && (token.depth > 0 || previous.type === "string")) {
    return errorAt(token.place, `a \`,\` is missing ${between}; add it`);
  }
  if (!expected.has("%multiplicative")) return undefined;
  const remedies = operatorRemedies(context).join(", or ");
  return errorAt(token.place, `something is missing ${between}; write ${remedies}`);
}

function explainBadStart(token: Token): string {
  if (token.type === "keyword")
    return `${show(token)} opens a block; start it on a line of its own`;
  const isOperator = token.text !== ";" && token.text !== ":";
  const remedy = isOperator ? "to continue the line above, end that with `\\`" : "delete it";
  return `a statement cannot start with ${show(token)}; ${remedy}`;
}

export function missingValue({
  previous,
  token,
  expected,
  before,
  keyword,
}: Context): Diagnostic | undefined {
  if (!expected.has("%number")) return undefined;
  if (token.text === "|")
    return errorAt(token.place, "bars do not make an absolute value; write `abs(a)` or `norm(u)`");
  if (before.length === 0) return errorAt(token.place, explainBadStart(token));
  const remedy =
    previous.type === "keyword" && previous.text === keyword
      ? usage(keyword)
      : `add one, or delete the ${show(token.type === "newline" || token.type === "close" ? previous : token)}`;
  return errorAt(
    token.place,
    `a value is missing between ${show(previous)} and ${show(token)}; ${remedy}`,
  );
}

export function insideExpression({ token, expected }: Context): Diagnostic | undefined {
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
