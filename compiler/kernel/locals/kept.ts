/** Reads the output of an earlier kernel, which the runtime keeps for each cell or facet. */
import { referenceCell } from "../../../runtime/element/index.ts";
import type { KernelInput, OutputBlock } from "../../../runtime/kernel.ts";
import type { NamePool } from "../../names.ts";
import type { KernelIr } from "../ir.ts";
import type { View } from "./algebra.ts";

/** The kernels that were lowered so far, by their integrals' names. */
export type Earlier = ReadonlyMap<string, readonly KernelIr[]>;

/** The output stays where it is, and its blocks are known only to the kernels that read it. */
export function keeping(ir: KernelIr): KernelIr {
  return { ...ir, layout: { ...ir.layout, result: "values", blocks: [] }, kept: ir.layout.blocks };
}

export function keptKernel(earlier: Earlier, integral: string): KernelIr {
  const [ir] = earlier.get(integral) ?? [];
  if (ir === undefined) throw new Error(`${integral} is read before it is lowered`);
  return ir;
}

export function keptInput({ layout }: KernelIr, side: number, names: NamePool): KernelInput {
  const [shape] = layout.sides;
  return {
    name: names.claim(layout.name),
    source: { kind: "kept", integral: layout.name, side },
    count: layout.entity === shape ? 1 : referenceCell(shape).normals.length,
    width: layout.outputSize,
    optional: true,
  };
}

export function viewOf(block: OutputBlock, array: string, start = 0): View {
  const { rows, columns, rowStride, columnStride } = block;
  return { array, offset: start + block.offset, rows, columns, rowStride, columnStride };
}

export function entriesOf({ array: _, ...entries }: View): Omit<View, "array"> {
  return entries;
}
