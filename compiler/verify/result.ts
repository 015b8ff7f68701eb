/** What verification finds. `weakform verify --json` prints a `Verification`. */
import type { Place } from "../../runtime/errors.ts";

/** "skipped" says that the form is not finite in any state that was tried. */
export type Status = "passed" | "failed" | "skipped";

export interface WorstEntry {
  readonly row: number;
  readonly column: number;
  readonly kernel: number;
  /** The interpreter's value, or the reference's. */
  readonly expected: number;
}

export interface ExampleCell {
  /** Such as "reference", "mirrored" or "tiny". */
  readonly kind: string;
  readonly vertices: readonly (readonly number[])[];
  readonly facet?: number;
}

export interface KernelFault {
  /** The backend that differs from the interpreter, or the Taylor test. */
  readonly subject: "ts" | "wasm" | "taylor";
  readonly cell: ExampleCell;
  readonly state: string;
  readonly block?: string;
  readonly worst?: WorstEntry;
  /** What the Taylor test observed. */
  readonly order?: number;
}

export interface KernelCheck {
  readonly kernel: string;
  readonly place: Place;
  readonly status: Status;
  /** How many cases were compared, and in how many the form itself is not finite. */
  readonly compared: number;
  readonly skipped: number;
  /** Each backend's largest difference from the interpreter, relative to the terms' size. */
  readonly errors: { readonly ts: number; readonly wasm: number };
  /** For a Jacobian: the remainder's median order, or null if it is round-off at any step. */
  readonly taylor?: { readonly cases: number; readonly order: number | null };
  readonly faults: readonly KernelFault[];
}

export interface Verification {
  readonly file: string;
  readonly seed: number;
  /** Whether every check passed; one that was skipped did not. */
  readonly passed: boolean;
  readonly kernels: readonly KernelCheck[];
}
