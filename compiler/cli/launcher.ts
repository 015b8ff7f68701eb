/**
 * The `weakform` binary, bundled as CommonJS, which Node starts sooner than a module. `run` starts
 * from bytecode that was cached when the package was built, which saves about as long as a small
 * form takes to solve. V8 ignores a cache that another version made, and compiles the source instead.
 */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

function startCached(): void {
  const filename = join(__dirname, "run.js");
  const cache = `${filename}.cache`;
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  // The build leaves only ASCII in it, which needs no decoding.
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  if (process.env.WEAKFORM_WRITE_CACHE) {
    process.on("exit", () => writeFileSync(cache, script.createCachedData()));
  } else if (process.versions.v8.startsWith("11.")) {
    // The compiler's code runs too briefly to repay optimising it. This changes V8's flags, so it
    // must come after the cache is read; later versions have no such flag.
    setFlagsFromString("--interrupt-budget=500000");
  }
  script.runInThisContext()(require, pathToFileURL(filename).href);
}

// The quick bundle's names are shortened, which would spoil a stack trace.
if (process.argv[2] === "run" && !process.env.WEAKFORM_DEBUG) startCached();
else void import(pathToFileURL(join(__dirname, "commands.js")).href);
