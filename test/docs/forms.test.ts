import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { runText } from "../support/forms.ts";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

for (const page of pages.filter((path) => existsSync(path))) {
  const text = readFileSync(page, "utf8");
  for (const [index, [, source]] of [...text.matchAll(/^```form\n(.*?)^```/gms)].entries()) {
    test(`form ${index + 1} of ${page} runs without a warning`, async () => {
      const { solves, warnings } = await runText(source, {}, { out: "out/test" });
      expect(solves.length).toBeGreaterThan(0);
      expect(warnings).toEqual([]);
    });
  }

  test(`the links of ${page} lead somewhere`, () => {
    const targets = [...text.matchAll(/\]\(([^)#:]+)(#[^)]*)?\)/g)].map(([, path]) =>
      join(dirname(page), path),
    );
    expect(targets.filter((path) => !existsSync(path))).toEqual([]);
  });
}
