/* Conforming local refinement: cut the marked cells, then every cell with a cut edge, until none has. */
import { InputError } from "../../errors.ts";
import { nodePosition, pointText } from "../blocks.ts";
import { IntList, type Occurrences, occurrences } from "../int-list.ts";
import { checkCellCount } from "../limits.ts";
import type { CellBlock, Mask, Mesh } from "../mesh.ts";
import { markLongestEdges, rowSize, writeHalf } from "./bisection-rule.ts";
import { Midpoints } from "./midpoints.ts";
import { type Lineage, squaredDistance, subdivide } from "./subdivide.ts";

export interface Bisection extends Lineage {
  readonly mesh: Mesh;
}

/** The marked simplices of meshes made by bisection. Keyed by the blocks, to outlast a transform. */
const markings = new WeakMap<readonly CellBlock[], Int32Array>();

/** Bisects each marked cell `times` over, and as few others as keeps the mesh conforming. */
export function bisect(mesh: Mesh, marked: Mask, times = 1): Bisection {
  if (!Number.isInteger(times) || times < 1) {
    throw new InputError(`cannot bisect a cell ${times} times; give a whole number, 1 or more`);
  }
  const other = mesh.blocks.find(
    ({ shape }) => shape === "quadrilateral" || shape === "hexahedron",
  );
  if (other !== undefined) {
    const simplex = other.shape === "quadrilateral" ? "triangles" : "tetrahedra";
    throw new InputError(
      `a mesh with ${other.shape} cells cannot be refined locally; use ${simplex}, ` +
        "or refine everywhere with `refined`",
    );
  }
  const markedCount = marked.reduce((count, one) => count + (one ? 1 : 0), 0);
  checkCellCount(markedCount * 2 ** times, "stop refining sooner, or bisect fewer times");
  const forest = new Forest(mesh, markings.get(mesh.blocks) ?? markLongestEdges(mesh));
  for (let cell = 0; cell < mesh.cellCount; cell++) if (marked[cell]) forest.cutOver(cell, times);
  forest.conform();
  const { rows, corners, parents } = forest.leaves();
  const lineage: Lineage = { parents, newVertices: forest.midpoints.ends.view().slice() };
  const child = subdivide(mesh, [{ shape: mesh.blocks[0].shape, nodes: corners }], lineage);
  markings.set(child.blocks, rows);
  return { mesh: child, ...lineage };
}

/** An edge shorter than this share of its coordinates has too few digits left to be cut. */
const SHORTEST_EDGE = 1e-12;

/** The pieces, or leaves, into which the cells have been cut. Leaf c is the first piece of cell c. */
class Forest {
  readonly midpoints: Midpoints;
  private readonly mesh: Mesh;
  private readonly cornerCount: number;
  /** `[leaf][row]`: marked simplices. */
  private readonly rows: IntList = new IntList();
  /** `[leaf]`: the next piece of the same cell, or -1. */
  private readonly next: IntList = new IntList();
  /** `[new vertex]`: an old vertex that belongs to every old cell that holds the new one. */
  private readonly roots: IntList = new IntList();
  private readonly cornersAtVertex: Occurrences;
  /** The cells that may have a piece with a cut edge. */
  private readonly pending: IntList = new IntList();
  private readonly isPending: Uint8Array;
  private readonly parent: Int32Array;

  constructor(mesh: Mesh, rows: Int32Array) {
    this.mesh = mesh;
    this.cornerCount = mesh.cellDimension + 1;
    this.midpoints = new Midpoints(mesh.vertexCount);
    this.cornersAtVertex = occurrences(mesh.blocks[0].vertices, mesh.vertexCount);
    this.isPending = new Uint8Array(mesh.cellCount);
    this.parent = new Int32Array(rowSize(mesh.cellDimension));
    this.rows.reserve(2 * rows.length);
    this.rows.values.set(rows);
    this.rows.length = rows.length;
    for (let cell = 0; cell < mesh.cellCount; cell++) this.next.push(-1);
  }

  cutOver(leaf: number, times: number): void {
    this.cut(leaf);
    if (times === 1) return;
    const otherHalf = this.next.values[leaf];
    this.cutOver(leaf, times - 1);
    this.cutOver(otherHalf, times - 1);
  }

