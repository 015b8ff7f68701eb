/** The forms of a UFL file on a caller's mesh. */
import { centreOf } from "../assembly/entities/locations.ts";
import { MatrixAssembler } from "../assembly/matrix/index.ts";
import { offsetsOf, VectorAssembler } from "../assembly/vector.ts";
import type {
  FormDescription,
  FunctionFields,
  Library,
  Model,
  Region,
  RegionKind,
} from "../description.ts";
import { InputError, placed } from "../errors.ts";
import type { SparseMatrix } from "../linalg/index.ts";
import { facetMesh, type Mesh, type NamedRegion } from "../mesh/index.ts";
import { Simulation } from "../solve/simulation.ts";
import { didYouMean } from "../suggest.ts";
import { type Field, LiveField, requireNumbers } from "./field.ts";
import { checkedOptions, type RunOptions, showPlace } from "./run.ts";

/** The number of the subdomain that holds the cell or facet with this centre, if any does. */
type Tagger = (centre: number[]) => number | undefined;

export interface MeshOptions extends Pick<RunOptions, "backend" | "threads" | "onWarning"> {
  /** For `dx(1)`. They take the place of the mesh's own numbered groups of cells. */
  readonly cellTags?: Tagger;
  /** Likewise for `ds(1)` and `dS(1)`. */
  readonly facetTags?: Tagger;
}

/** A function in a mixed space. Its coefficients are those of its fields, one after another. */
export interface MixedField<Fields = readonly Field[]> {
  readonly fields: Fields;
  readonly size: number;
  values(): Float64Array;
  setValues(values: ArrayLike<number>): void;
}

export type ConstantValues = Readonly<Record<string, number | readonly number[] | undefined>>;

export interface AnyForm {
  readonly test?: Field | MixedField;
  readonly trial?: Field | MixedField;
  assemble(constants?: ConstantValues): number | Float64Array | SparseMatrix;
}

export interface FormsOnMesh<
  Forms = Readonly<Record<string, AnyForm>>,
  Coefficients = Readonly<Record<string, Field | MixedField>>,
> {
  readonly forms: Forms;
  readonly coefficients: Coefficients;
}

export interface LibraryForm {
  readonly model: Model;
  readonly library: Library;
}

function namedIn(region: Region | undefined, of: RegionKind): string[] {
  if (region?.kind === "named") return region.of === of ? [region.name] : [];
  return region && "operands" in region ? region.operands.flatMap((one) => namedIn(one, of)) : [];
}

function taggedRegions(
  mesh: Mesh,
  { forms }: Library,
  of: RegionKind,
  tagOf: Tagger,
): NamedRegion[] {
  const domains = Object.values(forms).flatMap(({ integrals }) =>
    integrals.map(({ domain }) => domain),
  );
  const wanted = domains.flatMap((domain) => namedIn(domain[of], of)).filter(isNumeral);
  const members = new Map(wanted.map((name): [string, number[]] => [name, []]));
  const entities = of === "cells" ? mesh : facetMesh(mesh);
  for (let entity = 0; entity < entities.cellCount; entity++) {
    const tag = tagOf([...centreOf(entities, entity)]);
    if (tag !== undefined && !Number.isInteger(tag)) {
      throw new InputError(`a tag of ${of} is a whole number or undefined, not ${tag}`);
    }
    members.get(String(tag))?.push(entity);
  }
  return [...members].map(([name, list]) => ({
    names: [name],
    of,
    members: Int32Array.from(list),
  }));
}

function isNumeral(name: string): boolean {
  return /^-?\d+$/.test(name);
}

function tagged(mesh: Mesh, library: Library, options: MeshOptions): Mesh {
  let { regions } = mesh;
  for (const [of, tagOf] of [
    ["cells", options.cellTags],
    ["facets", options.facetTags],
  ] as const) {
    if (tagOf === undefined) continue;
    const kept = regions.map((region) =>
      region.of === of
        ? { ...region, names: region.names.filter((name) => !isNumeral(name)) }
        : region,
    );
    regions = [...kept, ...taggedRegions(mesh, library, of, tagOf)];
  }
  return regions === mesh.regions ? mesh : { ...mesh, regions };
}

function mixedField(fields: readonly Field[]): MixedField {
  const sizeOf = (some: readonly Field[]): number =>
    some.reduce((total, { size }) => total + size, 0);
  const startOf = (index: number): number => sizeOf(fields.slice(0, index));
  return {
    fields,
    get size() {
      return sizeOf(fields);
    },
    values() {
      const all = new Float64Array(sizeOf(fields));
      for (const [index, field] of fields.entries()) all.set(field.values(), startOf(index));
      return all;
    },
    setValues(values) {
      requireNumbers(values, sizeOf(fields), "this mixed field");
      const all = Float64Array.from(values);
      for (const [index, field] of fields.entries()) {
        field.setValues(all.subarray(startOf(index), startOf(index + 1)));
      }
    },
  };
}

