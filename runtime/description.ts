/*
 * What a compiled form tells the runtime: its mesh, regions, fields, integrals and problems.
 * Nothing here depends on a particular mesh, so one description serves every refinement.
 */
import type { CellShape } from "./element/cell.ts";
import type { Place } from "./errors.ts";
import type { Kernel } from "./kernel.ts";
import type { SolverName } from "./linalg/index.ts";
import type { PartLayout } from "./space/space.ts";

/** Params, loop variables and computed results, by name. */
export type Numbers = Readonly<Record<string, number>>;
/** A number that is known once the run has reached the statement that needs it. */
export type Calculation = number | ((numbers: Numbers) => number);
/** A function of position. A condition gives 1 where it holds and 0 elsewhere. */
export type PointFunction = (numbers: Numbers, x: number, y: number, z: number) => number;
export type Text = string | { readonly param: string };

/** A file to read; `folder` is that of the form file that names it, relative to the main one. */
export interface Source {
  readonly path: Text;
  readonly folder: string;
}

/** What the kernels assume about the mesh. */
export interface MeshSignature {
  readonly dimension: number;
  readonly shapes: readonly CellShape[];
  readonly geometryDegree: number;
}

export type MeshDescription =
  | {
      readonly kind: "grid";
      readonly lower: readonly Calculation[];
      readonly upper: readonly Calculation[];
      readonly divisions: readonly Calculation[];
      readonly cell: CellShape;
      readonly diagonal?: Text;
    }
  | { readonly kind: "file"; readonly source: Source }
  | {
      readonly kind: "explicit";
      readonly vertices: readonly (readonly Calculation[])[];
      readonly cells: readonly (readonly number[])[];
    }
  | { readonly kind: "submesh"; readonly of: MeshDescription; readonly cells: Region }
  | {
      readonly kind: "transform";
      readonly of: MeshDescription;
      readonly position: readonly PointFunction[];
    }
  | { readonly kind: "refined"; readonly of: MeshDescription; readonly times: Calculation }
  | {
      readonly kind: "join";
      readonly blocks: readonly { readonly name: string; readonly mesh: MeshDescription }[];
    };

export type RegionKind = "cells" | "facets";

/** A region with a `place` was written in the form, and earns a warning if it is empty. */
export type Region = { readonly of: RegionKind; readonly place?: Place } & (
  | { readonly kind: "named"; readonly name: string }
  | { readonly kind: "boundary" | "interior" }
  | { readonly kind: "where"; readonly holds: PointFunction }
  | { readonly kind: "facetsOf" | "boundaryOf"; readonly cells: Region }
  | { readonly kind: "interface"; readonly plus: Region; readonly minus: Region }
  | { readonly kind: "union" | "intersection" | "difference"; readonly operands: readonly Region[] }
);

/** A partition of some facets into longer segments. */
export interface Coarsened {
  readonly facets: Region;
  readonly segments?: Calculation;
}

/** What a field's elements sit on. "sides" has each facet once for either cell beside it. */
export type Carrier = "cells" | "facets" | "sides" | Coarsened;

export interface PartDescription extends PartLayout {
  readonly cells?: Region;
  readonly facets?: Region;
}

export interface GridDescription {
  readonly source: Source;
  readonly lower: readonly Calculation[];
  readonly upper: readonly Calculation[];
  readonly shape: readonly Calculation[];
}

export interface FieldDescription {
  /** What the form calls it. Its key in `Model.fields` is unique; this need not be. */
  readonly label: string;
  readonly shape: readonly number[];
  readonly carrier: Carrier;
  readonly parts: readonly PartDescription[];
  /**
   * "declared" by `field`; "memory" holds `last` or `old` values; a "tally" is a `per_cell` or
   * `per_facet` result; the rest are "derived". Only the first two outlive a refinement.
   */
  readonly role: "declared" | "memory" | "tally" | "derived";
  /** The problem that gives its values, solved whenever they are read and out of date. */
  readonly definition?: Problem;
  /** Likewise, the vector that holds its values. */
  readonly computed?: Integral;
  readonly grid?: GridDescription;
  readonly place?: Place;
}

/** The entities that an integral or a sampling runs over. */
export interface Domain {
  /** "cellBoundaries" has each facet once for each cell beside it; "facets" has each once. */
  readonly kind: "cells" | "boundary" | "interior" | "cellBoundaries" | "facets";
  /** The '+' cell lies in this region; for "interior", the '-' cell does too. */
  readonly cells?: Region;
  readonly facets?: Region;
}

/** How one of a kernel's sides is chosen. */
export interface Side {
  readonly carrier: Carrier;
  readonly cell: "+" | "-";
  /** The chosen cell (for a carrier of facets, its facet) must lie in this region. */
  readonly within?: Region;
  /** If that cell is missing or outside the region, take the other. */
  readonly orOther?: boolean;
  /** Names a value that differs between the two cells: it is an error if both would do. */
  readonly twoValued?: string;
}

