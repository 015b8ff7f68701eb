/** Sets a label as mathematics is set: lone letters in italics, Greek by name, and indices small. */
import table from "./glyphs.json" with { type: "json" };
import { GREEK } from "./greek.ts";

export interface Run {
  readonly text: string;
  readonly italic: boolean;
  /** Its size and its height above the baseline, as shares of the label's size. */
  readonly scale: number;
  readonly rise: number;
}

export interface Glyph {
  readonly advance: number;
  /** SVG path data with M, L and Q, in thousandths of the size. */
  readonly outline: string;
}

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const PLAIN = "0123456789−";
const FONTS: Readonly<Record<"roman" | "italic", Readonly<Record<string, string>>>> = table.fonts;

export function powerOfTen(exponent: number): string {
  const digits = [...String(exponent).replace("-", "−")];
  return `10${digits.map((digit) => SUPERSCRIPTS[PLAIN.indexOf(digit)]).join("")}`;
}

const SMALL = 0.72;

function plainRun(text: string): Run {
  return { text, italic: /^\p{L}$/u.test(text), scale: 1, rise: 0 };
}

/** `theta` is θ, and `u0` and `u_h` have subscripts. Any other word stays as it is. */
function wordRuns(word: string): Run[] {
  const [, head, below = ""] = /^(\p{L}+)(?:_?(\d+|(?<=_)[\p{L}\d]+))?$/u.exec(word) ?? [];
  const letter = plainRun(GREEK.get(head) ?? head ?? "");
  if (!letter.italic) return [plainRun(word)];
  const subscript = { ...plainRun(GREEK.get(below) ?? below), scale: SMALL, rise: -0.17 };
  return below === "" ? [letter] : [letter, subscript];
}

export function runsOf(text: string): Run[] {
  const pieces = text
    .replaceAll(" - ", " − ")
    .split(/([⁰¹²³⁴-⁹⁻]+|[\p{L}\d_]+)/u)
    .filter((piece) => piece !== "");
  return pieces.flatMap((piece) => {
    if (!SUPERSCRIPTS.includes(piece[0])) return wordRuns(piece);
    const digits = [...piece].map((digit) => PLAIN[SUPERSCRIPTS.indexOf(digit)]).join("");
    return { text: digits, italic: false, scale: SMALL, rise: 0.4 };
  });
}

/** An accent is dropped where only the bare letter is known; other strangers become `?`. */
export function glyphOf(character: string, italic: boolean): Glyph {
  const [own, other] = italic ? [FONTS.italic, FONTS.roman] : [FONTS.roman, FONTS.italic];
  const bare = character.normalize("NFKD")[0];
  const entry = own[character] ?? other[character] ?? own[bare] ?? other[bare] ?? FONTS.roman["?"];
  const space = entry.indexOf(" ");
  return { advance: Number(entry.slice(0, space)) / 1000, outline: entry.slice(space + 1) };
}

export function textWidth(text: string, size: number): number {
  const advances = runsOf(text).flatMap((run) =>
    [...run.text].map((character) => glyphOf(character, run.italic).advance * run.scale),
  );
  return size * advances.reduce((sum, advance) => sum + advance, 0);
}

/** Cuts a label short if it is wider than `width`. */
export function fitted(text: string, size: number, width: number): string {
  if (textWidth(text, size) <= width) return text;
  const characters = [...text].slice(0, 200);
  while (characters.length > 1 && textWidth(`${characters.join("")}…`, size) > width)
    characters.pop();
  return `${characters.join("")}…`;
}
