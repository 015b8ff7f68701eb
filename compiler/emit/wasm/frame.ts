import type { KernelIr } from "../../kernel/ir.ts";
import type { Code } from "./code.ts";
import { type Address, at, i32 } from "./instructions.ts";

/** An entry of an array in the scratch space: one double for each of the two entities. */
export const ENTRY_BYTES = 16;

/** Where a kernel finds things: its argument block, and its own arrays in the scratch space. */
export class Frame {
  readonly scratchBytes: number;
  readonly scratch: Code;
  /** Where an absent input is read from: a zero for each component of the widest optional one. */
  readonly zeros: Address;
  readonly zeroCount: number;
  private readonly argumentBlock: Code;
  private readonly offsets = new Map<string, number>();

  constructor(ir: KernelIr, argumentBlock: Code, scratch: Code) {
    this.argumentBlock = argumentBlock;
    this.scratch = scratch;
    const { inputs, outputSize } = ir.layout;
    const arrays = [
      ...inputs.map(({ name, count, width }) => ({ name, size: count * width })),
      ...ir.scratch,
      { name: "output", size: outputSize },
    ];
    let end = 0;
    for (const { name, size } of arrays) {
      this.offsets.set(name, end);
      end += ENTRY_BYTES * size;
    }
    this.zeros = at(scratch, end);
    this.zeroCount = Math.max(0, ...inputs.map((input) => (input.optional ? input.width : 0)));
    this.scratchBytes = end + 8 * this.zeroCount;
  }

  /** The pointer in a word of the argument block. */
  argument(word: number): Code {
    return i32.load(at(this.argumentBlock, 4 * word));
  }

  array(name: string): Address {
    const offset = this.offsets.get(name);
    if (offset === undefined) throw new Error(`the kernel has no array "${name}"`);
    return at(this.scratch, offset);
  }
}
