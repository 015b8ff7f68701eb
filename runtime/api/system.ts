/** The equations of one `solve`, for a solver of the caller's own. */
import type { Problem } from "../description.ts";
import { InputError, type Place } from "../errors.ts";
import { restrict, type SparseMatrix } from "../linalg/index.ts";
import { numberedPositions, withValues } from "../linalg/sparse.ts";
import { addTies } from "../linalg/system/constraints.ts";
import { freePart } from "../linalg/system/free-part.ts";
import type { Mesh } from "../mesh/index.ts";
import type { System as Equations } from "../solve/system.ts";
import type { Workspace } from "../solve/workspace.ts";
import { type AnyFields, type Field, type LiveField, requireNumbers } from "./field.ts";

/**
 * F(x) = 0, where x holds the unknowns that the essential conditions leave free. Each method that
 * takes x stores it in the fields; without x, it takes their present values.
 */
export interface System<Fields = AnyFields> {
  /** Of the `solve` statement. */
  readonly place: Place;
  readonly mesh: Mesh;
  readonly fields: Fields;
  /** The length of x. */
  readonly size: number;
  readonly linear: boolean;
  /** A copy of x as the fields have it now. */
  values(): Float64Array;
  /** Stores x in the fields, and gives their other coefficients what the conditions ask. */
  setValues(x: ArrayLike<number>): void;
  residual(x?: ArrayLike<number>): Float64Array;
  jacobian(x?: ArrayLike<number>): SparseMatrix;
  /** For each of the field's dofs its index in x, or -1 if a condition decides it. */
  indicesOf(field: Field): Int32Array;
  /** Solves as the form would have. */
  solve(): Promise<void>;
}

interface Owner {
  readonly workspace: Workspace;
  readonly fields: Readonly<Record<string, LiveField>>;
  wake(): void;
}

export class OpenSystem implements System {
  readonly place: Place;
  readonly mesh: Mesh;
  readonly fields: Readonly<Record<string, LiveField>>;
  readonly linear: boolean;
  jacobianCount = 0;
  private readonly owner: Owner;
  private readonly problem: Problem;
  private readonly solveAsWritten: () => Promise<void>;

  constructor(owner: Owner, problem: Problem, solveAsWritten: () => Promise<void>) {
    this.place = problem.place;
    this.mesh = owner.workspace.discretisation.mesh;
    this.fields = owner.fields;
    this.linear = problem.residual === undefined;
    this.owner = owner;
    this.problem = problem;
    this.solveAsWritten = solveAsWritten;
  }

  get size(): number {
    return this.equations().constraints().freeCount;
  }

  /** What the form knows as `unknowns`. */
  get dofCount(): number {
    const own = this.equations().layout.stretches.filter(({ kind }) => kind === "field");
    return own.reduce((count, { first, end }) => count + end - first, 0);
  }

  values(): Float64Array {
    const equations = this.equations();
    return freeEntries(equations, equations.values());
  }

  setValues(x: ArrayLike<number>): void {
    const equations = this.equations();
    const constraints = equations.constraints();
    const { freeIndex, freeCount, shift } = constraints;
    requireNumbers(x, freeCount, "this system");
    const values = shift.slice();
    for (let unknown = 0; unknown < values.length; unknown++) {
      if (freeIndex[unknown] >= 0) values[unknown] = x[freeIndex[unknown]];
    }
    addTies(constraints, values, values);
    equations.store(values);
  }

  residual(x: ArrayLike<number> = this.values()): Float64Array {
    this.setValues(x);
    const equations = this.equations();
    const residual = equations.residual();
    const fault = equations.residualFault();
    if (fault !== undefined) throw fault;
    return freeEntries(equations, restrict(equations.constraints(), residual));
  }

  jacobian(x: ArrayLike<number> = this.values()): SparseMatrix {
    this.setValues(x);
    const equations = this.equations();
    const whole = equations.jacobian();
    const { pattern, fill } = freePart(whole, equations.constraints());
    const values = new Float64Array(pattern.columns.length);
    fill(whole.values, values);
    this.jacobianCount++;
    // The caller may change any of the arrays.
    const copies = { rowStarts: pattern.rowStarts.slice(), columns: pattern.columns.slice() };
    return withValues({ ...pattern, ...copies }, values);
  }

  indicesOf(field: Field): Int32Array {
    const equations = this.equations();
    const own = Object.values(this.fields).find((one) => one === field);
    const start = own && equations.layout.columns.starts.get(own.key);
    if (start === undefined) {
      throw new InputError(
        `\`${field?.name}\` is not solved for here; pass one of the unknowns in \`system.fields\``,
      );
    }
    return equations.constraints().freeIndex.slice(start, start + field.size);
  }

  async solve(): Promise<void> {
    this.equations();
    await this.solveAsWritten().finally(() => this.owner.wake());
  }

  /** Asked for each time, since the caller may have changed a field that they depend on. */
  private equations(): Equations {
    const { workspace } = this.owner;
    this.owner.wake();
    if (workspace.discretisation.mesh === this.mesh) return workspace.system(this.problem);
    throw new InputError("this system belongs to an earlier mesh; use that of the latest `solve`");
  }
}

function freeEntries(equations: Equations, vector: Float64Array): Float64Array {
  const positions = numberedPositions(equations.constraints().freeIndex);
  const entries = new Float64Array(positions.length);
  for (let index = 0; index < entries.length; index++) entries[index] = vector[positions[index]];
  return entries;
}
