/* Finds the cells on which no finite element problem makes sense. */
import { referenceCell } from "../../element/cell.ts";
import {
  blockOf,
  cellVertices,
  cornerCount,
  referenceCentre,
  referenceNodes,
  verticesText,
} from "../blocks.ts";
import { determinant, evaluateFrame, type Frame, isAffine, newFrame } from "../geometry/map.ts";
import { shapeValues } from "../geometry/shape-functions.ts";
import type { CellBlock, Mesh } from "../mesh.ts";
import { facets } from "../topology/facets.ts";

export interface Defect {
  readonly cell: number;
  /** What is wrong, to follow the cell's name in a message. */
  readonly problem: string;
}

/** The first cell that is collapsed, tangled, or at odds with its neighbours. */
export function findDefect(mesh: Mesh): Defect | undefined {
  const signs = new Int8Array(mesh.cellCount);
  for (const block of mesh.blocks) {
    const defect =
      orientCells(mesh, block, signs) ??
      findRepeatedCorner(mesh, block) ??
      findTangle(mesh, block, signs);
    if (defect !== undefined) return defect;
  }
  return findOverlap(mesh, signs);
}

function defectOf(mesh: Mesh, cell: number, problem: string): Defect {
  const corners = verticesText(mesh, cellVertices(mesh, cell));
  return { cell, problem: `${problem}: its corners are ${corners}` };
}

const ROUND_OFF = 32 * Number.EPSILON;

/**
 * How much of the determinant the round-off in the coordinates could account for. Each axis is
 * judged on its own scale, so that thin layers and micrometre cells pass.
 */
function determinantNoise(frame: Frame, dimension: number): number {
  let product = 1;
  let noise = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const extent =
      Math.abs(frame[3 + axis]) + Math.abs(frame[6 + axis]) + Math.abs(frame[9 + axis]);
    noise = noise * extent + product * (Math.abs(frame[axis]) + extent);
    product *= extent;
  }
  return ROUND_OFF * noise;
}

/** Fills in the sign of each cell's determinant at its centre. */
function orientCells(mesh: Mesh, block: CellBlock, signs: Int8Array): Defect | undefined {
  const { dimension } = mesh;
  const values = shapeValues(block.shape, mesh.geometryDegree, referenceCentre(block.shape));
  const frame = newFrame();
  if (isAffine(mesh, block) && dimension === 2) orientPlainTriangles(mesh, block, signs);
  for (let index = 0; index < block.count; index++) {
    if (signs[block.first + index] !== 0) continue;
    evaluateFrame(mesh, block, index, values, frame);
    const volume = determinant(frame, dimension);
    if (!(Math.abs(volume) > determinantNoise(frame, dimension))) {
      const measure = ["length", "area", "volume"][dimension - 1];
      return defectOf(mesh, block.first + index, `is degenerate, with no ${measure}`);
    }
    signs[block.first + index] = volume > 0 ? 1 : -1;
  }
  return undefined;
}

/** An area above this share of a triangle's size times its distance from the origin is no round-off. */
const PLAIN = 1e-10;

/** Settles the triangles that are nowhere near degenerate, at a fifth of the general cost. */
function orientPlainTriangles({ coordinates }: Mesh, block: CellBlock, signs: Int8Array): void {
  const { vertices, first, count } = block;
  for (let index = 0; index < count; index++) {
    const a = 2 * vertices[3 * index];
    const b = 2 * vertices[3 * index + 1];
    const c = 2 * vertices[3 * index + 2];
    const x = coordinates[a];
    const y = coordinates[a + 1];
    const bx = coordinates[b] - x;
    const by = coordinates[b + 1] - y;
    const cx = coordinates[c] - x;
    const cy = coordinates[c + 1] - y;
    const area = bx * cy - by * cx;
    const size = bx * bx + by * by + cx * cx + cy * cy;
    if (area * area > PLAIN * PLAIN * size * (size + x * x + y * y))
      signs[first + index] = area > 0 ? 1 : -1;
  }
}

