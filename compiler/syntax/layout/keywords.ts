/** Decides from their neighbours which words of a logical line are keywords. */
import { endsOperand, makeToken, span, type Token, touching } from "../token.ts";

export const STATEMENT_KEYWORDS: ReadonlySet<string> = new Set([
  ...["param", "field", "set", "solve", "spectrum", "local", "report", "save", "plot"],
  ...["iterate", "adapt", "refine", "for", "if", "elif", "else"],
  ...["def", "return", "pass", "assert", "from", "import"],
]);

/** Keywords only after a complete operand. */
export const INFIX_KEYWORDS: ReadonlySet<string> = new Set([
  ...["on", "test", "for", "until", "to", "in", "of"],
  ...["if", "else", "and", "or", "is", "as", "import"],
]);

const KEYWORD_PAIRS: ReadonlySet<string> = new Set(["refine where", "adapt until", "not in"]);

/** A statement's first word is a keyword unless it is being assigned to. */
function opensStatement(word: Token, next: Token | undefined): boolean {
  const assigned = next?.text === "=" || next?.text === "," || next?.type === "update";
  return STATEMENT_KEYWORDS.has(word.text) && !assigned;
}

/**
 * Whether the token at `index` looks like the start of a statement rather than more of an
 * expression: `name =`, or a keyword and then a name. It bounds the damage of an unfinished line.
 */
export function looksLikeStatement(tokens: readonly Token[], index: number): boolean {
  const word = tokens[index];
  const next = tokens.at(index + 1);
  if (word.type !== "name" || next === undefined || next.indent !== undefined) return false;
  if (next.text === "=") return true;
  if (!STATEMENT_KEYWORDS.has(word.text) || INFIX_KEYWORDS.has(word.text)) return false;
  return next.type === "name" && !INFIX_KEYWORDS.has(next.text) && next.text !== "not";
}

/** Whether another statement of the same line follows this token. */
export function partsStatements(token: Token): boolean {
  return token.depth === 0 && (token.text === ";" || token.text === ":");
}

function isKeywordAfter(previous: Token, word: string): boolean {
  if (word === "not") return true;
  if (previous.type !== "keyword") return endsOperand(previous) && INFIX_KEYWORDS.has(word);
  return KEYWORD_PAIRS.has(`${previous.text} ${word}`);
}

function markWords(tokens: readonly Token[]): void {
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (token.type !== "name") continue;
    const isKeyword =
      index === 0
        ? token.text === "not" || opensStatement(token, tokens.at(1))
        : isKeywordAfter(tokens[index - 1], token.text);
    if (isKeyword) token.type = "keyword";
  }
}

/** `in`, `not in`, `is` and `is not` become single comparison tokens. */
function joinComparisons(tokens: readonly Token[]): Token[] {
  const joined: Token[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    joined.push(token);
    if (token.type !== "keyword" || index === 0) continue;
    const next = tokens.at(index + 1);
    const pair = `${token.text} ${next?.text}`;
    if (pair === "is not" || (pair === "not in" && endsOperand(tokens[index - 1]))) {
      token.type = "comparison";
      token.text = pair === "is not" ? "!=" : pair;
      token.value = pair;
      token.place = span([token, next]);
      index++;
    } else if (token.text === "in" || token.text === "is") {
      token.type = "comparison";
      token.text = token.text === "is" ? "==" : "in";
    }
  }
  return joined;
}

/** An equation's `==` is the first outside brackets, and outside the condition of a choice. */
function markEquation(tokens: readonly Token[]): void {
  const head = tokens[0];
  if (head.type === "keyword" && head.text !== "solve") return;
  let inCondition = false;
  for (const token of tokens) {
    if (token.depth > 0) continue;
    if (token.text === "=" || token.type === "update") return;
    if (token.type === "keyword" && token.text === "if") inCondition = true;
    if (token.type === "keyword" && token.text === "else") inCondition = false;
    if (token.type === "comparison" && token.value === "==" && !inCondition) {
      token.type = "equals";
      return;
    }
  }
}

/** In `param K = 100 mD`, all that follows the number and a space is one token, its unit. */
function joinUnit(tokens: Token[]): Token[] {
  if (tokens[0].type !== "keyword" || tokens[0].text !== "param") return tokens;
  const start = tokens.at(3)?.type === "additive" ? 5 : 4;
  if (tokens.length <= start || tokens[start - 1].type !== "number") return tokens;
  const parts = tokens.slice(start);
  const isReciprocal = parts[0].text === "1" && parts.at(1)?.text === "/";
  const startsUnit = parts[0].type === "name" || parts[0].text === "°" || isReciprocal;
  if (!startsUnit || touching(tokens[start - 1], parts[0])) return tokens;
  if (parts.some((part) => part.text === "," || part.text === "=")) return tokens;
  const spaced = parts.map((part, index) =>
    index === 0 || touching(parts[index - 1], part) ? part.value : ` ${part.value}`,
  );
  return [...tokens.slice(0, start), makeToken("unit", spaced.join(""), span(parts))];
}

function markStatement(tokens: readonly Token[]): Token[] {
  if (tokens.length === 0) return [];
  markWords(tokens);
  markEquation(tokens);
  return joinUnit(joinComparisons(tokens));
}

/** The tokens of a logical line, with the types that their context gives them. */
export function markKeywords(tokens: readonly Token[]): Token[] {
  const pieces: Token[][] = [];
  let start = 0;
  for (let index = 0; index < tokens.length; index++) {
    if (!partsStatements(tokens[index])) continue;
    pieces.push(markStatement(tokens.slice(start, index)), [tokens[index]]);
    start = index + 1;
  }
  const last = markStatement(tokens.slice(start));
  return pieces.length === 0 ? last : pieces.flat().concat(last);
}
