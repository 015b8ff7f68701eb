/*
 * Newest-vertex bisection of one simplex. Tetrahedra follow Arnold, Mukherjee and Pouly, "Locally
 * adapted tetrahedral meshes using bisection" (2000), which works from any conforming mesh and
 * yields finitely many shapes.
 *
 * A marked simplex is a row: its corners a, b, …, of which ab is the edge to cut next. A
 * tetrahedron a, b, c, d goes on with the peaks of its faces acd and bcd, a peak being the corner
 * opposite the edge at which the face will first be cut, and ends with a flag.
 */
import type { Mesh } from "../mesh.ts";
import { squaredDistance } from "./subdivide.ts";

const PEAKS = 4;
const FLAG = 6;

export function rowSize(dimension: number): number {
  return dimension === 3 ? FLAG + 1 : dimension + 1;
}

/** A strict order of the edges, on which all cells agree: by length, then by vertex numbers. */
function isLonger(mesh: Mesh, a: number, b: number, c: number, d: number): boolean {
  const difference =
    squaredDistance(mesh, a, b) - squaredDistance(mesh, c, d) ||
    Math.min(a, b) - Math.min(c, d) ||
    Math.max(a, b) - Math.max(c, d);
  return difference > 0;
}

/** The corner of a triangle opposite its longest edge. */
function peakOf(mesh: Mesh, a: number, b: number, c: number): number {
  if (isLonger(mesh, a, b, a, c)) return isLonger(mesh, a, b, b, c) ? c : a;
  return isLonger(mesh, a, c, b, c) ? b : a;
}

/** `[cell][row]`: every cell and every face is first cut at its longest edge. */
export function markLongestEdges(mesh: Mesh): Int32Array {
  const { vertices } = mesh.blocks[0];
  const corners = mesh.cellDimension + 1;
  const size = rowSize(mesh.cellDimension);
  const rows = new Int32Array(mesh.cellCount * size);
  for (let base = 0, row = 0; base < vertices.length; base += corners, row += size) {
    let a = vertices[base];
    let b = vertices[base + 1];
    for (let i = base + 2; i < base + corners; i++) {
      for (let j = base; j < i; j++) {
        if (!isLonger(mesh, vertices[i], vertices[j], a, b)) continue;
        a = vertices[j];
        b = vertices[i];
      }
    }
    rows[row] = a;
    rows[row + 1] = b;
    for (let k = base, next = row + 2; k < base + corners; k++) {
      if (vertices[k] !== a && vertices[k] !== b) rows[next++] = vertices[k];
    }
    if (corners < 4) continue;
    rows[row + PEAKS] = peakOf(mesh, a, rows[row + 2], rows[row + 3]);
    rows[row + PEAKS + 1] = peakOf(mesh, b, rows[row + 2], rows[row + 3]);
  }
  return rows;
}

/** Writes at `start` the half of `parent` that holds corner `end`, which is 0 or 1. */
export function writeHalf(
  parent: Int32Array,
  end: number,
  midpoint: number,
  rows: Int32Array,
  start: number,
): void {
  const kept = parent[end];
  if (parent.length <= FLAG) {
    rows[start] = kept;
    if (parent.length === 3) rows[start + 1] = parent[2];
    rows[start + parent.length - 1] = midpoint;
    return;
  }
  // The half is cut next where the face that it inherits whole is marked.
  const peak = parent[PEAKS + end];
  const planar = parent[PEAKS] === parent[PEAKS + 1];
  const flagged = parent[FLAG] === 1;
  rows[start] = peak === kept ? parent[2] : kept;
  rows[start + 1] = peak === parent[3] ? parent[2] : parent[3];
  rows[start + 2] = peak;
  rows[start + 3] = midpoint;
  rows[start + PEAKS] = midpoint;
  rows[start + PEAKS + 1] = planar && flagged ? peak : midpoint;
  rows[start + FLAG] = planar && !flagged ? 1 : 0;
}
