import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/modules.ts";

const folder = scratchFolder();
const MARKUP = "</pre><script>alert(1)</script><img src=x>";
const FORM = `# ${MARKUP}
param N = 2
param note = "${MARKUP}"
mesh = unit_square(N)
field u in P(1) test v
solve (u + u**3 - x)*v*dx == 0 for u
report second = 3/N**2
report half = 1/sqrt(N)
`;

function weakform(...args: string[]) {
  const command = [resolve("dist/cli.cjs"), ...args];
  return spawnSync(process.execPath, command, { cwd: folder, encoding: "utf8" });
}

let page = "";
let printed = "";
beforeAll(() => {
  writeFileSync(join(folder, "a&b.form"), FORM);
  printed = weakform("run", "a&b.form", "--set", "N=2,4,8", "--report", "r.html", "--latex").stdout;
  page = readFileSync(join(folder, "r.html"), "utf8");
});

test("a report has every section", () => {
  const headings = [...page.matchAll(/<h2>(.*?)</g)].map(([, heading]) => heading).join();
  expect(headings).toBe("Formulation,Fields,Results,Newton’s method,Timings,Source");
  expect(page).toContain('<img alt="The field u"');
  expect(page).toContain("<td>0.1875</td>");
  expect(page).not.toContain('class="katex-error"');
});

test("its convergence plot gives the slopes", () => {
  expect(page.replace(/<\/?tspan.*?>/g, "").match(/\w+, slope [\d.]+/g)).toEqual([
    "second, slope 2.00",
    "half, slope 0.50",
  ]);
});

test("it refers to nothing outside itself", () => {
  const addresses = [...page.matchAll(/(?:url\(|(?:src|href)=")(.{5})/g)].map(([, start]) => start);
  expect(new Set(addresses)).toEqual(new Set(["data:"]));
  expect(page).toContain("font-family:KaTeX_Math");
  expect(page).not.toMatch(/<link|@import/);
});

test("the form's text stays text", () => {
  expect(page).not.toMatch(/<script|<img src=x/);
  expect(page).toContain("&#60;script&#62;alert(1)");
  expect(page).toContain("<title>a&#38;b.form</title>");
});

test("--latex prints a sweep with its orders, and the mathematics", () => {
  expect(printed).toContain("$4$ & $25$ & $0.1875$ & 2.00 & $0.5$ & 0.50 \\\\");
  expect(weakform("explain", "a&b.form", "--latex").stdout).toContain("J(\\delta u;\\, v) &=");
});

test("a report cannot overwrite a form", () => {
  const { status, stderr } = weakform("run", "a&b.form", "--report", "b.form");
  expect({ status, written: existsSync(join(folder, "b.form")) }).toEqual({
    status: 2,
    written: false,
  });
  expect(stderr).toContain("end b.form in .html");
});
