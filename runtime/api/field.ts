/** A form's fields, as a caller's program sees them. */
import type { Discretisation, FieldState } from "../assembly/discretisation.ts";
import { printPoint } from "../assembly/entities/locations.ts";
import type { Model } from "../description.ts";
import { InputError } from "../errors.ts";
import { blockOf, locate, type Mesh, physicalPoint } from "../mesh/index.ts";
import { evaluate, interpolate, type Sampler, type Space } from "../space/index.ts";
import { type Dofs, dofsOfCell, dofsOfSpace } from "./dofs.ts";
import { saveFields } from "./save.ts";

export type { Dofs };

/** `Value` is a number for a scalar field, and otherwise the components, row by row. */
export interface Field<Value = number | number[]> {
  readonly name: string;
  /** `[]` for a scalar, `[2]` for a vector in the plane. */
  readonly shape: readonly number[];
  /** For a field on facets, a mesh whose cells are those facets. */
  readonly mesh: Mesh;
  /** The number of dofs. */
  readonly size: number;
  /** A copy of the coefficients, one for each dof. */
  values(): Float64Array;
  setValues(values: ArrayLike<number>): void;
  /** Sets the field from a function of position, as `set` does. */
  interpolate(valueAt: (point: number[]) => Value): void;
  at(point: readonly number[]): Value;
  /** A cell's dofs, part by part in the order of each element's basis; -1 for one that is absent. */
  cellDofs(cell: number): Int32Array;
  dofs(): Dofs;
  /** Writes a `.vtu` file. */
  save(path: string): void;
}

export type AnyFields = Readonly<Record<string, Field>>;

/** Moments are exact for data of this degree. */
const DATA_DEGREE = 8;

/** Each declared field's key, by its name: the form's own, unless several fields share that. */
export function declaredFields({ fields }: Pick<Model, "fields">): Map<string, string> {
  const declared = Object.entries(fields).filter(([, { role }]) => role === "declared");
  return new Map(
    declared.map(([key, { label }]) => {
      const taken = declared.some(
        ([other, field]) => other !== key && (field.label === label || other === label),
      );
      return [taken ? key : label, key];
    }),
  );
}

export function requireNumbers(values: ArrayLike<number>, count: number, subject: string): void {
  if (values?.length !== count) {
    throw new InputError(`${subject} takes ${count} numbers, but was given ${values?.length}`);
  }
  for (let index = 0; index < count; index++) {
    if (Number.isFinite(values[index])) continue;
    throw new InputError(`${subject} takes finite numbers, but entry ${index} is ${values[index]}`);
  }
}

function samplerOf(
  { mesh, valueSize }: Space,
  valueAt: (point: number[]) => number | number[],
  name: string,
): Sampler {
  return (cells, points, pointCount) => {
    const values = new Float64Array(cells.length * pointCount * valueSize);
    const width = mesh.cellDimension;
    for (const [index, cell] of cells.entries()) {
      for (let point = 0; point < pointCount; point++) {
        const reference = points.subarray(point * width, (point + 1) * width);
        const value = [valueAt([...physicalPoint(mesh, cell, reference)])].flat();
        requireNumbers(value, valueSize, `a value of \`${name}\``);
        values.set(value, (index * pointCount + point) * valueSize);
      }
    }
    return values;
  };
}

/** Follows the run from mesh to mesh. */
export class LiveField implements Field {
  readonly name: string;
  readonly key: string;
  private readonly discretisation: () => Discretisation;

  constructor(name: string, key: string, discretisation: () => Discretisation) {
    this.name = name;
    this.key = key;
    this.discretisation = discretisation;
  }

  get state(): FieldState {
    return this.discretisation().field(this.key);
  }

  get shape(): readonly number[] {
    return this.state.description.shape;
  }

  get mesh(): Mesh {
    return this.state.space.mesh;
  }

  get size(): number {
    return this.state.space.size;
  }

  values(): Float64Array {
    return this.state.values.slice();
  }

  setValues(values: ArrayLike<number>): void {
    const { state } = this;
    requireNumbers(values, state.space.size, `\`${this.name}\``);
    state.values.set(values);
    state.version++;
  }

  interpolate(valueAt: (point: number[]) => number | number[]): void {
    const { space } = this.state;
    const values = this.values();
    const options = { degree: DATA_DEGREE, cells: space.cells };
    interpolate(space, samplerOf(space, valueAt, this.name), values, options);
    this.setValues(values);
  }

  at(point: readonly number[]): number | number[] {
    const { space, values, description } = this.state;
    requireNumbers(point, space.mesh.dimension, "a point of this mesh");
    const found = locate(space.mesh, point, space.cells);
    if (found === undefined) {
      throw new InputError(
        `the point ${printPoint(point)} lies outside where \`${this.name}\` lives; choose one inside`,
      );
    }
    const value = evaluate(space, values, found.cell, found.reference);
    return description.shape.length === 0 ? value[0] : value;
  }

  cellDofs(cell: number): Int32Array {
    const { space } = this.state;
    const { cellCount } = space.mesh;
    if (!Number.isInteger(cell) || cell < 0 || cell >= cellCount) {
      throw new InputError(`there is no cell ${cell}; they run from 0 to ${cellCount - 1}`);
    }
    return dofsOfCell(space, blockOf(space.mesh, cell), cell);
  }

  dofs(): Dofs {
    return dofsOfSpace(this.state.space);
  }

  save(path: string): void {
    saveFields(path, [this]);
  }
}
