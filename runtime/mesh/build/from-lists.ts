import type { CellShape } from "../../element/cell.ts";
import { InputError } from "../../errors.ts";
import { cornerCount, pointText } from "../blocks.ts";
import { checkCellCount } from "../limits.ts";
import type { Mesh } from "../mesh.ts";
import { createCompactMesh } from "./create.ts";
import { findMismatch, findSeam } from "./seams.ts";
import { findDefect } from "./validate.ts";

type Rows = readonly (readonly number[])[];

/** By dimension, from 1. */
const SHAPES: readonly (readonly CellShape[])[] = [
  ["interval"],
  ["triangle", "quadrilateral"],
  ["tetrahedron", "hexahedron"],
];

/**
 * The mesh with these vertices and cells. Triangles come before quadrilaterals and unused vertices
 * are dropped; otherwise both keep their order.
 */
export function meshFrom(vertices: Rows, cells: Rows): Mesh {
  const dimension = checkVertices(vertices);
  const shapes = SHAPES[dimension - 1];
  checkCells(cells, shapes, vertices.length);
  const groups = shapes.map((shape) =>
    [...cells.keys()].filter((cell) => cells[cell].length === cornerCount(shape)),
  );
  if (dimension === 3 && groups.every((group) => group.length > 0)) {
    throw new InputError("tetrahedra and hexahedra cannot share a mesh; use one kind of cell");
  }
  const blocks = shapes.map((shape, index) => {
    const rows = groups[index].map((cell) => cells[cell]);
    const ordered = index === 0 ? rows : rows.map((row) => inTensorOrder(row, vertices));
    return { shape, nodes: Int32Array.from(ordered.flat()) };
  });
  const coordinates = Float64Array.from(vertices.flat());
  const { mesh } = createCompactMesh(
    { dimension, geometryDegree: 1, coordinates, blocks },
    "given",
  );
  checkGeometry(mesh, cells, groups.flat());
  return mesh;
}

/** `listed` gives each cell's place among the user's `cells`. */
function checkGeometry(mesh: Mesh, cells: Rows, listed: readonly number[]): void {
  const defect = findDefect(mesh);
  if (defect !== undefined) {
    const cell = listed[defect.cell];
    throw new InputError(
      `cell ${cell} ${defect.problem}; check its vertices [${cells[cell].join(", ")}]`,
    );
  }
  const loose = findSeam(mesh) ?? findMismatch(mesh);
  if (loose === undefined) return;
  throw new InputError(
    `cells touch near ${pointText(loose)} but share no facet; give neighbours the same vertices, ` +
      "or `join` meshes that do not match",
  );
}

/** Returns the dimension. */
function checkVertices(vertices: Rows): number {
  if (vertices.length === 0) throw new InputError("the mesh has no vertices; list some");
  const dimension = vertices[0].length;
  if (dimension < 1 || dimension > 3) {
    throw new InputError(`vertex 0 has ${dimension} coordinates; give 1, 2 or 3`);
  }
  for (const [index, vertex] of vertices.entries()) {
    if (vertex.length === dimension && vertex.every(Number.isFinite)) continue;
    throw new InputError(
      `vertex ${index} is ${pointText(vertex)}; give each vertex ${dimension} finite coordinates`,
    );
  }
  return dimension;
}

function checkCells(cells: Rows, shapes: readonly CellShape[], vertexCount: number): void {
  if (cells.length === 0) throw new InputError("the mesh has no cells; list some");
  checkCellCount(cells.length, "list fewer");
  for (const [index, cell] of cells.entries()) {
    if (!shapes.some((shape) => cornerCount(shape) === cell.length)) {
      const sizes = shapes.map((shape) => `${cornerCount(shape)} (${shape})`).join(" or ");
      throw new InputError(
        `cell ${index} has ${cell.length} vertices; with these coordinates a cell has ${sizes}`,
      );
    }
    for (const vertex of cell) {
      if (Number.isInteger(vertex) && vertex >= 0 && vertex < vertexCount) continue;
      throw new InputError(
        `cell ${index} names vertex ${vertex}; vertices are numbered from 0 to ${vertexCount - 1}`,
      );
    }
  }
}

/** Twice the area enclosed by the closed path a, b, c, d: the cross product of its diagonals. */
function enclosedArea([a, b, c, d]: Rows): number {
  const first = [0, 1, 2].map((axis) => (c[axis] ?? 0) - (a[axis] ?? 0));
  const second = [0, 1, 2].map((axis) => (d[axis] ?? 0) - (b[axis] ?? 0));
  const minor = (i: number, j: number): number => first[i] * second[j] - first[j] * second[i];
  return Math.hypot(minor(1, 2), minor(2, 0), minor(0, 1));
}

/** Of the two readings of the first four corners, the perimeter encloses the greater area. */
function inTensorOrder(cell: readonly number[], vertices: Rows): readonly number[] {
  const swapped = cell.map((_, k) => cell[k & 2 ? k ^ 1 : k]);
  const area = (path: readonly number[]): number => enclosedArea(path.map((k) => vertices[k]));
  return area(cell) > area(swapped) ? swapped : cell;
}
