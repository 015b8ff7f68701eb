import type { Element, EntityDofs } from "../element/element.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { cornersOf } from "./closure.ts";
import { Geometry, type PointSet } from "./geometry.ts";
import type { Part, Space } from "./space.ts";

/** How many consecutive components of the value a part adds to. */
export function widthOf(mesh: Mesh, part: Part): number {
  const mapped = part.dofMap.elements.some((element) => element && element.mapping !== "identity");
  return mapped || part.direction ? mesh.dimension : 1;
}

/** The bases of those parts of a space that live in a block. */
export function basesAt(space: Space, block: number, at: PointSet): Basis[] {
  const geometry = new Geometry(space.mesh, block, at);
  const tables = new Map<Element, Float64Array>();
  return space.parts.flatMap((part) => {
    const element = part.dofMap.elements[block];
    return element ? [new Basis(part, block, element, geometry, at, tables)] : [];
  });
}

/** One part's functions on the cells of one block, at fixed reference points. */
export class Basis {
  readonly part: Part;
  readonly element: Element;
  readonly geometry: Geometry;
  readonly width: number;
  /** Physical values are the reference ones. */
  readonly plain: boolean;
  private readonly at: PointSet;
  private readonly tables: Map<Element, Float64Array>;
  private values: Float64Array | undefined;
  private readonly cellDofs: Int32Array;
  private readonly flips: Int32Array | undefined;
  private readonly firstCell: number;
  private readonly matrix = new Float64Array(9);

  constructor(
    part: Part,
    block: number,
    element: Element,
    geometry: Geometry,
    at: PointSet,
    tables: Map<Element, Float64Array>,
  ) {
    this.part = part;
    this.element = element;
    this.geometry = geometry;
    this.width = widthOf(geometry.mesh, part);
    this.plain = element.mapping === "identity" && !part.direction;
    this.at = at;
    this.tables = tables;
    this.cellDofs = part.dofMap.cellDofs[block];
    this.flips = part.dofMap.flips[block];
    this.firstCell = geometry.block.first;
  }

  /** The index of a local function among the space's coefficients, or -1 if it is absent. */
  dof(cell: number, local: number): number {
    const dof = this.cellDofs[(cell - this.firstCell) * this.element.size + local];
    return dof < 0 ? -1 : this.part.offset + dof;
  }

  /** The local function is this multiple of the global one. */
  sign(cell: number, local: number): number {
    if (this.flips === undefined) return 1;
    return 1 - 2 * this.flips[(cell - this.firstCell) * this.element.size + local];
  }

  /** Adds `factor` times a global function of the entity `own` to the value at `out[start]`. */
  addFunction(
    cell: number,
    point: number,
    own: EntityDofs,
    local: number,
    factor: number,
    out: Float64Array,
    start: number,
  ): void {
    const { size, valueSize } = this.element;
    const values = this.values ?? this.tabulate();
    const from = (point * size + local) * valueSize;
    const to = start + this.part.component;
    const scale = factor * this.sign(cell, local);
    if (this.plain) {
      out[to] += scale * values[from];
      return;
    }
    const matrix = this.pushForward(cell, point, own);
    for (let axis = 0; axis < this.width; axis++) {
      for (let k = 0; k < valueSize; k++) {
        out[to + axis] += scale * matrix[3 * axis + k] * values[from + k];
      }
    }
  }

  /** Adds `factor` times the share of one entity in a finite element function to `out[start]`. */
  addEntity(
    cell: number,
    point: number,
    own: EntityDofs,
    coefficients: ArrayLike<number>,
    factor: number,
    out: Float64Array,
    start: number,
  ): void {
    for (let local = own.first; local < own.first + own.count; local++) {
      const dof = this.dof(cell, local);
      if (dof < 0 || coefficients[dof] === 0) continue;
      this.addFunction(cell, point, own, local, factor * coefficients[dof], out, start);
    }
  }

  /** The map from reference to physical values, as `[physical][reference]` with rows of three. */
  pushForward(cell: number, point: number, own: EntityDofs): Float64Array {
    const { matrix, geometry } = this;
    if (this.element.mapping === "identity") return this.fillDirection(cell, own);
    geometry.moveTo(cell, point);
    const source = this.element.mapping === "covariant" ? geometry.cofactors : geometry.jacobian;
    const scale = 1 / geometry.determinant;
    for (let at = 0; at < 9; at++) matrix[at] = scale * source[at];
    return matrix;
  }

  /** The transposed left inverse of `pushForward`, in the same layout and the same storage. */
  pullBack(cell: number, point: number, own: EntityDofs): Float64Array {
    const { matrix, geometry } = this;
    if (this.element.mapping === "identity") {
      this.fillDirection(cell, own);
      const square = matrix[0] ** 2 + matrix[3] ** 2 + matrix[6] ** 2;
      for (let at = 0; at < 9; at += 3) matrix[at] /= square;
      return matrix;
    }
    geometry.moveTo(cell, point);
    return this.element.mapping === "covariant" ? geometry.jacobian : geometry.cofactors;
  }

  /** Puts the vector of `PartLayout.direction` into the first column. */
  private fillDirection(cell: number, own: EntityDofs): Float64Array {
    const { matrix } = this;
    if (!this.part.direction) return matrix.fill(0).fill(1, 0, 1);
    const { mesh, block } = this.geometry;
    const { coordinates, dimension } = mesh;
    const corners = cornersOf(block.shape, own);
    const start = (cell - block.first) * (mesh.cellDimension + 1);
    const origin = block.vertices[start + corners[0]] * dimension;
    for (let k = 1; k < corners.length; k++) {
      const tip = block.vertices[start + corners[k]] * dimension;
      for (let axis = 0; axis < dimension; axis++) {
        matrix[3 * axis + k - 1] = coordinates[tip + axis] - coordinates[origin + axis];
      }
    }
    if (this.part.direction === "tangential") return matrix;
    // Turning clockwise in the plane is the cross product with the third axis.
    if (dimension === 2) matrix[7] = 1;
    const x = matrix[3] * matrix[7] - matrix[6] * matrix[4];
    const y = matrix[6] * matrix[1] - matrix[0] * matrix[7];
    const z = matrix[0] * matrix[4] - matrix[3] * matrix[1];
    const length = Math.sqrt(x * x + y * y + z * z);
    matrix[0] = x / length;
    matrix[3] = y / length;
    matrix[6] = z / length;
    return matrix;
  }

  private tabulate(): Float64Array {
    const orders = new Array<number>(this.geometry.mesh.cellDimension).fill(0);
    this.values =
      this.tables.get(this.element) ??
      this.element.tabulate(this.at.points, this.at.pointCount, orders);
    this.tables.set(this.element, this.values);
    return this.values;
  }
}
