/** Maps that carry the reference cell, with its neighbours, to cells of a chosen character. */
import { type CellShape, lattice } from "../../../runtime/element/index.ts";
import { dot, nodesOf, type PhysicalCell, positionIn, range } from "../basis/geometry.ts";
import type { Entity, Point } from "../interpreter/entity.ts";
import type { Random } from "./random.ts";
import type { Box } from "./setting.ts";

/** From the simplest on. The first three have round coordinates, for a person to follow. */
export const CELL_KINDS = [
  "reference",
  "stretched",
  "reflected",
  "skewed",
  "mirrored",
  "thin",
  "tiny",
] as const;
export type CellKind = (typeof CELL_KINDS)[number];

export type Frame = (point: Point) => number[];

const STRETCHES = [2, 3, 5];
const THIN = 0.05;
const TINY = 0.005;
/** Of the mesh's extent: small enough for the neighbours to stay inside it too. */
const USUAL_SIZE = 0.12;

/** `[row][column]`: shears, stretches and turns, with a positive determinant. */
function randomMatrix(dimension: number, thinness: number, random: Random): number[][] {
  const rows = range(dimension).map((row) =>
    range(dimension).map((column) => {
      const scale = row > 0 && row === dimension - 1 ? thinness : 1;
      if (column === row) return scale * random.between(0.6, 1.2);
      return column > row ? random.between(-0.6, 0.6) : 0;
    }),
  );
  for (let axis = 1; axis < dimension; axis++) {
    const angle = random.between(0, 2 * Math.PI);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const [a, b] = [rows[axis - 1], rows[axis]];
    rows[axis - 1] = a.map((value, column) => cos * value - sin * b[column]);
    rows[axis] = a.map((value, column) => sin * value + cos * b[column]);
  }
  return rows;
}

/** Too gentle to fold a cell; it makes quadrilaterals irregular, and curves edges. */
function randomBend(dimension: number, random: Random): Frame {
  const waves = range(dimension).map(() => random.list(dimension, -1.5, 1.5));
  const phases = random.list(dimension, 0, 2 * Math.PI);
  return (point) =>
    point.map((value, axis) => value + 0.08 * Math.sin(dot(waves[axis], point) + phases[axis]));
}

export function frameOf(kind: CellKind, { lower, upper }: Box, random: Random): Frame {
  if (kind === "reference") return (point) => [...point];
  if (kind === "stretched") return (point) => point.map((value, axis) => value * STRETCHES[axis]);
  if (kind === "reflected") return (point) => point.with(0, 1 - point[0]);
  const extents = upper.map((end, axis) => end - lower[axis]);
  const size = Math.min(...extents) * USUAL_SIZE * (kind === "tiny" ? TINY : 1);
  const origin = lower.map((start, axis) => start + random.between(0.3, 0.7) * extents[axis]);
  const matrix = randomMatrix(lower.length, kind === "thin" ? THIN : 1, random);
  const bend = randomBend(lower.length, random);
  return (point) => {
    const bent = bend(kind === "mirrored" ? point.with(0, -point[0]) : point);
    return matrix.map((row, axis) => origin[axis] + size * dot(row, bent));
  };
}

/** A cell with straight edges. */
export function cellThrough(
  shape: CellShape,
  vertices: readonly Point[],
  geometryDegree: number,
): PhysicalCell {
  const linear = {
    shape,
    geometryDegree: 1,
    dimension: vertices[0].length,
    nodes: vertices.flat(),
  };
  if (geometryDegree === 1) return linear;
  const { points, pointCount } = lattice(shape, geometryDegree);
  const width = points.length / pointCount;
  const nodes = range(pointCount).flatMap((node) =>
    positionIn(linear, [...points.subarray(node * width, (node + 1) * width)]),
  );
  return { ...linear, geometryDegree, nodes };
}

export function verticesOf(cell: PhysicalCell): number[][] {
  return nodesOf(cell).slice(0, lattice(cell.shape, 1).pointCount);
}

/** Unless edges may be `curved`, only the vertices follow the frame. */
export function carried(entity: Entity, frame: Frame, curved: boolean): Entity {
  const carry = (cell: PhysicalCell): PhysicalCell =>
    curved
      ? { ...cell, nodes: nodesOf(cell).flatMap(frame) }
      : cellThrough(cell.shape, verticesOf(cell).map(frame), cell.geometryDegree);
  const views = entity.views.map((view) => ({
    ...view,
    cell: carry(view.cell),
    facet: view.facet && carry(view.facet),
  }));
  return { ...entity, views, piece: entity.piece && carry(entity.piece) };
}
