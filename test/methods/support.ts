import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import type { Settings } from "../../compiler/check/index.ts";
import { runFile } from "../support/forms.ts";

interface Case {
  name: string;
  form: string;
  params: string[];
  reports: string[];
  rows: (number | string | null)[][];
  rtol: number;
  atol?: number;
}

/** Set by `npm run methods`. */
const EVERYTHING = import.meta.env.MODE === "methods";
const STUDY_TIMEOUT = 300_000;

/** A case that is not a weak form is a program, with the flags and output of `weakform run`. */
async function reportsOf(stem: string, settings: Settings): Promise<Record<string, number>> {
  if (existsSync(`${stem}.form`)) return (await runFile(`${stem}.form`, settings)).reports;
  const flags = Object.entries(settings).flatMap(([name, value]) => ["--set", `${name}=${value}`]);
  const output = execFileSync(process.execPath, [
    "--import",
    "tsx",
    `${stem}.ts`,
    ...flags,
    "--json",
  ]);
  return JSON.parse(output.toString()).runs[0].reports;
}

function testRow(folder: string, item: Case, row: Case["rows"][number]) {
  const settings = Object.fromEntries(item.params.map((name, index) => [name, row[index] ?? 0]));
  test(`${item.name} ${JSON.stringify(settings)}`, { timeout: STUDY_TIMEOUT }, async () => {
    const reports = await reportsOf(`${folder}/${item.form}`, settings);
    for (const [index, name] of item.reports.entries()) {
      const expected = row[item.params.length + index];
      if (typeof expected !== "number") continue;
      const allowed = (item.atol ?? 0) + item.rtol * Math.abs(expected);
      const message = `${name} is ${reports[name]}, expected ${expected}`;
      expect(Math.abs(reports[name] - expected), message).toBeLessThanOrEqual(allowed);
    }
  });
}

/** Tests the forms against `values/<method>.json`: one row, or with `allRows` every one. */
export function testValues(method: string, folder = `forms/${method}`, allRows = EVERYTHING) {
  const cases: Case[] = JSON.parse(
    readFileSync(`test/methods/values/${method}.json`, "utf8"),
  ).cases;
  for (const item of allRows ? cases : cases.slice(0, 1)) {
    for (const row of allRows ? item.rows : item.rows.slice(0, 1)) testRow(folder, item, row);
  }
}

/** A longer test, which only `npm run methods` runs. */
export function study(name: string, body: () => Promise<void>) {
  test.runIf(EVERYTHING)(name, { timeout: STUDY_TIMEOUT }, body);
}
