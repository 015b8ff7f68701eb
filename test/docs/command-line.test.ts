import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

function help(...command: string[]) {
  return execFileSync(process.execPath, ["dist/cli.cjs", ...command, "--help"], {
    encoding: "utf8",
  });
}

test("the manual has every command and flag of --help", () => {
  const page = readFileSync("docs/command-line.md", "utf8");
  const commands = help().match(/(?<=^ {2})(?!help)[a-z]+/gm) ?? [];
  const flags = commands.flatMap((command) => help(command).match(/(?<=^ {2})--[a-z-]+/gm) ?? []);
  expect(flags).toContain("--report");
  const wanted = [...commands.map((command) => `weakform ${command}`), ...flags];
  expect(wanted.filter((words) => !page.includes(`\`${words}`))).toEqual([]);
});
