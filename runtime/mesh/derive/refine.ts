/* Uniform refinement. The children's corners are the nodes of the parent's degree-2 geometry. */
import { type CellShape, referenceCell } from "../../element/cell.ts";
import { InputError } from "../../errors.ts";
import { cornerCount, nodeCorners, referenceNodes } from "../blocks.ts";
import type { DraftBlock } from "../build/create.ts";
import { quadraticNodes } from "../build/curve.ts";
import { checkCellCount } from "../limits.ts";
import type { CellBlock, Mesh } from "../mesh.ts";
import { squaredDistance, subdivide } from "./subdivide.ts";

/** Halves every edge, `times` times over. */
export function refined(mesh: Mesh, times: number): Mesh {
  if (!Number.isInteger(times) || times < 0) {
    throw new InputError(`cannot refine a mesh ${times} times; give a whole number, 0 or more`);
  }
  checkCellCount(mesh.cellCount * 2 ** (mesh.cellDimension * times), "refine it fewer times");
  let result = mesh;
  for (let pass = 0; pass < times; pass++) result = refinedOnce(result);
  return result;
}

function refinedOnce(mesh: Mesh): Mesh {
  const { count, ofBlocks } = quadraticNodes(mesh);
  const newVertices = new Int32Array(2 * (count - mesh.vertexCount));
  const children = mesh.blocks.map((block, index) => {
    recordMidpoints(block.shape, ofBlocks[index], mesh.vertexCount, newVertices);
    return childrenOf(mesh, block, ofBlocks[index]);
  });
  const parents = new Int32Array(mesh.cellCount << mesh.cellDimension);
  for (let cell = 0; cell < parents.length; cell++) parents[cell] = cell >> mesh.cellDimension;
  return subdivide(mesh, children, { parents, newVertices });
}

/** The local node at the centre of these corners. */
function nodeAt(shape: CellShape, corners: readonly number[]): number {
  const key = corners.toSorted().join();
  return nodeCorners(shape, 2).findIndex((own) => own.join() === key);
}

/** An entity's centre is midway between the centres of its first and second half. */
function recordMidpoints(
  shape: CellShape,
  nodes: Int32Array,
  vertexCount: number,
  newVertices: Int32Array,
): void {
  const all = nodeCorners(shape, 2);
  for (let local = cornerCount(shape); local < all.length; local++) {
    const half = all[local].length / 2;
    const first = nodeAt(shape, all[local].slice(0, half));
    const second = nodeAt(shape, all[local].slice(half));
    for (let base = 0; base < nodes.length; base += all.length) {
      const pair = 2 * (nodes[base + local] - vertexCount);
      newVertices[pair] = nodes[base + first];
      newVertices[pair + 1] = nodes[base + second];
    }
  }
}

/** The ways to split a tetrahedron's four corners into two opposite edges. */
const OPPOSITE_EDGES = [
  [0, 2, 1, 3],
  [0, 1, 2, 3],
  [0, 3, 1, 2],
] as const;

/**
 * `[variant][child][corner]`, as local nodes. There is a half-size copy at each corner; they leave a
 * triangle in a triangle, and in a tetrahedron an octahedron, to be cut round one of its diagonals.
 */
function childPatterns(shape: CellShape): Int32Array[] {
  const { vertices } = referenceCell(shape);
  const places = referenceNodes(shape, 2).map(String);
  const midway = (a: number, b: number): number =>
    places.indexOf(String(vertices[a].map((value, axis) => (value + vertices[b][axis]) / 2)));
  const copies = vertices.flatMap((_, a) => vertices.map((_, b) => midway(a, b)));
  if (shape === "triangle") return [Int32Array.of(...copies, 3, 4, 5)];
  if (shape !== "tetrahedron") return [Int32Array.from(copies)];
  return OPPOSITE_EDGES.map(([a, b, c, d]) => {
    const ring = [midway(a, c), midway(c, b), midway(b, d), midway(d, a)];
    const inner = ring.flatMap((node, k) => [midway(a, b), midway(c, d), node, ring[(k + 1) % 4]]);
    return Int32Array.of(...copies, ...inner);
  });
}

/** Settles ties, which every cell of a lattice has, in the way that yields the finer lattice. */
const TIE_BREAK = 1e-6;

/**
 * The shortest diagonal keeps shapes from degenerating. The diagonal between two opposite edges is
 * shortest where the sum of their squared lengths is greatest.
 */
function shortestDiagonal(mesh: Mesh, nodes: Int32Array, base: number): number {
  let best = 0;
  let bestScore = 0;
  for (let variant = 0; variant < OPPOSITE_EDGES.length; variant++) {
    const corners = OPPOSITE_EDGES[variant];
    const first = squaredDistance(mesh, nodes[base + corners[0]], nodes[base + corners[1]]);
    const second = squaredDistance(mesh, nodes[base + corners[2]], nodes[base + corners[3]]);
    const score = first + second - TIE_BREAK * Math.abs(first - second);
    if (score <= bestScore) continue;
    best = variant;
    bestScore = score;
  }
  return best;
}

function childrenOf(mesh: Mesh, { shape, count }: CellBlock, nodes: Int32Array): DraftBlock {
  const patterns = childPatterns(shape);
  const size = nodes.length / count;
  const children = new Int32Array(count * patterns[0].length);
  for (let base = 0, next = 0; base < nodes.length; base += size) {
    const pattern = patterns[patterns.length === 1 ? 0 : shortestDiagonal(mesh, nodes, base)];
    for (let k = 0; k < pattern.length; k++) children[next++] = nodes[base + pattern[k]];
  }
  return { shape, nodes: children };
}
