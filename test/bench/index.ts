/**
 * `npm run bench [-- --PART] [NAME…]`. By default it races the starter forms against DOLFINx or,
 * where that is not installed, the WebAssembly kernels against the TypeScript and reference ones.
 */
import { cpus } from "node:os";
import { benchKernels } from "./kernels.ts";
import { peerVersion, SIZES } from "./processes.ts";
import { benchRace } from "./race.ts";
import { benchCompile, benchLarge, benchPetsc, benchScale } from "./scale.ts";
import { benchSolver } from "./solver.ts";

const words = process.argv.slice(2);
const chosen = words.filter((word) => word in SIZES);
const names = chosen.length > 0 ? chosen : Object.keys(SIZES);
const peer = peerVersion();
const PARTS: Record<string, () => unknown> = {
  "--kernels": benchKernels,
  "--solver": () => benchSolver(names, peer !== undefined),
  "--scale": () => benchScale(names),
  "--large": benchLarge,
  "--compile": benchCompile,
  "--petsc": () => benchPetsc(peer !== undefined),
};

const stray = words.find((word) => !(word in PARTS || word in SIZES));
if (stray !== undefined) {
  console.error(
    `${stray} is not one of ${[...Object.keys(PARTS), ...Object.keys(SIZES)].join(", ")}`,
  );
  process.exit(2);
}
const beside = peer === undefined ? "" : `, beside DOLFINx ${peer}`;
console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}${beside}`);
const parts = words.filter((word) => word in PARTS);
for (const part of parts) await PARTS[part]();
if (parts.length === 0) await (peer === undefined ? benchKernels() : benchRace(names));
