/**
 * The `weakform` binary. `run` starts from bytecode that was cached when the package was built,
 * which saves about as long as a small form takes to solve. V8 ignores a cache that another
 * version made, and compiles the source instead.
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

function startCached(): void {
  const url = new URL("run.cjs", import.meta.url);
  const filename = fileURLToPath(url);
  const cache = `${filename}.cache`;
  const source = `(function (require, moduleUrl) {${readFileSync(filename, "utf8")}\n})`;
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  const script = new Script(source, { filename, cachedData });
  if (process.env.WEAKFORM_WRITE_CACHE) {
    process.on("exit", () => writeFileSync(cache, script.createCachedData()));
  }
  script.runInThisContext()(createRequire(url), url.href);
}

if (process.argv[2] === "run") startCached();
else await import(new URL("commands.js", import.meta.url).href);
