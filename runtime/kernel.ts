/*
 * The contract between compiled kernels and the runtime.
 *
 * A kernel works on one *entity* at a time: a cell, a facet, or a piece of a facet. The runtime
 * gathers the entity's inputs, the kernel fills `output`, and the runtime scatters that.
 * An entity has *sides*: the cells beside it, and the facets that carry facet fields. Entities
 * that sit alike in their sides' reference cells form a batch, and share `tables`.
 */
import type { CellShape } from "./element/cell.ts";
import type { ElementName } from "./element/element.ts";

/** Sets every entry of `output`, and allocates nothing. */
export type ElementKernel = (
  /** One array for each of `KernelLayout.inputs`, as `[count][width]`. */
  inputs: readonly Float64Array[],
  /** The values of `KernelLayout.numbers`. */
  numbers: Float64Array,
  /** Filled as `KernelLayout.tables` says. */
  tables: Float64Array,
  output: Float64Array,
) => void;

/** One part of a field's space, on one side. Fields and regions go by their unique names. */
export interface Slot {
  readonly field: string;
  readonly part: number;
  readonly side: number;
  /**
   * Instead of the functions on the side's cell, those that it reaches, `[local facet][dof]`: on
   * its facets, on its own sides of them, or on its neighbours. Local operators give such slots.
   */
  readonly reach?: "facets" | "sides" | "neighbours";
}

export type InputSource =
  /** The side's geometry nodes, `[node][axis]`. */
  | { readonly kind: "coordinates"; readonly side: number }
  /** The part's coefficients; 0 for a function that is absent. */
  | ({ readonly kind: "coefficients" } & Slot)
  /** For each of the part's functions, -1 if it is minus the global one, else 1. */
  | ({ readonly kind: "signs" } & Slot)
  /** The output of one of `Integral.uses`, for the side's cell or for each of its facets. */
  | { readonly kind: "kept"; readonly side: number; readonly integral: string }
  /** 1 if the side's cell (or, for a region of facets, the entity) is in the region, else 0. */
  | { readonly kind: "membership"; readonly side: number; readonly region: string }
  | { readonly kind: "cellDiameter" | "cellVolume"; readonly side: number }
  /** Of the side's whole facet or, with no side, of the entity. */
  | { readonly kind: "facetArea" | "facetDiameter"; readonly side?: number };

export interface KernelInput {
  /** An identifier, unique in the kernel. */
  readonly name: string;
  readonly source: InputSource;
  readonly count: number;
  readonly width: number;
  /** Its gather table may hold -1, which reads as 0. */
  readonly optional?: boolean;
}

/** One derivative of one component of an element's reference basis: a number for each dof. */
export interface BasisColumn {
  readonly side: number;
  readonly element: ElementName;
  readonly component: number;
  readonly orders: readonly number[];
  /** Its place in a point's record. */
  readonly offset: number;
}

/**
 * A record of `stride` numbers for each point of a rule, from `offset` on: the point's weight,
 * then the columns. "sample" is a single point that the runtime chooses.
 */
export interface PointTable {
  readonly rule: number | "vertex" | "sample";
  readonly offset: number;
  readonly stride: number;
  readonly columns: readonly BasisColumn[];
}

/**
 * On a facet, `tables` starts with a frame of `dimension²` numbers in the reference cell of
 * side 0: the outward normal, then the entity's tangents.
 */
export interface TableLayout {
  readonly size: number;
  readonly points: readonly PointTable[];
}

/** Entry (a, b) of the block is `output[offset + a * rowStride + b * columnStride]`. */
export interface OutputBlock {
  readonly test: Slot;
  /** Absent in a vector, which has one column. */
  readonly trial?: Slot;
  readonly rows: number;
  readonly columns: number;
  readonly offset: number;
  readonly rowStride: number;
  readonly columnStride: number;
  /** Its scatter table and places may hold -1, for entries to leave out. */
  readonly optional?: boolean;
  /** Its places are 16-bit, which halves the largest table of an assembly. */
  readonly shortRows?: boolean;
}

export interface KernelLayout {
  /** An identifier, unique in the form. */
  readonly name: string;
  /** "values" are kept entity by entity; a vector or matrix is added up by blocks. */
  readonly result: "values" | "vector" | "matrix";
  /** The shape of the entity, and of each side. */
  readonly entity: CellShape;
  readonly sides: readonly CellShape[];
  readonly inputs: readonly KernelInput[];
  readonly numbers: readonly string[];
  readonly tables: TableLayout;
  readonly outputSize: number;
  /** Blocks that are always zero are not listed; equal ones share their entries. */
  readonly blocks: readonly OutputBlock[];
}

export interface Kernel {
  readonly layout: KernelLayout;
  readonly typescript: () => ElementKernel;
  /** The same kernel with its gather and scatter, for two entities at a time. */
  readonly wasm: () => Uint8Array<ArrayBuffer>;
}

/** For entity e, `input[k][c] = values[table[rows[e] * count + k] * width + c]`. */
export interface Gather {
  readonly rows: Int32Array;
  readonly table: Int32Array;
  readonly values: Float64Array;
}

export type Places = Int16Array | Int32Array;

/**
 * For entity e, row a of a block belongs to `dof = table[rows[e] * block.rows + a]`.
 * A vector adds it to `target[dof]`. A matrix adds entry (a, b) to
 * `target[starts[dof] + places[(e * block.rows + a) * block.columns + b]]`.
 */
export interface Scatter {
  readonly rows: Int32Array;
  readonly table: Int32Array;
  readonly target: Float64Array;
  readonly starts?: Int32Array;
  readonly places?: Places;
}

/** Entities that one call handles. Every array lies in the same heap. */
export interface Batch {
  readonly entityCount: number;
  readonly numbers: Float64Array;
  readonly tables: Float64Array;
  /** One for each of `KernelLayout.inputs`. */
  readonly gathers: readonly Gather[];
  /** One for each of `KernelLayout.blocks`. */
  readonly scatters: readonly Scatter[];
  /** For a result of "values": `[entity][outputSize]`. */
  readonly values?: Float64Array;
}
