/** Copies the inputs of two entities into the scratch space, one entity to a lane. */
import { gatherWords } from "../../../runtime/assembly/driver/arguments.ts";
import type { KernelInput, KernelLayout } from "../../../runtime/kernel.ts";
import type { Code } from "./code.ts";
import { ENTRY_BYTES, type Frame } from "./frame.ts";
import type { FunctionBuilder } from "./function-builder.ts";
import { type Address, at, choose, f64, i32, itemAddress, shifted } from "./instructions.ts";
import { repeat } from "./loops.ts";
import { interleave, load, loadSplat, store } from "./vector.ts";

const UNROLLED_ENTRIES = 24;

/** The address of the values that a table entry names. */
function locate(
  code: FunctionBuilder,
  frame: Frame,
  input: KernelInput,
  values: Code,
  entry: Address,
): Code {
  const index = code.holdInteger(i32.load(entry));
  const address = itemAddress(values, index, 8 * input.width);
  if (!input.optional) return code.holdInteger(address);
  const zeros = i32.add(frame.zeros.base, frame.zeros.offset);
  return code.holdInteger(choose(i32.atLeast(index, 0), address, zeros));
}

/** Components are read two at a time, and transposed. */
function copyComponents(
  code: FunctionBuilder,
  sources: readonly Code[],
  target: Address,
  width: number,
): void {
  for (let component = 0; component < width; component += 2) {
    const isPair = component + 1 < width;
    const [first, second] = sources.map((source) => {
      const address = at(source, 8 * component);
      return code.hold(isPair ? load(address) : loadSplat(address));
    });
    for (const lane of isPair ? [0, 1] : [0]) {
      const entry = shifted(target, ENTRY_BYTES * (component + lane));
      code.emit(store(entry, interleave(first, second, lane)));
    }
  }
}

export function emitGathers(
  code: FunctionBuilder,
  frame: Frame,
  layout: KernelLayout,
  entities: readonly Code[],
): void {
  layout.inputs.forEach((input, position) => {
    code.scoped(() => {
      const { count, width } = input;
      const words = gatherWords(position);
      const [rows, table, values] = [words.rows, words.table, words.values].map((word) =>
        code.holdInteger(frame.argument(word)),
      );
      const tableRows = entities.map((entity) => {
        const row = i32.load(at(itemAddress(rows, entity, 4)));
        return at(code.holdInteger(itemAddress(table, row, 4 * count)));
      });
      repeat(code, { count, unrolled: count * width <= UNROLLED_ENTRIES }, (follow) => {
        const sources = tableRows.map((row) => locate(code, frame, input, values, follow(row, 4)));
        copyComponents(code, sources, follow(frame.array(input.name), ENTRY_BYTES * width), width);
      });
    });
  });
}

/** The scratch space is shared with other kernels, so each call lays its zeros anew. */
export function emitZeros(code: FunctionBuilder, frame: Frame): void {
  for (let component = 0; component < frame.zeroCount; component++) {
    code.emit(f64.store(shifted(frame.zeros, 8 * component), f64.zero));
  }
}
