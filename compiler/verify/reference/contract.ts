/** What a user's reference routines are given, and what they return. */

export interface Cell {
  /** `[vertex][axis]`, in either orientation. */
  readonly vertices: readonly (readonly number[])[];
  /** The form's params, and by name any other number that the equation reads. */
  readonly params: Readonly<Record<string, number | string>>;
  /** Each field's coefficients. The unknowns', one after another, number the rows and columns. */
  readonly values: Readonly<Record<string, readonly number[]>>;
  /** The named regions that hold the cell or, for a facet, the cell or the facet. */
  readonly regions: readonly string[];
}

export interface BoundaryFacet extends Cell {
  /** Which of the cell's facets it is. */
  readonly facet: number;
}

/** The cell is the '+' side. A field's values are the cell's, and then the neighbour's. */
export interface InteriorFacet extends BoundaryFacet {
  readonly neighbour: Pick<BoundaryFacet, "vertices" | "facet" | "regions">;
}

export type ElementVector = ArrayLike<number>;
/** Rows, or one array that holds them in turn. A row belongs to a test function. */
export type ElementMatrix = ArrayLike<ArrayLike<number>> | ArrayLike<number>;

/** A `Reference` whose routines may declare narrower inputs, as the scaffold's do. */
export type Routines = { readonly [Name in keyof Reference]?: (input: never) => unknown };

/** For `solve a == L` the residual is a − L. Only the routines that are present are compared. */
export interface Reference {
  residual?(cell: Cell): ElementVector;
  jacobian?(cell: Cell): ElementMatrix;
  boundaryResidual?(facet: BoundaryFacet): ElementVector;
  boundaryJacobian?(facet: BoundaryFacet): ElementMatrix;
  interiorResidual?(facet: InteriorFacet): ElementVector;
  interiorJacobian?(facet: InteriorFacet): ElementMatrix;
}
