import { ByteWriter, type Code, INTEGER, list, unsigned, type ValueType, VECTOR } from "./code.ts";
import { assign, type Local } from "./instructions.ts";
import type { ModuleBuilder } from "./module-builder.ts";

/** Collects one function's instructions. Locals are reused, as compile time grows with their count. */
export class FunctionBuilder {
  readonly module: ModuleBuilder;
  readonly parameters: readonly Local[];
  private readonly types: ValueType[] = [];
  private readonly unused: Record<ValueType, Local[]> = { [INTEGER]: [], [VECTOR]: [] };
  private readonly temporaries: Local[] = [];
  /** Code is flattened at once: lists that lived on would keep the garbage collector busy. */
  private readonly writer: ByteWriter;

  constructor(module: ModuleBuilder, parameters: readonly ValueType[]) {
    this.module = module;
    this.writer = new ByteWriter((value) => module.constant(value));
    this.parameters = parameters.map((type) => this.allocate(type));
  }

  emit(code: Code): void {
    this.writer.write(code);
  }

  /** Returns what `build` emits instead of emitting it. */
  capture(build: () => void): Code {
    const start = this.writer.length;
    build();
    return [this.writer.cut(start)];
  }

  /** A local that lives until it is released. */
  allocate(type: ValueType): Local {
    return this.unused[type].pop() ?? this.allocateFresh(type);
  }

  allocateFresh(type: ValueType): Local {
    const index = this.types.push(type) - 1;
    return { type, index, get: [0x20, unsigned(index)] };
  }

  release(local: Local): void {
    this.unused[local.type].push(local);
  }

  /** A local, set now, that lives to the end of the enclosing `scoped`. */
  temporary(type: ValueType, value: Code): Local {
    const local = this.allocate(type);
    this.temporaries.push(local);
    this.emit(assign(local, value));
    return local;
  }

  /** Evaluates a vector now, and returns code that reads it. */
  hold(value: Code): Code {
    return this.temporary(VECTOR, value).get;
  }

  /** Holds the vector that earlier code left on top of the stack. */
  holdTop(): Code {
    return this.hold([]);
  }

  holdInteger(value: Code): Code {
    return this.temporary(INTEGER, value).get;
  }

  scoped(build: () => void): void {
    const outerCount = this.temporaries.length;
    build();
    while (this.temporaries.length > outerCount) {
      const local = this.temporaries.pop();
      if (local !== undefined) this.release(local);
    }
  }

  finish(): Code {
    const locals = this.types.slice(this.parameters.length).map((type) => [1, type]);
    return [list(locals), this.writer.cut(), 0x0b];
  }
}
