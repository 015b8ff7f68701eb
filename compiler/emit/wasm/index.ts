/**
 * Prints a kernel as a WebAssembly module that gathers, computes and scatters two entities at a
 * time. runtime/assembly/driver/arguments.ts says how it is called.
 */
import { TASK_WORDS } from "../../../runtime/assembly/driver/arguments.ts";
import type { KernelLayout } from "../../../runtime/kernel.ts";
import type { KernelIr } from "../../kernel/ir.ts";
import { emitBody } from "./body.ts";
import { INTEGER } from "./code.ts";
import { Frame } from "./frame.ts";
import type { FunctionBuilder } from "./function-builder.ts";
import { emitGathers, emitZeros } from "./gather.ts";
import { at, call, doWhile, i32, increase, itemAddress, when } from "./instructions.ts";
import { ModuleBuilder, type Signature } from "./module-builder.ts";
import { emitScatters } from "./scatter.ts";

const RUN: Signature = { parameters: [INTEGER, INTEGER, INTEGER, INTEGER], results: [] };
const TASK: Signature = { parameters: [INTEGER, INTEGER, INTEGER], results: [] };

/** An estimate of the instructions that gather and scatter two entities. */
function transferCost(layout: KernelLayout): number {
  let entries = layout.result === "values" ? layout.outputSize : 0;
  for (const input of layout.inputs) entries += input.count * input.width;
  for (const block of layout.blocks) entries += block.rows * block.columns;
  return 6 * entries;
}

function buildRun(code: FunctionBuilder, ir: KernelIr): void {
  const [argumentBlock, scratch, entity, end] = code.parameters;
  const frame = new Frame(ir, argumentBlock.get, scratch.get);
  let cost = transferCost(ir.layout);
  const pair = code.capture(() => {
    // The last entity of an odd count fills both lanes.
    const partner = i32.add(entity.get, i32.less(i32.add(entity.get, 1), end.get));
    const entities = [entity.get, code.holdInteger(partner)];
    emitGathers(code, frame, ir.layout, entities);
    cost += emitBody(code, frame, ir.body);
    emitScatters(code, frame, ir.layout, entities);
    code.emit(increase(entity, 2));
  });
  const hasEntity = i32.less(entity.get, end.get);
  emitZeros(code, frame);
  code.emit(when(hasEntity, doWhile(pair, hasEntity)));
  code.module.exportInteger("scratchBytes", frame.scratchBytes);
  code.module.exportInteger("cost", Math.min(Math.ceil(cost / 2), 2 ** 30));
}

function buildTask(code: FunctionBuilder, run: number): void {
  const [records, index, thread] = code.parameters;
  const record = code.holdInteger(itemAddress(records.get, index.get, 4 * TASK_WORDS));
  const [block, scratch, stride, first, end] = [0, 4, 8, 12, 16].map((byte) =>
    i32.load(at(record, byte)),
  );
  code.emit(call(run, [block, i32.add(scratch, i32.multiply(stride, thread.get)), first, end]));
}

export function printWasm(ir: KernelIr): Uint8Array<ArrayBuffer> {
  const module = new ModuleBuilder();
  const run = module.define("run", RUN, (code) => buildRun(code, ir));
  const task = module.define("task", TASK, (code) => buildTask(code, run));
  module.exportFunction("run", run);
  module.exportFunction("task", task);
  return module.finish();
}
