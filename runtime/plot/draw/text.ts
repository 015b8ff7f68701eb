/** Sets a label as mathematics is set: lone letters in italics, and exponents raised. */
import table from "./glyphs.json" with { type: "json" };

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

export function runsOf(text: string): Run[] {
  const pieces = text.split(/([⁰¹²³⁴-⁹⁻]+|[A-Za-z]+|\p{L})/u).filter((piece) => piece !== "");
  return pieces.map((piece) => {
    if (!SUPERSCRIPTS.includes(piece[0]))
      return { text: piece, italic: /^\p{L}$/u.test(piece), scale: 1, rise: 0 };
    const digits = [...piece].map((digit) => PLAIN[SUPERSCRIPTS.indexOf(digit)]).join("");
    return { text: digits, italic: false, scale: 0.72, rise: 0.4 };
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
