/** Text to tokens. Nothing is refused here: what makes no sense becomes a token with a fault. */
import moo from "moo";
import type { Place } from "../../runtime/errors.ts";
import { explainCharacters } from "./messages/characters.ts";
import { errorAt, makeToken, type Token, type TokenType } from "./token.ts";

/** Other spellings of operators, mostly pasted from typeset text. */
const SPELLINGS: ReadonlyMap<string, string> = new Map([
  ..."\u2212\u2010\u2011\u2012\u2013\u2014".split("").map((dash) => [dash, "-"] as const),
  ..."·×⋅∗∙".split("").map((times) => [times, "*"] as const),
  ["^", "**"],
  ["^=", "**="],
  ["\u2212=", "-="],
  ["÷", "/"],
  ["≤", "<="],
  ["≥", ">="],
  ["≠", "!="],
]);

function spelt(...operators: string[]): string[] {
  const others = [...SPELLINGS].filter(([, usual]) => operators.includes(usual));
  return [...operators, ...others.map(([other]) => other)];
}

// Unicode's own classes take milliseconds to compile, so a name is first any run of characters
// outside the blocks of punctuation and symbols, and is checked further only if it is not ASCII.
const LETTER =
  "A-Za-z_\\xaa\\xb5\\xba\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u1fff\\u2080-\\u218f\\u2c00-\\u2fff\\u3040-\\ufdff";
const DIGITS = "[0-9]+(?:_[0-9]+)*";
const PREFIX = "[rRuU]?";

function quoted(quote: string): string {
  return `${PREFIX}${quote}[^${quote}\\\\\\n]*(?:\\\\[^][^${quote}\\\\\\n]*)*${quote}`;
}

function tripleQuoted(quote: string): string {
  return `${PREFIX}${quote.repeat(3)}(?:[^\\\\]|\\\\[^])*?${quote.repeat(3)}`;
}

const RULES: moo.Rules = {
  space: /[ \t\f\xa0\u2000-\u200d\u202f\u205f\u2060\u3000\ufeff]+/,
  comment: /#[^\n]*/,
  lineEnd: { match: /\n/, lineBreaks: true },
  joint: { match: /\\[ \t]*(?:#[^\n]*)?\n/, lineBreaks: true },
  longString: { match: new RegExp(`${tripleQuoted('"')}|${tripleQuoted("'")}`), lineBreaks: true },
  openLongString: { match: /"""[\s\S]*|'''[\s\S]*/, lineBreaks: true },
  string: { match: new RegExp(`${quoted('"')}|${quoted("'")}`), lineBreaks: true },
  curlyString: /["“”„][^"“”\n]*["“”]|['‘’][^'‘’\n]*['‘’]/,
  number: new RegExp(
    `(?:${DIGITS}(?:\\.(?:${DIGITS})?)?|\\.${DIGITS})(?:[eE][-+\u2212]?${DIGITS})?`,
  ),
  name: new RegExp(`[${LETTER}][0-9${LETTER}]*`),
  foreign: /["“”„'‘’][^\n]*|\\[A-Za-z]*|&&|\|\||===|!==|~=|<>|:=|=>|=<|\/\*|\.[*/^]|[⁺⁻⁰¹²³⁴-⁹]+/,
  update: spelt("+=", "-=", "**=", "*=", "//=", "/=", "%=", "@=", "|=", "&="),
  comparison: spelt("==", "!=", "<=", ">=", "<", ">"),
  symbol: spelt("**", "=", ",", ":", ";", ".", "|", "&"),
  additive: spelt("+", "-"),
  multiplicative: spelt("*", "//", "/", "%", "@"),
  open: ["(", "[", "{"],
  close: [")", "]", "}"],
  stray: /[^\n]/,
};

const OPERATOR_TYPES: readonly TokenType[] = [
  "open",
  "close",
  "symbol",
  "multiplicative",
  "additive",
  "comparison",
  "update",
];

const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "",
  "\\": "\\",
  '"': '"',
  "'": "'",
  n: "\n",
  r: "\r",
  t: "\t",
};

/** As in Python, a backslash that starts no escape stays in the string. */
function stringContents(text: string, quoteLength: number): string {
  const prefixLength = /^[ru]/i.test(text) ? 1 : 0;
  const contents = text.slice(prefixLength + quoteLength, -quoteLength);
  if (/^r/i.test(text)) return contents;
  return contents.replace(/\\(x[\da-fA-F]{2}|u[\da-fA-F]{4}|[\s\S])/g, (whole, code: string) =>
    code.length > 1
      ? String.fromCharCode(Number.parseInt(code.slice(1), 16))
      : (ESCAPES[code] ?? whole),
  );
}

function invalidToken(text: string, place: Place, message: string): Token {
  const token = makeToken("invalid", text, place);
  token.fault = errorAt(place, message);
  return token;
}

function nameToken(text: string, place: Place): Token {
  if (/^\w+$/.test(text)) return makeToken("name", text, place);
  const stranger = /^[^\p{L}\p{Nl}_]|[^\p{L}\p{M}\p{N}_]/u.exec(text);
  if (stranger !== null) {
    const at = { ...place, column: place.column + stranger.index, length: stranger[0].length };
    return invalidToken(text, at, explainCharacters(stranger[0]));
  }
  // The micro sign of keyboards and the Greek letter look the same, so they are the same.
  return makeToken("name", text.normalize("NFC").replaceAll("\xb5", "\u03bc"), place);
}

function numberToken(text: string, place: Place): Token {
  const digits = text.replaceAll("_", "").replace("\u2212", "-");
  if (Number.isFinite(Number(digits))) return makeToken("number", digits, place);
  return invalidToken(text, place, "this number is too large; the largest is about 1.8e308");
}

function convert(rule: string | undefined, text: string, place: Place): Token {
  if (rule === "name") return nameToken(text, place);
  if (rule === "number") return numberToken(text, place);
  if (rule === "string" || rule === "curlyString" || rule === "longString") {
    const token = makeToken("string", text, place);
    token.value = stringContents(text, rule === "longString" ? 3 : 1);
    return token;
  }
  const type = OPERATOR_TYPES.find((operatorType) => operatorType === rule);
  if (type === undefined) return invalidToken(text, place, explainCharacters(text));
  const token = makeToken(type, SPELLINGS.get(text) ?? text, place);
  token.value = text;
  return token;
}

let lexer: moo.Lexer | undefined;

/** The tokens of a file, without spaces, comments and the line ends after a `\`. */
export function tokenize(source: string, file: string): Token[] {
  lexer ??= moo.compile(RULES);
  lexer.reset(source.replace(/^\ufeff/, "").replace(/\r\n?/g, "\n"));
  const tokens: Token[] = [];
  let indent: string | undefined = "";
  for (let found = lexer.next(); found !== undefined; found = lexer.next()) {
    const { type, text } = found;
    if (type === "lineEnd") {
      indent = "";
    } else if (type === "space") {
      if (indent === "")
        indent = text.replace(/[\f\u200b-\u200d\u2060\ufeff]/g, "").replace(/[^\t]/g, " ");
    } else if (type !== "comment" && type !== "joint") {
      const length = found.lineBreaks > 0 ? text.indexOf("\n") : text.length;
      const token = convert(type, text, { file, line: found.line, column: found.col, length });
      token.indent = indent;
      indent = undefined;
      tokens.push(token);
    }
  }
  return tokens;
}
