/** The kernel IR: a small statement tree over scalars, from which both printers work. */
import type { KernelLayout, OutputBlock } from "../../runtime/kernel.ts";
import type { Operator } from "../symbolic/operators.ts";

/** `offset` plus each loop counter times its stride. */
export interface Index {
  readonly offset: number;
  readonly terms: readonly { readonly counter: string; readonly stride: number }[];
}

/**
 * `array` is "numbers" or "tables" (the same for all entities of a batch), "output", or the name
 * of an input or of a scratch array.
 */
export interface Entry {
  readonly kind: "entry";
  readonly array: string;
  readonly index: Index;
}

export type Value =
  | Entry
  | { readonly kind: "constant"; readonly value: number }
  | { readonly kind: "variable"; readonly name: string }
  | {
      readonly kind: "operation";
      readonly operator: Operator;
      readonly operands: readonly Value[];
    };

/**
 * Variables and counters are valid identifiers that are no reserved word, and live to the end of
 * the enclosing loop. Only a loop opens a scope. Separate loops may reuse a name.
 */
export type Statement =
  | {
      readonly kind: "define";
      readonly name: string;
      readonly value: Value;
      /** Later statements `accumulate` into it. */
      readonly mutable?: boolean;
    }
  | { readonly kind: "accumulate"; readonly name: string; readonly value: Value }
  | { readonly kind: "store"; readonly target: Entry; readonly value: Value }
  | {
      /** Runs `counter` from 0 to `count - 1`; `count` is at least 1. */
      readonly kind: "loop";
      readonly counter: string;
      readonly count: number;
      readonly body: readonly Statement[];
    }
  | { readonly kind: "comment"; readonly text: string };

export interface KernelIr {
  readonly layout: KernelLayout;
  /** Lines that say what the kernel computes. They may hold any text from the form. */
  readonly description: readonly string[];
  readonly scratch: readonly { readonly name: string; readonly size: number }[];
  readonly body: readonly Statement[];
  /** The blocks of an output that is kept for other kernels to read. */
  readonly kept?: readonly OutputBlock[];
  /** By their offsets, the blocks that are on every cell a multiple of these entries. */
  readonly references?: ReadonlyMap<number, readonly number[]>;
}
