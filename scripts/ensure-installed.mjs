// Lets `npm start` and `npm test` work on a fresh clone. Plain JavaScript, as nothing is installed yet.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/.package-lock.json")) {
  const npm = [process.env.npm_execpath, "ci", "--include=dev", "--ignore-scripts"];
  process.exit(spawnSync(process.execPath, npm, { stdio: "inherit" }).status ?? 1);
}
