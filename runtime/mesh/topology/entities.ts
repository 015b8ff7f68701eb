/*
 * Numbers the edges and faces. Each use of an entity by a cell is put in the bucket of the entity's
 * lowest vertex, and equal uses are found within the bucket. So entities are numbered by ascending
 * lowest vertex, and inherit the vertices' locality.
 */
import { referenceCell } from "../../element/cell.ts";
import { cornerCount } from "../blocks.ts";
import { remembered } from "../cache.ts";
import { sequence } from "../int-list.ts";
import type { CellBlock, Entities, Mesh } from "../mesh.ts";

/** Keyed by the blocks, which meshes that differ only in coordinates or regions share. */
const knownEntities = remembered((_: readonly CellBlock[]): Entities[] => []);

/** Entities of the cells' own dimension are the cells; otherwise dimension 0 is the vertices. */
export function entities(mesh: Mesh, dimension: number): Entities {
  const known = knownEntities(mesh.blocks);
  known[dimension] ??= numberEntities(mesh, dimension);
  return known[dimension];
}

function numberEntities(mesh: Mesh, dimension: number): Entities {
  const { blocks } = mesh;
  if (dimension === mesh.cellDimension) {
    return {
      count: mesh.cellCount,
      ofCells: blocks.map(({ count, first }) => sequence(count, first)),
    };
  }
  if (dimension === 0) {
    return { count: mesh.vertexCount, ofCells: blocks.map((block) => block.vertices) };
  }
  if (dimension < 0 || dimension > mesh.cellDimension) {
    return { count: 0, ofCells: blocks.map(() => new Int32Array(0)) };
  }
  return numberSharedEntities(mesh, dimension);
}

/** Puts the vertices of an entity, given in its cell's order, in the order its cells agree on. */
export function orderCorners(corners: Int32Array, start: number, size: number): void {
  const first = corners[start];
  if (size === 2 && first > corners[start + 1]) {
    corners[start] = corners[start + 1];
    corners[start + 1] = first;
  }
  if (size !== 4) return;
  let lowest = 0;
  for (let k = 1; k < 4; k++) if (corners[start + k] < corners[start + lowest]) lowest = k;
  const along = corners[start + (lowest ^ 1)];
  const across = corners[start + (lowest ^ 2)];
  const opposite = corners[start + (lowest ^ 3)];
  corners[start] = corners[start + lowest];
  corners[start + 1] = Math.min(along, across);
  corners[start + 2] = Math.max(along, across);
  corners[start + 3] = opposite;
}

/** `[use]`: the three leading vertices of the entity, which identify it. Edges have no `third`. */
interface Uses {
  readonly lowest: Int32Array;
  readonly second: Int32Array;
  readonly third: Int32Array;
}

function numberSharedEntities(mesh: Mesh, dimension: number): Entities {
  const offsets = [0];
  for (const [index, { shape, count }] of mesh.blocks.entries()) {
    offsets.push(offsets[index] + count * referenceCell(shape).entities[dimension].length);
  }
  const total = offsets[mesh.blocks.length];
  const uses: Uses = {
    lowest: new Int32Array(total),
    second: new Int32Array(total),
    third: new Int32Array(dimension === 2 ? total : 0),
  };
  for (const [index, block] of mesh.blocks.entries()) {
    const listUses = referenceCell(block.shape).simplex ? listSimplexUses : listTensorUses;
    listUses(block, dimension, uses, offsets[index]);
  }
  const numbers = uses.lowest;
  const count = numberUses(uses, chainBuckets(uses.lowest, mesh.vertexCount));
  return {
    count,
    ofCells: mesh.blocks.map((_, k) => numbers.subarray(offsets[k], offsets[k + 1])),
  };
}

/** A simplex's entities have their vertices in order already, so each is a strided copy. */
function listSimplexUses(block: CellBlock, dimension: number, uses: Uses, offset: number): void {
  const local = referenceCell(block.shape).entities[dimension];
  const stride = cornerCount(block.shape);
  const columns = [uses.lowest, uses.second, uses.third];
  for (let first = 0; first < block.count; first += CELLS_IN_CACHE) {
    const rows = block.vertices.subarray(first * stride, (first + CELLS_IN_CACHE) * stride);
    for (const [entity, corners] of local.entries()) {
      const start = offset + first * local.length + entity;
      for (const [k, corner] of corners.entries()) {
        copyStrided(rows, corner, stride, columns[k], start, local.length);
      }
    }
  }
}

const CELLS_IN_CACHE = 2048;

function copyStrided(
  source: Int32Array,
  from: number,
  sourceStride: number,
  target: Int32Array,
  to: number,
  targetStride: number,
): void {
  for (let k = from, place = to; k < source.length; k += sourceStride, place += targetStride) {
    target[place] = source[k];
  }
}

function listTensorUses(block: CellBlock, dimension: number, uses: Uses, offset: number): void {
  const local = referenceCell(block.shape).entities[dimension];
  const table = Int32Array.from(local.flat());
  const size = local[0].length;
  const stride = cornerCount(block.shape);
  const { vertices } = block;
  const { lowest, second, third } = uses;
  const corners = new Int32Array(4);
  let use = offset;
  for (let base = 0; base < vertices.length; base += stride) {
    for (let row = 0; row < table.length; row += size) {
      for (let k = 0; k < size; k++) corners[k] = vertices[base + table[row + k]];
      orderCorners(corners, 0, size);
      lowest[use] = corners[0];
      second[use] = corners[1];
      if (size > 2) third[use] = corners[2];
      use++;
    }
  }
}

/** Returns each vertex's first use, and overwrites `lowest` with the next use in the bucket. */
function chainBuckets(lowest: Int32Array, vertexCount: number): Int32Array {
  const heads = new Int32Array(vertexCount).fill(-1);
  for (let use = lowest.length - 1; use >= 0; use--) {
    const vertex = lowest[use];
    lowest[use] = heads[vertex];
    heads[vertex] = use;
  }
  return heads;
}

/**
 * Overwrites the chains with entity numbers, and returns their count. Within a bucket the distinct
 * uses are chained again by second vertex, through `second`, so a vertex of high valence costs no
 * more than any other.
 */
function numberUses({ lowest: numbers, second, third }: Uses, heads: Int32Array): number {
  const latest = new Int32Array(heads.length);
  const latestBucket = new Int32Array(heads.length).fill(-1);
  const faces = third.length > 0;
  let count = 0;
  for (let vertex = 0; vertex < heads.length; vertex++) {
    for (let use = heads[vertex]; use >= 0; ) {
      const next = numbers[use];
      const other = second[use];
      const chain = latestBucket[other] === vertex ? latest[other] : -1;
      let twin = chain;
      while (faces && twin >= 0 && third[twin] !== third[use]) twin = second[twin];
      if (twin >= 0) {
        numbers[use] = numbers[twin];
      } else {
        numbers[use] = count++;
        second[use] = chain;
        latest[other] = use;
        latestBucket[other] = vertex;
      }
      use = next;
    }
  }
  return count;
}
