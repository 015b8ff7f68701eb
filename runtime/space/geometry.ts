import { referenceCell } from "../element/cell.ts";
import { createElement } from "../element/index.ts";
import { isAffine } from "../mesh/geometry/map.ts";
import type { CellBlock, Mesh } from "../mesh/mesh.ts";

/** Points of a reference cell. */
export interface PointSet {
  readonly pointCount: number;
  /** `[point][axis]` */
  readonly points: Float64Array;
}

/**
 * The maps of one block's cells, at fixed reference points. `moveTo` fills the public fields.
 * Matrices are 3×3 and row-major; axes that the cell lacks are completed by orthonormal vectors, so
 * one formula serves every dimension, and meshes of facets too.
 */
export class Geometry {
  readonly mesh: Mesh;
  readonly block: CellBlock;
  /** J = dx/dX */
  readonly jacobian = new Float64Array(9);
  /** det J · J⁻ᵀ */
  readonly cofactors = new Float64Array(9);
  determinant = 1;
  private readonly at: PointSet;
  private readonly affine: boolean;
  private readonly nodeCount: number;
  /** The geometry's basis, `[point][node]`, and its derivative along each axis. */
  private values: Float64Array | undefined;
  private derivatives: Float64Array[] | undefined;
  private cell = -1;
  private point = -1;

  constructor(mesh: Mesh, block: number, at: PointSet) {
    this.mesh = mesh;
    this.block = mesh.blocks[block];
    this.at = at;
    this.affine = isAffine(mesh, this.block);
    this.nodeCount = this.block.nodes.length / this.block.count;
  }

  /** One coordinate of a point of a cell. */
  coordinate(cell: number, point: number, axis: number): number {
    this.values ??= this.tabulate(-1);
    return this.origin(cell, axis) + this.combine(this.values, cell, point, axis);
  }

  position(cell: number, point: number): number[] {
    return Array.from({ length: this.mesh.dimension }, (_, axis) =>
      this.coordinate(cell, point, axis),
    );
  }

  moveTo(cell: number, point: number): void {
    if (cell === this.cell && (this.affine || point === this.point)) return;
    this.cell = cell;
    this.point = point;
    const { dimension, cellDimension } = this.mesh;
    const { jacobian, cofactors } = this;
    for (let along = 0; along < cellDimension; along++) {
      for (let axis = 0; axis < dimension; axis++) {
        jacobian[3 * axis + along] = this.derivative(cell, point, axis, along);
      }
    }
    for (let axis = dimension; axis < 3; axis++) jacobian[4 * axis] = 1;
    fillCofactors(jacobian, cofactors);
    if (cellDimension < dimension) this.completeWithNormal();
    this.determinant =
      jacobian[0] * cofactors[0] + jacobian[1] * cofactors[1] + jacobian[2] * cofactors[2];
  }

  /** The outward normal of a local facet, as long as the ratio of physical to reference area. */
  scaledNormal(facet: number): number[] {
    const normal = referenceCell(this.block.shape).normals[facet];
    const sign = Math.sign(this.determinant);
    return normal.map((_, axis) =>
      normal.reduce((sum, entry, k) => sum + sign * this.cofactors[3 * axis + k] * entry, 0),
    );
  }

  /** The cofactors of the missing column do not depend on it, and are normal to the cell. */
  private completeWithNormal(): void {
    const { jacobian, cofactors } = this;
    const along = this.mesh.cellDimension;
    const length = Math.hypot(cofactors[along], cofactors[3 + along], cofactors[6 + along]);
    for (let at = along; at < 9; at += 3) jacobian[at] = cofactors[at] / length;
    fillCofactors(jacobian, cofactors);
  }

  private derivative(cell: number, point: number, axis: number, along: number): number {
    const { coordinates, dimension, cellDimension } = this.mesh;
    if (this.affine) {
      const { nodes, first } = this.block;
      const node = nodes[(cell - first) * this.nodeCount + along + 1];
      return coordinates[node * dimension + axis] - this.origin(cell, axis);
    }
    this.derivatives ??= Array.from({ length: cellDimension }, (_, k) => this.tabulate(k));
    return this.combine(this.derivatives[along], cell, point, axis);
  }

  /** One coordinate of the first corner of a cell. */
  origin(cell: number, axis: number): number {
    const node = this.block.nodes[(cell - this.block.first) * this.nodeCount];
    return this.mesh.coordinates[node * this.mesh.dimension + axis];
  }

  /** Differences from the first node keep the digits of a small cell far from the origin. */
  private combine(table: Float64Array, cell: number, point: number, axis: number): number {
    const { coordinates, dimension } = this.mesh;
    const { nodeCount } = this;
    const { nodes, first } = this.block;
    const origin = this.origin(cell, axis);
    let sum = 0;
    for (let k = 1; k < nodeCount; k++) {
      const node = nodes[(cell - first) * nodeCount + k];
      sum += table[point * nodeCount + k] * (coordinates[node * dimension + axis] - origin);
    }
    return sum;
  }

  private tabulate(along: number): Float64Array {
    const { geometryDegree, cellDimension } = this.mesh;
    const element = createElement({ family: "P", degree: geometryDegree }, this.block.shape);
    const orders = Array.from({ length: cellDimension }, (_, axis) => (axis === along ? 1 : 0));
    return element.tabulate(this.at.points, this.at.pointCount, orders);
  }
}

function fillCofactors(m: Float64Array, cofactors: Float64Array): void {
  cofactors[0] = m[4] * m[8] - m[5] * m[7];
  cofactors[1] = m[5] * m[6] - m[3] * m[8];
  cofactors[2] = m[3] * m[7] - m[4] * m[6];
  cofactors[3] = m[2] * m[7] - m[1] * m[8];
  cofactors[4] = m[0] * m[8] - m[2] * m[6];
  cofactors[5] = m[1] * m[6] - m[0] * m[7];
  cofactors[6] = m[1] * m[5] - m[2] * m[4];
  cofactors[7] = m[2] * m[3] - m[0] * m[5];
  cofactors[8] = m[0] * m[4] - m[1] * m[3];
}
