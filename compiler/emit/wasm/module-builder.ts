import { MAXIMUM_PAGES } from "../../../runtime/platform/heap.ts";
import {
  type Code,
  flatten,
  INTEGER,
  list,
  sized,
  text,
  unsigned,
  type ValueType,
  VECTOR,
  vectorLiteral,
} from "./code.ts";
import { FunctionBuilder } from "./function-builder.ts";
import { integer } from "./instructions.ts";

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { types: 1, imports: 2, functions: 3, globals: 6, exports: 7, code: 10 };
const KIND = { function: 0, memory: 2, global: 3 };
const IMMUTABLE = 0;
const SHARED_WITH_MAXIMUM = 3;

export interface Signature {
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];
}

/** A module that imports the heap. */
export class ModuleBuilder {
  private readonly functions: { signature: Signature; builder: FunctionBuilder }[] = [];
  private readonly functionIndices = new Map<string, number>();
  private readonly globals: Code[] = [];
  private readonly exports: Code[] = [];
  private readonly constants = new Map<number | "-0", Code>();

  /** The index of the function of this name, which is built the first time it is asked for. */
  define(name: string, signature: Signature, build: (builder: FunctionBuilder) => void): number {
    const known = this.functionIndices.get(name);
    if (known !== undefined) return known;
    const builder = new FunctionBuilder(this, signature.parameters);
    const index = this.functions.push({ signature, builder }) - 1;
    this.functionIndices.set(name, index);
    build(builder);
    return index;
  }

  exportFunction(name: string, index: number): void {
    this.exports.push([text(name), KIND.function, unsigned(index)]);
  }

  exportInteger(name: string, value: number): void {
    const index = this.globals.push([INTEGER, IMMUTABLE, integer(value), 0x0b]) - 1;
    this.exports.push([text(name), KIND.global, unsigned(index)]);
  }

  finish(): Uint8Array<ArrayBuffer> {
    const limits = [SHARED_WITH_MAXIMUM, 1, unsigned(MAXIMUM_PAGES)];
    const types = this.functions.map(({ signature }) => [
      0x60,
      list(signature.parameters),
      list(signature.results),
    ]);
    const sections: [number, readonly Code[]][] = [
      [SECTION.types, types],
      [SECTION.imports, [[text("env"), text("memory"), KIND.memory, limits]]],
      [SECTION.functions, types.map((_, index) => [unsigned(index)])],
      [SECTION.globals, this.globals],
      [SECTION.exports, this.exports],
      [SECTION.code, this.functions.map(({ builder }) => sized(builder.finish()))],
    ];
    return flatten([HEADER, sections.map(([id, items]) => [id, sized(list(items))])]);
  }

  /**
   * Constants are immutable globals, which V8 reloads just where they are used. A literal is as fast
   * but takes 18 bytes a use; loads from memory keep their order, come too early, and are spilled.
   */
  constant(value: number): Code {
    if (Object.is(value, 0)) return vectorLiteral(value);
    const key = Object.is(value, -0) ? "-0" : value;
    let code = this.constants.get(key);
    if (code === undefined) {
      const index = this.globals.push([VECTOR, IMMUTABLE, { constant: value }, 0x0b]) - 1;
      code = [0x23, unsigned(index)];
      this.constants.set(key, code);
    }
    return code;
  }
}
