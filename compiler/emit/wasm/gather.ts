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
  const pairs = Math.floor(width / 2);
  repeat(code, { count: pairs, unrolled: width <= UNROLLED_ENTRIES }, (follow) => {
    const [first, second] = sources.map((source) => code.hold(load(follow(at(source), 16))));
    const pair = follow(target, 2 * ENTRY_BYTES);
    for (const lane of [0, 1]) {
      code.emit(store(shifted(pair, ENTRY_BYTES * lane), interleave(first, second, lane)));
    }
  });
  if (width % 2 === 0) return;
  const [first, second] = sources.map((source) => code.hold(loadSplat(at(source, 16 * pairs))));
  code.emit(store(shifted(target, 2 * ENTRY_BYTES * pairs), interleave(first, second, 0)));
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
  const count = frame.zeroCount;
  repeat(code, { count, unrolled: count <= UNROLLED_ENTRIES }, (follow) => {
    code.emit(f64.store(follow(frame.zeros, 8), f64.zero));
  });
}