function findRepeatedCorner(mesh: Mesh, block: CellBlock): Defect | undefined {
  if (isAffine(mesh, block)) return undefined;
  const size = cornerCount(block.shape);
  const { vertices } = block;
  for (let index = 0; index < block.count; index++) {
    for (let a = index * size + 1; a < (index + 1) * size; a++) {
      for (let b = index * size; b < a; b++) {
        if (vertices[a] !== vertices[b]) continue;
        return defectOf(mesh, block.first + index, "is degenerate, with a corner listed twice");
      }
    }
  }
  return undefined;
}

/** The determinant must keep its sign at every node. It may vanish there, as at a straight angle. */
function findTangle(mesh: Mesh, block: CellBlock, signs: Int8Array): Defect | undefined {
  if (isAffine(mesh, block)) return undefined;
  const { dimension, geometryDegree } = mesh;
  const frame = newFrame();
  for (const node of referenceNodes(block.shape, geometryDegree)) {
    const values = shapeValues(block.shape, geometryDegree, node);
    for (let index = 0; index < block.count; index++) {
      evaluateFrame(mesh, block, index, values, frame);
      const volume = signs[block.first + index] * determinant(frame, dimension);
      if (volume >= -determinantNoise(frame, dimension)) continue;
      const problem =
        geometryDegree === 1 ? "is twisted or not convex" : "is so curved that it folds over";
      return defectOf(mesh, block.first + index, problem);
    }
  }
  return undefined;
}

/** `[facet]`: the sign of det(outward normal, the facet's own axes) in the reference cell. */
function referenceSides(block: CellBlock): number[] {
  const { entities, dimension, vertices, normals } = referenceCell(block.shape);
  return entities[dimension - 1].map(([origin, ...others], facet) => {
    const frame = newFrame();
    frame.set(normals[facet], 3);
    for (const [k, corner] of others.slice(0, 2).entries()) {
      const edge = vertices[corner].map((value, axis) => value - vertices[origin][axis]);
      frame.set(edge, 6 + 3 * k);
    }
    return Math.sign(determinant(frame, dimension));
  });
}

/** -1 if the order of corners that the neighbours agree on mirrors the order in this cell. */
function mirroring(vertices: Int32Array, base: number, corners: readonly number[]): number {
  let lowest = 0;
  for (let k = 1; k < corners.length; k++) {
    if (vertices[base + corners[k]] < vertices[base + corners[lowest]]) lowest = k;
  }
  const reflected = lowest === 1 || lowest === 2;
  const transposed =
    corners.length === 4 &&
    vertices[base + corners[lowest ^ 1]] > vertices[base + corners[lowest ^ 2]];
  return reflected === transposed ? 1 : -1;
}

/** A facet has room for one cell on each side. */
function findOverlap(mesh: Mesh, signs: Int8Array): Defect | undefined {
  const { count, ofCells } = facets(mesh);
  const taken = new Uint8Array(count);
  for (const [blockIndex, block] of mesh.blocks.entries()) {
    const { entities, dimension, simplex } = referenceCell(block.shape);
    const sides = referenceSides(block);
    const size = cornerCount(block.shape);
    const numbers = ofCells[blockIndex];
    for (let index = 0; index < block.count; index++) {
      for (let local = 0; local < sides.length; local++) {
        let side = sides[local] * signs[block.first + index];
        if (!simplex)
          side *= mirroring(block.vertices, index * size, entities[dimension - 1][local]);
        const bit = side > 0 ? 1 : 2;
        const facet = numbers[index * sides.length + local];
        if (taken[facet] & bit) return overlapAt(mesh, block.first + index, facet);
        taken[facet] |= bit;
      }
    }
  }
  return undefined;
}

function overlapAt(mesh: Mesh, cell: number, facet: number): Defect {
  const { vertices, cells } = facets(mesh);
  const size = cornerCount(referenceCell(mesh.blocks[blockOf(mesh, cell)].shape).facetShape);
  const where = verticesText(mesh, vertices.subarray(facet * size, (facet + 1) * size));
  const problem =
    cells[2 * facet + 1] === cell
      ? `overlaps its neighbour, as both lie on one side of the facet at ${where}`
      : `is a third cell on the facet at ${where}, which can have only two`;
  return { cell, problem };
}
