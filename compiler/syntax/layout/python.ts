/** What a Python file means by the words and signs that a `.form` file reads otherwise. */
import { errorAt, makeToken, span, type Token, touching } from "../token.ts";
import { STATEMENT_KEYWORDS } from "./keywords.ts";
import type { Line } from "./lines.ts";

const SHARED_KEYWORDS: ReadonlySet<string> = new Set([
  ...["for", "if", "elif", "else", "def", "return", "pass", "from", "import", "assert"],
]);

function respelt(token: Token, type: Token["type"], text: string): Token {
  return { ...token, type, text };
}

/** The token that stands for the one at `index` and some that follow, and how many those are. */
function joinedAt(tokens: readonly Token[], index: number): [Token, number] {
  const [token, next, third] = tokens.slice(index, index + 3);
  if (token.text === "**" && token.value === "^") return [respelt(token, "symbol", "^"), 1];
  if (next === undefined || !touching(token, next)) return [token, 1];
  if (token.type === "number" && /^j$/i.test(next.text)) {
    const place = span([token, next]);
    const fault = errorAt(place, "complex numbers are not supported; write two real forms");
    return [{ ...token, type: "invalid", place, fault }, 2];
  }
  if (token.type === "name" && /^(f|fr|rf)$/i.test(token.text) && next.type === "string") {
    return [{ ...next, indent: token.indent }, 2];
  }
  if ([token, next, third].every((one) => one?.text === ".")) {
    return [{ ...respelt(token, "name", "..."), value: "...", place: span([token, third]) }, 3];
  }
  return [token, 1];
}

/** `lambda x: e` gets tokens that no `.form` file has, where `lambda` is a name. */
function markLambdas(tokens: Token[]): Token[] {
  const depths: number[] = [];
  for (const [index, token] of tokens.entries()) {
    if (token.indent !== undefined && token.depth === 0) depths.length = 0;
    if (token.type === "name" && token.text === "lambda") {
      tokens[index] = respelt(token, "keyword", "lambda:");
      depths.push(token.depth);
    } else if (token.text === ":" && token.depth === depths.at(-1)) {
      tokens[index] = respelt(token, "symbol", "=>");
      depths.pop();
    }
  }
  return tokens;
}

/** Takes tokens whose brackets are matched. */
export function pythonTokens(tokens: readonly Token[]): Token[] {
  const joined: Token[] = [];
  for (let index = 0; index < tokens.length; ) {
    const [token, count] = joinedAt(tokens, index);
    joined.push(token);
    index += count;
  }
  return markLambdas(joined);
}

/** The heading of a `def`, without the types of its parameters and result. */
function withoutAnnotations(tokens: readonly Token[]): Token[] {
  const end = tokens.findIndex(({ text, depth }) => text === ":" && depth === 0);
  const closer = tokens.findIndex(({ type, depth }) => type === "close" && depth === 0);
  if (closer < 0 || end < closer) return [...tokens];
  let inType = false;
  const heading = tokens.slice(0, closer).filter(({ text, depth }) => {
    if (depth === 1 && [":", ",", "="].includes(text)) inType = text === ":";
    return !inType;
  });
  return [...heading, tokens[closer], ...tokens.slice(end)];
}

/** `raise X("why")` becomes `assert False, "why"`. */
function asAssertion(tokens: readonly Token[]): Token[] {
  const place = span(tokens);
  const reason = tokens.find(({ type }) => type === "string") ?? {
    ...makeToken("string", '""', place),
    value: "the file raises an exception here",
  };
  return [
    respelt(tokens[0], "keyword", "assert"),
    makeToken("name", "False", place),
    makeToken("symbol", ",", place),
    { ...reason, depth: 0 },
  ];
}

/** `solve`, `plot` and the other words of our own statements are plain names in Python. */
export function pythonLine({ indent, tokens }: Line): Line {
  const plain = tokens.map((token) => {
    const isOurs = STATEMENT_KEYWORDS.has(token.text) && !SHARED_KEYWORDS.has(token.text);
    // The grammar knows a keyword by its text alone, and a name by its value.
    return isOurs && token.type === "keyword" ? respelt(token, "name", `_${token.text}`) : token;
  });
  if (plain[0].text === "raise") return { indent, tokens: asAssertion(plain) };
  return { indent, tokens: plain[0].text === "def" ? withoutAnnotations(plain) : plain };
}
