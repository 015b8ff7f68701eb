import { type CellShape, referenceCell } from "../../element/cell.ts";
import { cornerCount, nodeCorners, nodesOn } from "../blocks.ts";
import { lookUp } from "../int-list.ts";
import type { CellBlock, Mesh } from "../mesh.ts";

export interface DraftBlock {
  readonly shape: CellShape;
  /** `[cell][node]`, as in `CellBlock`, but a simplex may list its corners in any order. */
  readonly nodes: Int32Array;
}

/** Cells that have yet to meet the conventions of `Mesh`. */
export interface Draft {
  readonly dimension: number;
  readonly geometryDegree: number;
  /** `[node][axis]` */
  readonly coordinates: Float64Array;
  readonly blocks: readonly DraftBlock[];
}

/**
 * The mesh of a draft whose vertices come before its other nodes. Cells and nodes keep their
 * numbers, and the mesh takes over the draft's arrays.
 */
export function createMesh(draft: Draft, vertexCount: number): Mesh {
  const { dimension, geometryDegree, coordinates } = draft;
  const blocks: CellBlock[] = [];
  let cellCount = 0;
  for (const { shape, nodes } of draft.blocks) {
    if (nodes.length === 0) continue;
    const size = nodeCorners(shape, geometryDegree).length;
    if (referenceCell(shape).simplex) {
      if (geometryDegree === 1) sortRows(nodes, size);
      else sortCurvedSimplices(shape, geometryDegree, nodes);
    }
    const vertices = geometryDegree === 1 ? nodes : leadingColumns(nodes, size, cornerCount(shape));
    blocks.push({ shape, first: cellCount, count: nodes.length / size, vertices, nodes });
    cellCount += nodes.length / size;
  }
  const cellDimension = referenceCell(blocks[0].shape).dimension;
  return {
    dimension,
    cellDimension,
    geometryDegree,
    coordinates,
    vertexCount,
    cellCount,
    blocks,
    regions: [],
  };
}

function sortRows(rows: Int32Array, size: number): void {
  for (let start = 0; start < rows.length; start += size) {
    for (let next = start + 1; next < start + size; next++) {
      const value = rows[next];
      let place = next;
      for (; place > start && rows[place - 1] > value; place--) rows[place] = rows[place - 1];
      rows[place] = value;
    }
  }
}

function sortCurvedSimplices(shape: CellShape, degree: number, nodes: Int32Array): void {
  const row = new Int32Array(nodeCorners(shape, degree).length);
  const corners = new Int32Array(cornerCount(shape));
  // The order of the nodes, by the order of the corners read as digits in base 4.
  const patterns: number[][] = [];
  for (let start = 0; start < nodes.length; start += row.length) {
    for (let k = 0; k < row.length; k++) row[k] = nodes[start + k];
    for (let k = 0; k < corners.length; k++) {
      let place = k;
      for (; place > 0 && row[corners[place - 1]] > row[k]; place--) {
        corners[place] = corners[place - 1];
      }
      corners[place] = k;
    }
    let key = 0;
    for (const corner of corners) key = 4 * key + corner;
    patterns[key] ??= nodesOn(shape, degree, shape, corners);
    for (let k = 0; k < row.length; k++) nodes[start + k] = row[patterns[key][k]];
  }
}

function leadingColumns(rows: Int32Array, size: number, columns: number): Int32Array {
  const count = rows.length / size;
  const result = new Int32Array(count * columns);
  for (let row = 0; row < count; row++) {
    for (let k = 0; k < columns; k++) result[row * columns + k] = rows[row * size + k];
  }
  return result;
}

/**
 * The mesh of any draft, with each node's new number. Vertices move to the front and unused nodes
 * are dropped (-1). The rest stay in the order `"given"`, or follow their `"first use"` by a cell.
 */
export function createCompactMesh(
  draft: Draft,
  order: "given" | "first use",
): { mesh: Mesh; numbers: Int32Array } {
  const { dimension } = draft;
  const numbers = new Int32Array(draft.coordinates.length / dimension).fill(-1);
  const vertexCount = numberNodes(draft, "corners", order, numbers, 0);
  const nodeCount = numberNodes(draft, "others", order, numbers, vertexCount);
  const coordinates = new Float64Array(nodeCount * dimension);
  for (let node = 0; node < numbers.length; node++) {
    if (numbers[node] < 0) continue;
    for (let axis = 0; axis < dimension; axis++) {
      coordinates[numbers[node] * dimension + axis] = draft.coordinates[node * dimension + axis];
    }
  }
  const blocks = draft.blocks.map(({ shape, nodes }) => ({ shape, nodes: lookUp(numbers, nodes) }));
  return { mesh: createMesh({ ...draft, coordinates, blocks }, vertexCount), numbers };
}

/** Numbers the nodes of one kind from `first` on, and returns the next free number. */
function numberNodes(
  draft: Draft,
  kind: "corners" | "others",
  order: "given" | "first use",
  numbers: Int32Array,
  first: number,
): number {
  let next = first;
  for (const { shape, nodes } of draft.blocks) {
    const size = nodeCorners(shape, draft.geometryDegree).length;
    const [from, to] = kind === "corners" ? [0, cornerCount(shape)] : [cornerCount(shape), size];
    for (let start = 0; from < to && start < nodes.length; start += size) {
      for (let k = start + from; k < start + to; k++) {
        if (numbers[nodes[k]] < 0) numbers[nodes[k]] = next++;
      }
    }
  }
  if (order === "first use") return next;
  for (let node = 0, number = first; number < next; node++) {
    if (numbers[node] >= first) numbers[node] = number++;
  }
  return next;
}
