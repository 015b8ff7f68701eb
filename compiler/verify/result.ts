/** What verification finds. `weakform verify --json` prints a `Verification`. */
import type { Place } from "../../runtime/errors.ts";
import type { Cell } from "./reference/contract.ts";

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
  /** Absent for local operators, which are compared on the form's own mesh. */
  readonly cell?: ExampleCell;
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

/** One of the reference's basis functions, as a multiple of one of ours. */
export interface BasisEntry {
  /** Ours, such as `u[3]`, and its row. */
  readonly name: string;
  readonly index: number;
  readonly sign: number;
  /** The sign is reversed where det J < 0, as for a flux along the outward normal. */
  readonly followsOrientation: boolean;
  /** It is also multiplied by the measure of its edge or face. */
  readonly timesMeasure: boolean;
}

export interface Cause {
  readonly kind:
    | "missing"
    | "sign"
    | "scaled"
    | "transposed"
    | "determinant"
    | "geometry"
    | "quadrature"
    | "param"
    | "region"
    | "not-finite";
  readonly message: string;
  /** The term of the form or of its Jacobian, and where it was written. */
  readonly term?: string;
  readonly place?: Place;
  readonly factor?: number;
}

export interface Mismatch {
  /** Empty if none could be told. */
  readonly causes: readonly Cause[];
  /** Those that add to a wrong entry of the simplest case. */
  readonly integrals: readonly { readonly term: string; readonly place: Place }[];
  /** Each as `(test function, unknown)`. */
  readonly blocks: readonly string[];
  /** In how many cases. The rest describes the simplest of them, in our order and signs. */
  readonly failed: number;
  /** How many of its entries differ. */
  readonly entries: number;
  readonly worst: WorstEntry;
  /** The basis functions of the worst entry's row and column. */
  readonly entry: readonly string[];
  readonly cell: ExampleCell;
  readonly state: string;
  /** What the routine was called with. */
  readonly input: Cell;
}

export interface ReferenceCheck {
  readonly routine: string;
  /** Of the cell, and of its neighbour. */
  readonly shapes: readonly string[];
  readonly status: Status;
  readonly compared: number;
  readonly skipped: number;
  /** The largest difference, relative to the largest entry of its block. */
  readonly error: number;
  /** Present if the reference orders or signs its basis in another way. */
  readonly basis?: readonly BasisEntry[];
  readonly mismatch?: Mismatch;
}

export interface ReferenceComparison {
  /** Of the `solve`. */
  readonly place: Place;
  readonly tolerance: number;
  readonly checks: readonly ReferenceCheck[];
  /** The routines that the equation calls for, and the reference does not have. */
  readonly missing: readonly string[];
}

export interface Verification {
  readonly file: string;
  readonly seed: number;
  /** Whether every check passed; one that was skipped did not. */
  readonly passed: boolean;
  readonly kernels: readonly KernelCheck[];
  readonly reference?: ReferenceComparison;
}
