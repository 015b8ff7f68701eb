/*
 * The reference cells. All local numbering in the project follows this file.
 *
 *   2                2 -- 3        A tetrahedron adds vertex 3 at (0, 0, 1); a hexahedron adds
 *   | \              |    |        4 to 7 above 0 to 3. Facet i of a triangle or tetrahedron lies
 *   0 -- 1           0 -- 1        opposite vertex i. Every entity lists its vertices ascending.
 */

export type CellShape =
  "point" | "interval" | "triangle" | "tetrahedron" | "quadrilateral" | "hexahedron";

export interface ReferenceCell {
  readonly shape: CellShape;
  readonly dimension: number;
  readonly simplex: boolean;
  readonly volume: number;
  readonly facetShape: CellShape;
  /** `[vertex][axis]` */
  readonly vertices: readonly (readonly number[])[];
  /** `[dimension][entity]`: the entity's vertices. */
  readonly entities: readonly (readonly (readonly number[])[])[];
  /** `[facet][axis]`: outward unit normals. */
  readonly normals: readonly (readonly number[])[];
}

/** "01 02" is `[[0, 1], [0, 2]]`. */
function digits(text: string): number[][] {
  return text.split(" ").map((word) => [...word].map(Number));
}

const THIRD_ROOT = Math.sqrt(1 / 3);

const CELLS: Readonly<Record<CellShape, ReferenceCell>> = {
  point: {
    shape: "point",
    dimension: 0,
    simplex: true,
    volume: 1,
    facetShape: "point",
    vertices: [[]],
    entities: [digits("0")],
    normals: [],
  },
  interval: {
    shape: "interval",
    dimension: 1,
    simplex: true,
    volume: 1,
    facetShape: "point",
    vertices: digits("0 1"),
    entities: ["0 1", "01"].map(digits),
    normals: [[-1], [1]],
  },
  triangle: {
    shape: "triangle",
    dimension: 2,
    simplex: true,
    volume: 1 / 2,
    facetShape: "interval",
    vertices: digits("00 10 01"),
    entities: ["0 1 2", "12 02 01", "012"].map(digits),
    normals: [
      [Math.SQRT1_2, Math.SQRT1_2],
      [-1, 0],
      [0, -1],
    ],
  },
  tetrahedron: {
    shape: "tetrahedron",
    dimension: 3,
    simplex: true,
    volume: 1 / 6,
    facetShape: "triangle",
    vertices: digits("000 100 010 001"),
    entities: ["0 1 2 3", "23 13 12 03 02 01", "123 023 013 012", "0123"].map(digits),
    normals: [
      [THIRD_ROOT, THIRD_ROOT, THIRD_ROOT],
      [-1, 0, 0],
      [0, -1, 0],
      [0, 0, -1],
    ],
  },
  quadrilateral: {
    shape: "quadrilateral",
    dimension: 2,
    simplex: false,
    volume: 1,
    facetShape: "interval",
    vertices: digits("00 10 01 11"),
    entities: ["0 1 2 3", "01 02 13 23", "0123"].map(digits),
    normals: [
      [0, -1],
      [-1, 0],
      [1, 0],
      [0, 1],
    ],
  },
  hexahedron: {
    shape: "hexahedron",
    dimension: 3,
    simplex: false,
    volume: 1,
    facetShape: "quadrilateral",
    vertices: digits("000 100 010 110 001 101 011 111"),
    entities: [
      "0 1 2 3 4 5 6 7",
      "01 02 04 13 15 23 26 37 45 46 57 67",
      "0123 0145 0246 1357 2367 4567",
      "01234567",
    ].map(digits),
    normals: [
      [0, 0, -1],
      [0, -1, 0],
      [-1, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
  },
};

export function referenceCell(shape: CellShape): ReferenceCell {
  return CELLS[shape];
}
