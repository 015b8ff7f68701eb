/**
 * Takes local operators out of an element matrix or vector. A local's basis is combined cell by
 * cell: with G = C u, the block K in G's columns gives K C in those of u, and likewise in the rows.
 */
import type { KernelInput, OutputBlock, Slot } from "../../../runtime/kernel.ts";
import { groupBy } from "../../group-by.ts";
import type { NamePool } from "../../names.ts";
import { comment } from "../build.ts";
import type { KernelIr } from "../ir.ts";
import type { KernelJob } from "../job.ts";
import { Algebra, type Summand, transposed } from "./algebra.ts";
import { type Earlier, entriesOf, keptInput, keptKernel, viewOf } from "./kept.ts";

/** What a block becomes, or adds to. */
interface Share extends Pick<OutputBlock, "test" | "trial" | "optional" | "shortRows"> {
  readonly summand: Summand;
}

function slotKey(slot: Slot | undefined): string {
  return `${slot?.field} ${slot?.part} ${slot?.side} ${slot?.reach}`;
}

export function combine(ir: KernelIr, job: KernelJob, earlier: Earlier, names: NamePool): KernelIr {
  const algebra = new Algebra(names, ir.layout.outputSize);
  const inputs = new Map<string, KernelInput>();

  function sharesOf(block: OutputBlock, role: "test" | "trial"): Share[] {
    const view = viewOf(block, "output");
    const slot = block[role];
    const operator = slot && job.operators?.get(slot.field);
    if (slot === undefined || operator === undefined) return [{ ...block, summand: [view] }];
    const kernel = keptKernel(earlier, operator.name);
    return (kernel.kept ?? []).flatMap((factor): Share[] => {
      if (factor.test.part !== slot.part || factor.trial === undefined) return [];
      const key = `${operator.name} ${slot.side}`;
      const input = inputs.get(key) ?? keptInput(kernel, slot.side, names);
      inputs.set(key, input);
      const functions = { ...factor.trial, side: slot.side };
      const coefficients = viewOf(factor, input.name);
      if (role === "trial") {
        return [{ ...block, trial: functions, optional: true, summand: [view, coefficients] }];
      }
      const shortRows = block.trial && factor.shortRows;
      const summand = [transposed(coefficients), view] as const;
      return [{ ...block, test: functions, optional: true, shortRows, summand }];
    });
  }

  function through(blocks: readonly OutputBlock[], role: "test" | "trial"): OutputBlock[] {
    const shares = blocks.flatMap((block) => sharesOf(block, role));
    return groupBy(shares, ({ test, trial }) => slotKey(test) + slotKey(trial)).map((alike) => {
      const [{ test, trial, shortRows }] = alike;
      return {
        test,
        ...(trial && { trial }),
        ...entriesOf(algebra.sum(alike.map(({ summand }) => summand))),
        ...(alike.some(({ optional }) => optional) && { optional: true }),
        ...(shortRows && { shortRows }),
      };
    });
  }

  const blocks = through(through(ir.layout.blocks, "trial"), "test");
  const title = comment("From the bases of the local operators to those of their arguments.");
  const layout = {
    ...ir.layout,
    inputs: [...ir.layout.inputs, ...inputs.values()],
    outputSize: algebra.outputSize,
    blocks,
  };
  return { ...ir, layout, body: [...ir.body, title, ...algebra.statements] };
}