  /** Replaces a leaf by one of its halves, and links the other in after it. */
  private cut(leaf: number): void {
    const { parent, rows, next } = this;
    const start = leaf * parent.length;
    for (let k = 0; k < parent.length; k++) parent[k] = rows.values[start + k];
    const known = this.midpoints.find(parent[0], parent[1]);
    const midpoint = known >= 0 ? known : this.cutEdge(parent[0], parent[1]);
    rows.reserve(parent.length);
    writeHalf(parent, 0, midpoint, rows.values, start);
    writeHalf(parent, 1, midpoint, rows.values, rows.length);
    rows.length += parent.length;
    next.push(next.values[leaf]);
    next.values[leaf] = next.length - 1;
  }

  conform(): void {
    const { pending, next } = this;
    while (pending.length > 0) {
      const cell = pending.values[--pending.length];
      this.isPending[cell] = 0;
      for (let leaf = cell; leaf >= 0; leaf = next.values[leaf]) {
        while (this.hasCutEdge(leaf)) this.cut(leaf);
      }
    }
  }

  /** The leaves in the order of their cells, as marked simplices and as `[leaf][corner]`. */
  leaves(): { rows: Int32Array; corners: Int32Array; parents: Int32Array } {
    const { cornerCount } = this;
    const size = this.parent.length;
    const count = this.next.length;
    checkCellCount(count, "stop refining sooner");
    const rows = new Int32Array(count * size);
    const corners = new Int32Array(count * cornerCount);
    const parents = new Int32Array(count);
    for (let cell = 0, place = 0; cell < this.mesh.cellCount; cell++) {
      for (let leaf = cell; leaf >= 0; leaf = this.next.values[leaf], place++) {
        for (let k = 0; k < size; k++) rows[place * size + k] = this.rows.values[leaf * size + k];
        for (let k = 0; k < cornerCount; k++)
          corners[place * cornerCount + k] = rows[place * size + k];
        parents[place] = cell;
      }
    }
    return { rows, corners, parents };
  }

  private hasCutEdge(leaf: number): boolean {
    const rows = this.rows.values;
    const start = leaf * this.parent.length;
    for (let i = start + 1; i < start + this.cornerCount; i++) {
      for (let j = start; j < i; j++) if (this.midpoints.find(rows[i], rows[j]) >= 0) return true;
    }
    return false;
  }

  private cutEdge(a: number, b: number): number {
    if (Math.max(a, b) < this.mesh.vertexCount) checkLength(this.mesh, a, b);
    const { starts, indices } = this.cornersAtVertex;
    const first = this.rootOf(a);
    const second = this.rootOf(b);
    const fewer = starts[first + 1] - starts[first] <= starts[second + 1] - starts[second];
    const root = fewer ? first : second;
    for (let k = starts[root]; k < starts[root + 1]; k++) {
      const cell = Math.floor(indices[k] / this.cornerCount);
      if (this.isPending[cell] || !this.hasCorner(cell, fewer ? second : first)) continue;
      this.isPending[cell] = 1;
      this.pending.push(cell);
    }
    this.roots.push(root);
    return this.midpoints.add(a, b);
  }

  private rootOf(vertex: number): number {
    const { vertexCount } = this.mesh;
    return vertex < vertexCount ? vertex : this.roots.values[vertex - vertexCount];
  }

  private hasCorner(cell: number, vertex: number): boolean {
    const { vertices } = this.mesh.blocks[0];
    for (let k = cell * this.cornerCount; k < (cell + 1) * this.cornerCount; k++) {
      if (vertices[k] === vertex) return true;
    }
    return false;
  }
}

function checkLength(mesh: Mesh, a: number, b: number): void {
  let scale = 0;
  for (let axis = 0; axis < mesh.dimension; axis++) {
    scale = Math.max(scale, Math.abs(mesh.coordinates[a * mesh.dimension + axis]));
  }
  if (Math.sqrt(squaredDistance(mesh, a, b)) > SHORTEST_EDGE * scale) return;
  throw new InputError(
    `the cells at ${pointText(nodePosition(mesh, a))} are too small to be cut again in double ` +
      "precision; stop refining sooner, and check whether the data are singular there",
  );
}
