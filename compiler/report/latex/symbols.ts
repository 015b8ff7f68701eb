/** Names, numbers and plain text in LaTeX. Nothing from a form can become a command. */
import { GREEK } from "../../../runtime/plot/draw/greek.ts";

const ESCAPES = new Map([
  ["\\", "\\textbackslash{}"],
  ["^", "\\textasciicircum{}"],
  ["~", "\\textasciitilde{}"],
  ["<", "\\textless{}"],
  [">", "\\textgreater{}"],
  ["|", "\\textbar{}"],
  ["…", "\\ldots{}"],
]);

export function escapeLatex(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, " ")
    .replace(/[\\^~<>|…{}$&#%_]/g, (character) => ESCAPES.get(character) ?? `\\${character}`);
}

export function textLatex(text: string): string {
  return `\\text{${escapeLatex(text)}}`;
}

function letterLatex(word: string): string | undefined {
  if (/^([A-Za-z]|\d+)$/.test(word)) return word;
  const name = [...GREEK].find((spellings) => spellings.includes(word))?.[0];
  return name === undefined ? undefined : `\\${name}`;
}

function wordLatex(word: string): string {
  return letterLatex(word) ?? (/^[A-Za-z\d]+$/.test(word) ? `\\mathrm{${word}}` : textLatex(word));
}

/** `nu` is ν, and `u_h`, `u0` and `ue` have subscripts. */
export function nameLatex(name: string): string {
  if (!/^\p{L}[\p{L}\p{N}_]*$/u.test(name)) return textLatex(name);
  if (/^δ\p{L}/u.test(name)) return `\\delta ${nameLatex(name.slice(1))}`;
  if (name === "dt") return "\\Delta t";
  const [head, ...rest] = name.split("_").filter((part) => part !== "");
  const split = letterLatex(head) ? undefined : /^(\p{L}+)(\d+)$|^(\p{L})(\p{L})$/u.exec(head);
  const [base, ...below] =
    split && !/^(Re|Pe|Pr|Ra|Da)$/.test(head) ? split.slice(1).filter(Boolean) : [head];
  const subscripts = [...below, ...rest].map(wordLatex).join(",");
  return wordLatex(base) + (subscripts === "" ? "" : `_{${subscripts}}`);
}

/** Text such as `1.5e-7`. */
export function numberLatex(digits: string): string {
  const [mantissa, exponent] = digits.split("e");
  if (exponent === undefined) return mantissa;
  const power = `10^{${Number(exponent)}}`;
  return mantissa === "1" ? power : `${mantissa} \\times ${power}`;
}