class Assembly {
  private readonly simulation: Simulation;
  private readonly form: LibraryForm;
  private readonly assemblers = new Map<FormDescription, MatrixAssembler | VectorAssembler>();
  private resting: ReturnType<typeof setTimeout> | undefined;

  constructor(form: LibraryForm, mesh: Mesh, options: MeshOptions) {
    const checked = checkedOptions(form, { ...options, mesh });
    this.form = form;
    this.simulation = new Simulation(
      form.model,
      {},
      { ...checked, mesh: tagged(mesh, form.library, options) },
    );
    // The mesh among the options takes the place of this one.
    this.simulation.useMesh({ kind: "explicit", vertices: [], cells: [] });
  }

  functionOf(keys: FunctionFields): Field | MixedField {
    const fieldOf = (key: string): Field =>
      new LiveField(
        this.form.model.fields[key].label,
        key,
        () => this.simulation.workspace.discretisation,
      );
    return typeof keys === "string" ? fieldOf(keys) : mixedField(keys.map(fieldOf));
  }

  formOf(description: FormDescription): AnyForm {
    const { test, trial, place } = description;
    return {
      ...(test !== undefined && { test: this.functionOf(test) }),
      ...(trial !== undefined && { trial: this.functionOf(trial) }),
      assemble: (constants = {}) => {
        try {
          this.setConstants(description, constants);
          return this.assemble(description);
        } catch (error) {
          throw showPlace(placed(error, place));
        } finally {
          this.restSoon();
        }
      },
    };
  }

  private setConstants({ constants: needed }: FormDescription, given: ConstantValues): void {
    const { constants } = this.form.library;
    const stray = Object.keys(given).find((name) => !Object.hasOwn(constants, name));
    if (stray !== undefined) {
      throw new InputError(
        `there is no constant \`${stray}\`${didYouMean(stray, Object.keys(constants))}`,
      );
    }
    for (const name of needed) {
      const { keys, fallback } = constants[name];
      const value = (Object.hasOwn(given, name) ? given[name] : undefined) ?? fallback;
      if (value === undefined) {
        throw new InputError(`this form reads \`${name}\`; call \`assemble({ ${name}: … })\``);
      }
      const values = typeof value === "number" ? [value] : value;
      requireNumbers(values, keys.length, `the constant \`${name}\``);
      for (const [index, key] of keys.entries()) this.simulation.numbers[key] = values[index];
    }
  }

  private assemble(description: FormDescription): number | Float64Array | SparseMatrix {
    if (description.test === undefined) return this.simulation.integrate(description.integrals);
    const assembler = this.assemblers.get(description) ?? this.newAssembler(description);
    this.assemblers.set(description, assembler);
    const result = assembler.assemble();
    const copy =
      result instanceof Float64Array
        ? result.slice()
        : {
            ...result,
            rowStarts: result.rowStarts.slice(),
            columns: result.columns.slice(),
            values: result.values.slice(),
          };
    const fault = assembler.fault();
    if (fault !== undefined) throw fault;
    return copy;
  }

  private newAssembler({
    test = [],
    trial,
    integrals,
  }: FormDescription): MatrixAssembler | VectorAssembler {
    const { discretisation } = this.simulation.workspace;
    const rows = offsetsOf(discretisation, [test].flat());
    if (trial === undefined) return new VectorAssembler(discretisation, integrals, rows);
    const columns = offsetsOf(discretisation, [trial].flat());
    return new MatrixAssembler(discretisation, integrals, { rows, columns });
  }

  /** Workers would keep the memory alive for good, so they stop once the caller yields. */
  private restSoon(): void {
    this.resting ??= setTimeout(() => {
      this.resting = undefined;
      this.simulation.rest();
    }, 0);
  }
}

/** The module declares which forms and coefficients the library has. */
export function onMesh<Forms, Coefficients>(
  form: LibraryForm,
  mesh: Mesh,
  options: MeshOptions | undefined,
): FormsOnMesh<Forms, Coefficients>;
export function onMesh(form: LibraryForm, mesh: Mesh, options: MeshOptions = {}): FormsOnMesh {
  if (!Array.isArray(mesh?.blocks)) {
    throw new InputError("`onMesh` needs a mesh, such as `unitSquare(16)` or `readMesh(path)`");
  }
  const assembly = new Assembly(form, mesh, options);
  const { forms, coefficients } = form.library;
  return {
    forms: Object.fromEntries(
      Object.entries(forms).map(([name, one]) => [name, assembly.formOf(one)]),
    ),
    coefficients: Object.fromEntries(
      Object.entries(coefficients).map(([name, keys]) => [name, assembly.functionOf(keys)]),
    ),
  };
}
