/** The guide's `weakform` commands, through the built program. `npm run test:package` runs all. */
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../support/modules.ts";

const folder = scratchFolder();
const guide = readFileSync("docs/verification.md", "utf8");

function blocks(language: string) {
  return [...guide.matchAll(/^```(\w+)\n(.*?)^```/gms)].flatMap(([, own, text]) =>
    own === language ? text : [],
  );
}

function run(command: string) {
  const words = [resolve("dist/cli.cjs"), ...command.split(" ").slice(2)];
  return spawnSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
}

test("the guide's commands pass, and fail as it shows", () => {
  const commands =
    blocks("sh")
      .join("")
      .match(/^npx weakform .*/gm) ?? [];
  const [routine] = blocks("ts");
  const comparison = commands[commands.length - 1];
  writeFileSync(join(folder, "stiffness.ts"), routine);
  for (const command of commands) expect(run(command), command).toMatchObject({ status: 0 });

  writeFileSync(join(folder, "stiffness.ts"), routine.replace("Math.abs", ""));
  expect(run(comparison)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(blocks("text")[0]),
  });
  expect(run(comparison.replace("stiffness", "absent"))).toMatchObject({ status: 2, stdout: "" });
});