/** An integral, or a formula to sample. Its first side is the '+' cell. */
export interface Integral {
  /** Its key in `Model.kernels`. */
  readonly name: string;
  readonly domain: Domain;
  readonly sides: readonly Side[];
  readonly place: Place;
  /** The integrals whose kernels' outputs its own kernel reads. */
  readonly uses?: readonly Integral[];
  /** It solves a local problem, which is singular where the result is not finite. */
  readonly solves?: boolean;
}

export interface Formula extends Integral {
  readonly shape: readonly number[];
  /** A polynomial degree that represents it well. */
  readonly degree: number;
}

/** Interpolates a formula into some of a field's components; `value` has all of them. */
export interface Assignment {
  readonly field: string;
  readonly components: readonly number[];
  readonly region?: Region;
  readonly value: Formula;
}

export type ConditionDescription = { readonly place: Place } & (
  | ({ readonly kind: "value" } & Assignment)
  | {
      /** `rows` gives, for each equation, a factor for each component of `fields`, then the rest. */
      readonly kind: "relation";
      readonly fields: readonly string[];
      readonly region: Region;
      readonly rows: Formula;
    }
  | {
      readonly kind: "periodic";
      readonly field: string;
      readonly from: Region;
      readonly to: Region;
    }
);

/** Some unknowns, and as many equations, named by the fields whose test functions give them. */
export interface UnknownGroup {
  /** A "local" group is eliminated cell by cell. "multiplier" groups come last. */
  readonly kind: "field" | "local" | "multiplier";
  readonly columns: readonly string[];
  readonly rows: readonly string[];
  /** Present in all groups if the Jacobian is symmetric with its rows multiplied by these. */
  readonly sign?: number;
}

export interface SolveOptions {
  readonly tolerance?: Calculation;
  readonly maxIterations?: Calculation;
  readonly criterion?: "residual" | "increment";
  readonly lineSearch?: boolean;
  readonly solver?: SolverName;
}

export interface Problem {
  readonly place: Place;
  readonly groups: readonly UnknownGroup[];
  /** The residual's terms that hold no unknown. */
  readonly load: readonly Integral[];
  /** Its other terms. Absent in a linear problem, where they are the Jacobian times the unknowns. */
  readonly residual?: readonly Integral[];
  readonly jacobian: readonly Integral[];
  /** Computed fields that the residual reads, and that change with the unknowns. */
  readonly followers?: readonly string[];
  readonly conditions: readonly ConditionDescription[];
  readonly options: SolveOptions;
}

/** The eigenproblem `problem.jacobian` = s · `mass`. */
export interface Spectrum {
  readonly problem: Problem;
  readonly mass: readonly Integral[];
  /** The numbers that take the eigenvalues, lowest first. */
  readonly results: readonly string[];
}

export interface OutputItem {
  readonly name: string;
  readonly formula: Formula;
  readonly continuous: boolean;
}

export interface Output {
  readonly path: Text;
  readonly items: readonly OutputItem[];
}

export interface Refinement {
  readonly marking: Formula;
  /** With a share, the fewest cells holding it of the total; without, where `marking` is not 0. */
  readonly share?: Calculation;
  /** How many times each marked cell is bisected; once if absent. */
  readonly bisections?: Calculation;
  /** New vertices on these facets move to the position given. */
  readonly onto: readonly {
    readonly facets: Region;
    readonly position: readonly PointFunction[];
  }[];
}

export interface Model {
  readonly params: readonly ParamDescription[];
  readonly signature: MeshSignature;
  readonly fields: Readonly<Record<string, FieldDescription>>;
  /** The regions that kernels ask about. */
  readonly regions: Readonly<Record<string, Region>>;
  /** For each integral, a kernel for each combination of its sides' shapes. */
  readonly kernels: Readonly<Record<string, readonly Kernel[]>>;
}

/** The field that holds a function of a UFL file or, for a mixed one, the fields. */
export type FunctionFields = string | readonly string[];

export interface ConstantDescription {
  readonly shape: readonly number[];
  /** Its components' names among the `Numbers`. */
  readonly keys: readonly string[];
  readonly fallback?: readonly number[];
  readonly place: Place;
}

/** A number or, with a test function, a vector or, with a trial function too, a matrix. */
export interface FormDescription {
  readonly test?: FunctionFields;
  readonly trial?: FunctionFields;
  readonly constants: readonly string[];
  readonly integrals: readonly Integral[];
  readonly place: Place;
}

/** What a UFL file offers, by the file's own names. */
export interface Library {
  readonly coefficients: Readonly<Record<string, FunctionFields>>;
  readonly constants: Readonly<Record<string, ConstantDescription>>;
  readonly forms: Readonly<Record<string, FormDescription>>;
}

export function calculate(value: Calculation, numbers: Numbers): number {
  return typeof value === "number" ? value : value(numbers);
}

export interface ParamDescription {
  readonly name: string;
  /** Its name among the `Numbers`. */
  readonly key: string;
  readonly fallback: Calculation | string;
  /** If it decided the kernels' structure, the only value that they are right for. */
  readonly fixed?: number | string;
}
