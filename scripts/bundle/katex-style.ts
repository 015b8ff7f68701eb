import type { Plugin } from "esbuild";
import { katexStyle } from "../../compiler/report/page/katex-style.ts";

/** Reads KaTeX's style sheet and fonts while bundling, since KaTeX is not installed with us. */
export const inlinedKatexStyle: Plugin = {
  name: "inlined-katex-style",
  setup(build): void {
    build.onLoad({ filter: /page[\\/]katex-style\.ts$/ }, () => ({
      contents: `export function katexStyle() { return ${JSON.stringify(katexStyle())}; }`,
    }));
  },
};
