/**
 * Adds the output to its targets, one lane after the other: the two entities may share a dof, and
 * sums keep the order of the entities however these are paired.
 */
import { scatterWords, VALUES_WORD } from "../../../runtime/assembly/driver/arguments.ts";
import type { KernelLayout, OutputBlock } from "../../../runtime/kernel.ts";
import { type Code, INTEGER } from "./code.ts";
import { ENTRY_BYTES, type Frame } from "./frame.ts";
import type { FunctionBuilder } from "./function-builder.ts";
import {
  type Address,
  at,
  doWhile,
  f64,
  i32,
  increase,
  itemAddress,
  shifted,
  when,
} from "./instructions.ts";
import { repeat } from "./loops.ts";

const UNROLLED_ENTRIES = 20;

/** One entity, and the first entry of the output in its lane. */
interface Lane {
  readonly code: FunctionBuilder;
  readonly frame: Frame;
  readonly entity: Code;
  readonly output: Address;
}

/** Builds what uses an index, skipping that for -1 in an optional block. */
function withIndex(
  code: FunctionBuilder,
  block: OutputBlock,
  read: Code,
  build: (index: Code) => void,
): void {
  if (!block.optional) {
    build(read);
    return;
  }
  const index = code.holdInteger(read);
  code.emit(
    when(
      i32.atLeast(index, 0),
      code.capture(() => build(index)),
    ),
  );
}

function placeBytes({ shortRows }: OutputBlock): number {
  return shortRows ? 2 : 4;
}

function addTo(code: FunctionBuilder, array: Code, index: Code, source: Address): void {
  const target = at(code.holdInteger(itemAddress(array, index, 8)));
  code.emit(f64.store(target, f64.add(f64.load(target), f64.load(source))));
}

function scatterBlock(lane: Lane, layout: KernelLayout, position: number): void {
  const { code, frame, entity } = lane;
  const block = layout.blocks[position];
  const words = scatterWords(layout, position);
  const row = i32.load(at(itemAddress(frame.argument(words.rows), entity, 4)));
  const dofs = at(code.holdInteger(itemAddress(frame.argument(words.table), row, 4 * block.rows)));
  const target = code.holdInteger(frame.argument(words.target));
  const first = shifted(lane.output, ENTRY_BYTES * block.offset);
  const entryCount = block.rows * block.columns;
  const rows = { count: block.rows, unrolled: entryCount <= UNROLLED_ENTRIES };

  if (layout.result === "vector") {
    repeat(code, rows, (follow) => {
      const source = follow(first, ENTRY_BYTES * block.rowStride);
      withIndex(code, block, i32.load(follow(dofs, 4)), (dof) => addTo(code, target, dof, source));
    });
    return;
  }
  const starts = code.holdInteger(frame.argument(words.starts));
  const places = code.holdInteger(
    itemAddress(frame.argument(words.places), entity, placeBytes(block) * entryCount),
  );
  repeat(code, rows, (follow) => {
    const source = follow(first, ENTRY_BYTES * block.rowStride);
    const rowPlaces = follow(at(places), placeBytes(block) * block.columns);
    withIndex(code, block, i32.load(follow(dofs, 4)), (dof) => {
      const start = i32.load(at(itemAddress(starts, dof, 4)));
      scatterRow(code, block, code.holdInteger(itemAddress(target, start, 8)), rowPlaces, source);
    });
  });
}

function scatterRow(
  code: FunctionBuilder,
  block: OutputBlock,
  row: Code,
  places: Address,
  first: Address,
): void {
  repeat(code, { count: block.columns, unrolled: block.columns <= UNROLLED_ENTRIES }, (follow) => {
    const source = follow(first, ENTRY_BYTES * block.columnStride);
    const read = (block.shortRows ? i32.loadShort : i32.load)(follow(places, placeBytes(block)));
    withIndex(code, block, read, (place) => addTo(code, row, place, source));
  });
}

function copyValues({ code, frame, entity, output }: Lane, count: number): void {
  const values = code.holdInteger(itemAddress(frame.argument(VALUES_WORD), entity, 8 * count));
  repeat(code, { count, unrolled: count <= UNROLLED_ENTRIES }, (follow) => {
    code.emit(f64.store(follow(at(values), 8), f64.load(follow(output, ENTRY_BYTES))));
  });
}

/** Scatters the entities from `first` up to and including `last`: one or two. */
export function emitScatters(
  code: FunctionBuilder,
  frame: Frame,
  layout: KernelLayout,
  [first, last]: readonly Code[],
): void {
  const entity = code.temporary(INTEGER, first);
  const laneBase = code.temporary(INTEGER, frame.scratch);
  const output = at(laneBase.get, frame.array("output").offset);
  const lane: Lane = { code, frame, entity: entity.get, output };
  const body = code.capture(() => {
    if (layout.result === "values") {
      copyValues(lane, layout.outputSize);
      return;
    }
    for (const position of layout.blocks.keys()) {
      code.scoped(() => scatterBlock(lane, layout, position));
    }
  });
  const steps = [increase(entity, 1), increase(laneBase, 8)];
  code.emit(doWhile([body, steps], i32.atLeast(last, entity.get)));
}
