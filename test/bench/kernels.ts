/** Times element Jacobians: the WebAssembly and TypeScript kernels, and the reference kernels. */
import { printTable } from "../../compiler/cli/table.ts";
import { range } from "../../compiler/verify/basis/geometry.ts";
import { Random } from "../../compiler/verify/cases/random.ts";
import { numberOf, settingOf } from "../../compiler/verify/cases/setting.ts";
import { batchOf } from "../../compiler/verify/kernels/run.ts";
import { identityMap, inputFor } from "../../compiler/verify/reference/basis-map.ts";
import { compareWithReference } from "../../compiler/verify/reference/compare.ts";
import { ElementSystem } from "../../compiler/verify/reference/element.ts";
import { chosenSolve, shareOf } from "../../compiler/verify/reference/equation.ts";
import { siteOf } from "../../compiler/verify/reference/samples.ts";
import { situationsOf } from "../../compiler/verify/reference/situations.ts";
import { bindKernel } from "../../runtime/assembly/driver/index.ts";
import { KernelArena } from "../../runtime/assembly/kernel-arena.ts";
import { Heap } from "../../runtime/platform/heap.ts";
import { referenceForm } from "../verify/support.ts";

const FORMS: [string, Record<string, number>][] = [
  ["poisson", {}],
  ["poisson", { d: 3 }],
  ["elasticity", { d: 3 }],
  ["raviart-thomas", {}],
  ["stokes", {}],
  ["navier-stokes", {}],
  ["forchheimer", {}],
];
const CELLS = 256;
const ROUNDS = 12;
const ROUND_MILLISECONDS = 30;

/** The least nanoseconds a cell of each. They take turns, so that all meet the same noise. */
function race(contenders: (() => unknown)[]): number[] {
  const best = contenders.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, run] of contenders.entries()) {
      const end = performance.now() + ROUND_MILLISECONDS;
      for (let start = performance.now(); start < end; start = performance.now()) {
        run();
        best[index] = Math.min(best[index], (1e6 * (performance.now() - start)) / CELLS);
      }
    }
  }
  return best;
}

async function measure(name: string, settings: Record<string, number>, heap: Heap) {
  const { jacobian } = await import(`../reference/${name}.ts`);
  const form = referenceForm(name, settings);
  const setting = settingOf(form, new Random("bench"));
  const [{ status }] = compareWithReference(setting, { jacobian }, {}).checks;
  if (status !== "passed") throw new Error(`${name} disagrees with its reference`);

  const share = shareOf(form, chosenSolve(form), "cell");
  const [situation] = situationsOf(setting, share);
  const systems = range(CELLS).map((turn) => {
    const site = siteOf(setting, share, situation, "skewed", turn);
    const number = (key: string) => numberOf(setting, key);
    return new ElementSystem(form, site, number, () => setting.random.between(-1, 1));
  });
  const [integral] = share.jacobian;
  const [kernel] = form.model.kernels[integral.name];
  const cases = systems.map(({ site, state }) => ({ entity: site.entities(integral)[0], state }));
  const inputs = systems.map((system) => inputFor(setting, system, identityMap(system.site)));

  const arena = new KernelArena(heap);
  const batch = batchOf(arena, form.model, kernel.layout, cases);
  const compiled = (["wasm", "ts"] as const).map((backend) =>
    arena.hold(bindKernel(kernel, batch, { heap, backend })),
  );
  const times = race([
    ...compiled.map((bound) => () => bound.run()),
    () => inputs.reduce((sum, input) => sum + jacobian(input)[0][0], 0),
  ]);
  arena.release();
  return { size: systems[0].jacobian.length, times };
}

export async function benchKernels() {
  const heap = new Heap();
  const rows = [];
  for (const [name, settings] of FORMS) {
    const { size, times } = await measure(name, settings, heap);
    const [wasm, ...others] = times;
    rows.push([
      settings.d === 3 ? `${name}, 3D` : name,
      size,
      wasm.toFixed(0),
      ...others.flatMap((time) => [time.toFixed(0), `${(time / wasm).toFixed(1)}x`]),
    ]);
  }
  const headings = ["form", "rows", "WebAssembly", "TypeScript", "ratio", "reference", "ratio"];
  console.log(
    "Nanoseconds for one cell's Jacobian, on one thread. The compiled kernels also gather",
  );
  console.log("and scatter; the reference kernels are written for clarity, and allocate freely.");
  console.log(printTable({ headings, rows }));
}
