/** Compressed sparse rows, with each row's columns ascending and distinct. */
export interface SparsePattern {
  readonly rowCount: number;
  readonly columnCount: number;
  /** `rowCount + 1` offsets into `columns`. */
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
}

export interface SparseMatrix extends SparsePattern {
  readonly values: Float64Array;
}
