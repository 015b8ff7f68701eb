/** Writes the outlines of the letters that PNG pictures are labelled with, from KaTeX's fonts. */
import { readFileSync, writeFileSync } from "node:fs";
import opentype from "opentype.js";

const NOTICE =
  "Outlines from KaTeX's fonts. Copyright (c) 2009-2010 Design Science, Inc. and (c) 2014-2018 " +
  "Khan Academy. Licensed under the SIL Open Font License, Version 1.1: https://openfontlicense.org";

function between(first: string, last: string): string[] {
  const start = first.charCodeAt(0);
  const length = last.charCodeAt(0) - start + 1;
  return Array.from({ length }, (_, index) => String.fromCharCode(start + index));
}

function pathData({ commands }: opentype.Path): string {
  const written = commands.map((command, index) => {
    if (command.type === "Z" || command.type === "C") return "";
    const before = commands[index - 1];
    const stays =
      before !== undefined && "x" in before && before.x === command.x && before.y === command.y;
    if (command.type === "L" && stays) return "";
    const control = command.type === "Q" ? [command.x1, command.y1] : [];
    return command.type + [...control, command.x, command.y].map(Math.round).join(" ");
  });
  return written.join("");
}

/** For each character that the font has, its advance and then its outline. */
function glyphsOf(name: string, characters: readonly string[]): Record<string, string> {
  const file = readFileSync(`node_modules/katex/dist/fonts/KaTeX_${name}.ttf`);
  const font = opentype.parse(new Uint8Array(file).buffer);
  const known = characters.filter((character) => font.charToGlyphIndex(character) > 0);
  return Object.fromEntries(
    known.map((character) => {
      const glyph = font.charToGlyph(character);
      return [character, `${glyph.advanceWidth} ${pathData(glyph.getPath(0, 0, 1000))}`];
    }),
  );
}

const fonts = {
  roman: glyphsOf("Main-Regular", [...between(" ", "~"), ...between("Α", "Ω"), ..."−×…∇·∂"]),
  italic: glyphsOf("Math-Italic", [...between("A", "z"), ...between("α", "ω"), ..."ϑϕϵ"]),
};
const json = JSON.stringify({ notice: NOTICE, fonts }, undefined, 2);
writeFileSync("runtime/plot/draw/glyphs.json", `${json}\n`);
