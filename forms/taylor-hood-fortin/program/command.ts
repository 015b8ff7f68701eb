/** Takes `--set` and `--json` as `weakform run` does. */
import { parseArgs } from "node:util";
import { InputError, WeakformError } from "weakform/runtime";
import { type Params, type Run, runFortin } from "./fortin.ts";

const OPTIONS = { set: { type: "string", multiple: true }, json: { type: "boolean" } } as const;

function readFlags(): { set?: string[]; json?: boolean } {
  try {
    return parseArgs({ options: OPTIONS }).values;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new InputError(`${error.message}; the options are --set NAME=VALUE and --json`);
  }
}

/** Every combination of the values in words such as `N=8,16`. */
function sweepOf(words: readonly string[]): Params[] {
  let sweep: Params[] = [{}];
  for (const word of words) {
    const [, name, list] = /^(\w+)=([^,]+(?:,[^,]+)*)$/.exec(word) ?? [];
    if (name === undefined) {
      throw new InputError(`--set ${word} is not of the form NAME=VALUE, as in --set N=8,16`);
    }
    const values = list.split(",").map((text) => (Number.isNaN(+text) ? text : +text));
    sweep = sweep.flatMap((params) => values.map((value) => ({ ...params, [name]: value })));
  }
  return sweep;
}

export async function main(run: Run): Promise<void> {
  try {
    const { set = [], json } = readFlags();
    const runs = [];
    for (const settings of sweepOf(set)) {
      const { fields, mesh, save, ...summary } = await runFortin(run, settings);
      runs.push(summary);
    }
    if (json) console.log(JSON.stringify({ runs }));
    else console.table(runs.map(({ params, reports }) => ({ ...params, ...reports })));
  } catch (error) {
    if (!(error instanceof WeakformError)) throw error;
    console.error(`error: ${error.message}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
