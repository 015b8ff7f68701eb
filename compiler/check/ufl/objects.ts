/** The things in a UFL file that are not formulas: cells, meshes, elements, spaces and modules. */
import { type CellShape, referenceCell } from "../../../runtime/element/index.ts";
import { InputError } from "../../../runtime/errors.ts";
import { didYouMean } from "../../../runtime/suggest.ts";
import { sizeOf } from "../../symbolic/tensor.ts";
import { mismatch } from "../values/convert.ts";
import type { SpaceValue, Value } from "../values/value.ts";

export class Cell {
  readonly shape: CellShape;
  readonly dimension: number;
  readonly simplex: boolean;

  constructor(shape: CellShape) {
    this.shape = shape;
    this.dimension = referenceCell(shape).dimension;
    this.simplex = referenceCell(shape).simplex;
  }
}

export const CELLS: ReadonlyMap<string, Cell> = new Map(
  (["interval", "triangle", "tetrahedron", "quadrilateral", "hexahedron"] as const).map((shape) => [
    shape,
    new Cell(shape),
  ]),
);

/** UFL's `Mesh`: a kind of cell, with no vertices. */
export class Domain {
  readonly cell: Cell;
  readonly geometryDegree: number;
  /** The file made no mesh, and named only the cell. */
  readonly implied: boolean;

  constructor(cell: Cell, geometryDegree = 1, implied = false) {
    this.cell = cell;
    this.geometryDegree = geometryDegree;
    this.implied = implied;
  }
}

export interface SimpleTraits {
  readonly family: string;
  readonly degree: number;
  /** The space of the one field that stands for the element. */
  readonly space: SpaceValue;
  /** For a symmetric tensor: its shape, and the field's component for each of its entries. */
  readonly symmetry?: { readonly shape: readonly number[]; readonly entries: readonly number[] };
}

export class SimpleElement {
  readonly cell: Cell;
  readonly traits: SimpleTraits;

  constructor(cell: Cell, traits: SimpleTraits) {
    this.cell = cell;
    this.traits = traits;
  }

  get shape(): readonly number[] {
    return (this.traits.symmetry ?? this.traits.space).shape;
  }

  get degree(): number {
    return this.traits.degree;
  }

  get leaves(): readonly SimpleElement[] {
    return [this];
  }
}

/** Its value is one vector, of all its members' components. */
export class MixedElement {
  readonly cell: Cell;
  readonly members: readonly Element[];
  readonly shape: readonly number[];
  readonly leaves: readonly SimpleElement[];

  constructor(members: readonly Element[]) {
    if (members.length === 0) throw new InputError("a mixed element needs at least one element");
    this.cell = commonCell(members);
    this.members = members;
    this.shape = [members.reduce((size, member) => size + sizeOf(member.shape), 0)];
    if (this.shape[0] > MOST_COMPONENTS) throw tooManyComponents();
    this.leaves = members.flatMap((member) => member.leaves);
  }

  get degree(): number {
    return Math.max(...this.members.map((member) => member.degree));
  }
}

export type Element = SimpleElement | MixedElement;

export const MOST_COMPONENTS = 1000;

export function tooManyComponents(): InputError {
  return new InputError(`an element has at most ${MOST_COMPONENTS} components`);
}

export function commonCell(elements: readonly Element[]): Cell {
  const [{ cell }] = elements;
  const other = elements.find((element) => element.cell !== cell);
  if (other === undefined) return cell;
  throw new InputError(`these elements are on a ${cell.shape} and a ${other.cell.shape}; use one`);
}

export class FunctionSpace {
  readonly domain: Domain;
  readonly element: Element;

  constructor(domain: Domain, element: Element) {
    if (domain.cell !== element.cell) {
      throw new InputError(
        `the mesh has ${domain.cell.shape} cells, but the element is on a ${element.cell.shape}`,
      );
    }
    this.domain = domain;
    this.element = element;
  }
}

/** A Python module, or an enumeration. */
export class Module {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

type Thing = Cell | Domain | Element | FunctionSpace | Module;

function describeThing(thing: Thing): string {
  if (thing instanceof Cell) return `the cell \`${thing.shape}\``;
  if (thing instanceof Module) return `the module \`${thing.name}\``;
  if (thing instanceof Domain) return "a mesh";
  return thing instanceof FunctionSpace ? "a function space" : "an element";
}

export function wrap(content: Thing): Value {
  return { kind: "object", what: describeThing(content), content };
}

export function contentOf(value: Value | undefined): object | undefined {
  return value?.kind === "object" ? value.content : undefined;
}

export function asElement(value: Value): Element | undefined {
  const content = contentOf(value);
  return content instanceof SimpleElement || content instanceof MixedElement ? content : undefined;
}

export function toElement(value: Value): Element {
  const element = asElement(value);
  if (element !== undefined) return element;
  throw mismatch("an element", value);
}

export function unsupported(what: string, remedy?: string): InputError {
  return new InputError(`${what} not supported${remedy === undefined ? "" : `; ${remedy}`}`);
}

export function manifoldError(cell: Cell, dimension: number): InputError {
  return unsupported(`manifolds, such as this mesh of ${cell.shape} cells in ${dimension}D, are`);
}

export function toCell(value: Value): Cell {
  const content = contentOf(value);
  if (content instanceof Cell) return content;
  if (value.kind !== "text") throw mismatch("a cell such as `triangle`", value);
  const cell = CELLS.get(value.value);
  if (cell !== undefined) return cell;
  const hint = didYouMean(value.value, CELLS.keys()) || `; use ${[...CELLS.keys()].join(", ")}`;
  throw new InputError(`the cell ${JSON.stringify(value.value)} is not supported${hint}`);
}
