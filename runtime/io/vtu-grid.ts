import { type CellShape, lattice } from "../element/index.ts";
import type { Mask, Mesh } from "../mesh/mesh.ts";
import { numberDofs } from "../space/dof-map.ts";
import { Geometry, type PointSet } from "../space/geometry.ts";
import { vtkCellType, vtkNodes } from "./vtk-node-order.ts";

/** One reference point of some cells of a block, and the row of the output that each one fills. */
export interface Stencil extends PointSet {
  readonly block: number;
  readonly cells: Int32Array;
  readonly rows: Int32Array;
}

/** A mesh as VTK lists it. Between them, each list of stencils reaches every row once. */
export interface Grid {
  readonly pointCount: number;
  /** `[point][3]` */
  readonly positions: Float64Array;
  readonly connectivity: Int32Array;
  readonly offsets: Int32Array;
  readonly types: Uint8Array;
  readonly pointStencils: readonly Stencil[];
  readonly cellStencils: readonly Stencil[];
}

/** The points are the dofs of `P(degree)`, broken unless `continuous`. */
export function buildGrid(mesh: Mesh, degree: number, continuous: boolean, cells?: Mask): Grid {
  const element = { family: "P", degree } as const;
  const dofMap = numberDofs(mesh, { element, component: 0, broken: !continuous, cells });
  const reached = new Uint8Array(dofMap.size);
  const pointStencils: Stencil[] = [];
  const cellStencils: Stencil[] = [];
  let cellCount = 0;
  let length = 0;
  mesh.blocks.forEach(({ shape, first, count }, block) => {
    const all = new Int32Array(count).map((_, index) => first + index);
    const chosen = cells ? all.filter((cell) => cells[cell] === 1) : all;
    if (chosen.length === 0) return;
    const rows = chosen.map((_, index) => cellCount + index);
    const centres = { ...lattice(shape, 0), block, cells: chosen, rows };
    cellStencils.push(centres);
    pointStencils.push(...nodeStencils(mesh, centres, degree, dofMap.cellDofs[block], reached));
    cellCount += chosen.length;
    length += (chosen.length * dofMap.cellDofs[block].length) / count;
  });
  const grid: Grid = {
    pointCount: dofMap.size,
    positions: positionsOf(mesh, pointStencils, dofMap.size),
    connectivity: new Int32Array(length),
    offsets: new Int32Array(cellCount),
    types: new Uint8Array(cellCount),
    pointStencils,
    cellStencils,
  };
  for (const centres of cellStencils) {
    listCells(mesh, centres, degree, dofMap.cellDofs[centres.block], grid);
  }
  return grid;
}

/** For each local node, the cells that are the first to reach their point there. */
function nodeStencils(
  mesh: Mesh,
  { block, cells }: Stencil,
  degree: number,
  cellDofs: Int32Array,
  reached: Uint8Array,
): Stencil[] {
  const { shape, first } = mesh.blocks[block];
  const { points, pointCount } = lattice(shape, degree);
  const owners = new Int32Array(cells.length);
  const rows = new Int32Array(cells.length);
  return Array.from({ length: pointCount }, (_, node) => {
    let count = 0;
    for (let index = 0; index < cells.length; index++) {
      const row = cellDofs[(cells[index] - first) * pointCount + node];
      if (reached[row] === 1) continue;
      reached[row] = 1;
      owners[count] = cells[index];
      rows[count++] = row;
    }
    return {
      points: points.slice(node * mesh.cellDimension, (node + 1) * mesh.cellDimension),
      pointCount: 1,
      block,
      cells: owners.slice(0, count),
      rows: rows.slice(0, count),
    };
  });
}

function positionsOf(mesh: Mesh, stencils: readonly Stencil[], pointCount: number): Float64Array {
  const positions = new Float64Array(3 * pointCount);
  for (const stencil of stencils) {
    const geometry = new Geometry(mesh, stencil.block, stencil);
    const { cells, rows } = stencil;
    for (let index = 0; index < cells.length; index++) {
      for (let axis = 0; axis < mesh.dimension; axis++) {
        positions[3 * rows[index] + axis] = geometry.coordinate(cells[index], 0, axis);
      }
    }
  }
  return positions;
}

function listCells(
  mesh: Mesh,
  centres: Stencil,
  degree: number,
  cellDofs: Int32Array,
  { connectivity, offsets, types }: Grid,
): void {
  const { shape, first } = mesh.blocks[centres.block];
  const geometry = new Geometry(mesh, centres.block, centres);
  const [straight, mirrored] = localOrders(shape, degree);
  const type = vtkCellType(shape, degree);
  const { cells, rows } = centres;
  let end = rows[0] === 0 ? 0 : offsets[rows[0] - 1];
  for (let index = 0; index < cells.length; index++) {
    geometry.moveTo(cells[index], 0);
    const order = geometry.determinant < 0 ? mirrored : straight;
    const start = (cells[index] - first) * order.length;
    for (let k = 0; k < order.length; k++) connectivity[end++] = cellDofs[start + order[k]];
    offsets[rows[index]] = end;
    types[rows[index]] = type;
  }
}

/** Our local node for each of VTK's: in the cell as it is, and in its mirror image. */
function localOrders(shape: CellShape, degree: number): number[][] {
  const { points, pointCount } = lattice(shape, degree);
  const dimension = points.length / pointCount;
  const key = (node: readonly number[]): string => node.map(Math.round).join();
  const locals = new Map<string, number>();
  for (let local = 0; local < pointCount; local++) {
    const point = [...points.subarray(local * dimension, (local + 1) * dimension)];
    locals.set(key(point.map((value) => value * degree)), local);
  }
  const nodes = vtkNodes(shape, degree);
  const images = nodes.map((node) =>
    dimension < 2 ? node.map((value) => degree - value) : [node[1], node[0], ...node.slice(2)],
  );
  return [nodes, images].map((list) => list.map((node) => locals.get(key(node)) ?? -1));
}
