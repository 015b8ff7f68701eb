/** Counted loops, in which pointers run instead of counters. */
import { type Code, INTEGER } from "./code.ts";
import type { FunctionBuilder } from "./function-builder.ts";
import {
  type Address,
  assign,
  at,
  doWhile,
  increase,
  integer,
  type Local,
  shifted,
} from "./instructions.ts";

export class Loop {
  readonly count: number;
  private readonly code: FunctionBuilder;
  private readonly pointers: { local: Local; start: Code; step: number }[] = [];

  /** `count` is at least 1. */
  constructor(code: FunctionBuilder, count: number) {
    this.code = code;
    this.count = count;
  }

  /** A pointer that starts at `start`, and gains `step` in each pass. Equal ones are shared. */
  pointer(start: Code, step: number): Code {
    const known = this.pointers.find((other) => other.start === start && other.step === step);
    if (known !== undefined) return known.local.get;
    // It is set before the part of the body that is built already, so it cannot reuse its locals.
    const local = this.code.allocateFresh(INTEGER);
    this.pointers.push({ local, start, step });
    return local.get;
  }

  emit(buildBody: () => void): void {
    const { code, pointers } = this;
    const remaining = code.allocate(INTEGER);
    const body = code.capture(buildBody);
    const steps = pointers.map(({ local, step }) => increase(local, step));
    code.emit(pointers.map(({ local, start }) => assign(local, start)));
    code.emit(assign(remaining, integer(this.count)));
    code.emit(doWhile([body, steps, increase(remaining, -1)], remaining.get));
    code.release(remaining);
  }
}

/** Gives the address that starts at `start` and gains `step` in each pass. */
export type Follow = (start: Address, step: number) => Address;

/** Emits `count` passes of a body: one after another if `unrolled`, else as a loop. */
export function repeat(
  code: FunctionBuilder,
  passes: { readonly count: number; readonly unrolled: boolean },
  buildPass: (follow: Follow) => void,
): void {
  if (passes.unrolled || passes.count <= 1) {
    for (let pass = 0; pass < passes.count; pass++) {
      code.scoped(() => buildPass((start, step) => shifted(start, pass * step)));
    }
    return;
  }
  const loop = new Loop(code, passes.count);
  const follow: Follow = (start, step) => at(loop.pointer(start.base, step), start.offset);
  loop.emit(() => code.scoped(() => buildPass(follow)));
}
