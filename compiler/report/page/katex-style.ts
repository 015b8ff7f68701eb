/** KaTeX's style sheet with the fonts that our formulas use inside it. Bundles hold the result. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const FONTS =
  /KaTeX_(Main-(Regular|Bold)|Math-(Bold)?Italic|Size\d-Regular|(Caligraphic|SansSerif)-Regular)\.woff2/;

export function katexStyle(): string {
  const read = (file: string): Buffer =>
    readFileSync(createRequire(import.meta.url).resolve(`katex/dist/${file}`));
  return String(read("katex.min.css")).replace(/@font-face\{[^}]*\}/g, (rule) => {
    const file = FONTS.exec(rule)?.[0];
    if (file === undefined) return "";
    const font = read(`fonts/${file}`).toString("base64");
    return rule.replace(/src:[^;}]*/, () => `src:url(data:font/woff2;base64,${font})`);
  });
}
