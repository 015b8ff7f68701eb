/** Reads and writes the entries of a kernel's arrays. */
import { NUMBERS_WORD, TABLES_WORD } from "../../../runtime/assembly/driver/arguments.ts";
import type { Entry, Statement } from "../../kernel/ir.ts";
import { visitUses } from "../uses.ts";
import { type Code, VECTOR } from "./code.ts";
import { ENTRY_BYTES, type Frame } from "./frame.ts";
import type { FunctionBuilder } from "./function-builder.ts";
import { type Address, assign, at, i32, type Local } from "./instructions.ts";
import type { Loop } from "./loops.ts";
import { load, loadSplat, store } from "./vector.ts";

interface Level {
  readonly counter: string;
  readonly loop: Loop;
  /** The entries that were loaded in this loop's body. */
  readonly loaded: Address[];
}

function storedArrays(statements: readonly Statement[], names: Set<string>): Set<string> {
  for (const statement of statements) {
    if (statement.kind === "store") names.add(statement.target.array);
    if (statement.kind === "loop") storedArrays(statement.body, names);
  }
  return names;
}

/**
 * V8 neither merges loads nor moves them out of loops, so that is done here for the arrays that
 * the kernel never changes.
 */
export class Arrays {
  private readonly code: FunctionBuilder;
  private readonly frame: Frame;
  /** The arrays that all entities share hold plain doubles, and lie outside the scratch space. */
  private readonly shared: ReadonlyMap<string, Code>;
  private readonly changing: ReadonlySet<string>;
  /** The enclosing loops, outermost first. */
  private readonly levels: Level[] = [];
  /** By the base of the address, then by its offset. */
  private readonly loaded = new Map<Code, Map<number, Local>>();

  constructor(code: FunctionBuilder, frame: Frame, body: readonly Statement[]) {
    this.code = code;
    this.frame = frame;
    this.changing = storedArrays(body, new Set());
    this.shared = new Map([
      ["numbers", code.holdInteger(frame.argument(NUMBERS_WORD))],
      ["tables", code.holdInteger(frame.argument(TABLES_WORD))],
    ]);
  }

  read(entry: Entry): Code {
    const address = this.address(entry);
    if (this.changing.has(entry.array)) return load(address);
    const byOffset = this.loaded.get(address.base) ?? new Map<number, Local>();
    const known = byOffset.get(address.offset);
    if (known !== undefined) return known.get;
    const local = this.code.allocate(VECTOR);
    this.code.emit(
      assign(local, this.shared.has(entry.array) ? loadSplat(address) : load(address)),
    );
    this.loaded.set(address.base, byOffset.set(address.offset, local));
    this.levels.at(-1)?.loaded.push(address);
    return local.get;
  }

  write(entry: Entry, value: Code): void {
    this.code.emit(store(this.address(entry), value));
  }

  /** Reads now the entries that are the same in all passes of a loop that is about to start. */
  readInvariants(loop: Statement): void {
    const isOuter = ({ counter }: { counter: string }): boolean =>
      this.levels.some((level) => level.counter === counter);
    visitUses(loop, {
      entry: (entry) => {
        if (!this.changing.has(entry.array) && entry.index.terms.every(isOuter)) this.read(entry);
      },
    });
  }

  enterLoop(counter: string, loop: Loop): void {
    this.levels.push({ counter, loop, loaded: [] });
  }

  leaveLoop(): void {
    for (const { base, offset } of this.levels.pop()?.loaded ?? []) {
      const local = this.loaded.get(base)?.get(offset);
      if (local !== undefined) this.code.release(local);
      this.loaded.get(base)?.delete(offset);
    }
  }

  private address({ array, index }: Entry): Address {
    const shared = this.shared.get(array);
    const entryBytes = shared === undefined ? ENTRY_BYTES : 8;
    let { base, offset } = shared === undefined ? this.frame.array(array) : at(shared);
    offset += entryBytes * index.offset;
    for (const { counter, loop } of this.levels) {
      let step = 0;
      for (const term of index.terms) {
        if (term.counter === counter) step += entryBytes * term.stride;
      }
      if (step === 0) continue;
      // A pointer that runs backwards starts high, so that it never falls below its array.
      const lead = step < 0 ? -step * (loop.count - 1) : 0;
      base = loop.pointer(lead === 0 ? base : i32.add(base, lead), step);
      offset -= lead;
    }
    return at(base, offset);
  }
}
