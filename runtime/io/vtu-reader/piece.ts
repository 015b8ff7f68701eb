/* One `<Piece>` of an unstructured grid: its points, its cells and their marks. */
import { grouped, MAX_ELEMENTS, MAX_NODES } from "../../mesh/limits.ts";
import type { Contents } from "../mesh-file/contents.ts";
import type { Scanner } from "../mesh-file/scanner.ts";
import { quoted } from "../text.ts";
import type { ArrayReader } from "./arrays.ts";
import { misfit, typeName, type VtkKind, vtkKind } from "./cell-types.ts";
import { childrenNamed, type XmlElement } from "./xml.ts";

/** What the pieces of a file share. */
export interface VtuState {
  readonly scanner: Scanner;
  readonly arrays: ArrayReader;
  readonly contents: Contents;
  /** The label for each value that cells are marked with. */
  readonly labels: Map<number, number>;
  /** By the number of points and the VTK type. */
  readonly kinds: Map<number, VtkKind>;
}

/** The names that mesh generators and converters give to the array of the cells' regions. */
const MARK_NAMES =
  /^(gmsh:physical|medit:ref|CellEntityIds|(cell_?)?(region|material|subdomain|marker|tag|attribute)(_?id)?s?)$/i;
const MAX_MARKS = 100_000;
const MOST_POINTS = 2000;

function countOf({ scanner }: VtuState, piece: XmlElement, name: string, limit: number): number {
  const text = piece.attributes.get(name) ?? "";
  if (/^\d+$/.test(text) && Number(text) <= limit) return Number(text);
  const message = `${name} is ${quoted(text)}; it must be a whole number up to ${grouped(limit)}`;
  throw scanner.error(message, piece.start);
}

function arraysIn(piece: XmlElement, section: string): XmlElement[] {
  return childrenNamed(childrenNamed(piece, section).at(0), "DataArray");
}

function readArray(
  { scanner, arrays }: VtuState,
  piece: XmlElement,
  name: string,
  count: number,
): Float64Array {
  const array =
    name === "Points"
      ? arraysIn(piece, "Points").at(0)
      : arraysIn(piece, "Cells").find(({ attributes }) => attributes.get("Name") === name);
  if (array !== undefined) return arrays.read(array, count);
  throw scanner.error(
    `the piece has no array of ${name}; the file is damaged, so write it again`,
    piece.start,
  );
}

/** Returns the number of cells. They are numbered from `firstCell`. */
export function readPiece(state: VtuState, piece: XmlElement, firstCell: number): number {
  const { contents, scanner } = state;
  const pointCount = countOf(state, piece, "NumberOfPoints", MAX_NODES);
  const cellCount = countOf(state, piece, "NumberOfCells", MAX_ELEMENTS);
  if (cellCount === 0) return 0;
  const points = readArray(state, piece, "Points", 3 * pointCount);
  const firstNode = contents.addNodes(pointCount);
  contents.points.set(points, 3 * firstNode);
  const types = readArray(state, piece, "types", cellCount);
  const ends = readArray(state, piece, "offsets", cellCount);
  const connectivity = readArray(
    state,
    piece,
    "connectivity",
    Math.max(0, Math.trunc(ends[cellCount - 1])),
  );
  const labels = readLabels(state, piece, cellCount);

  const listed = new Int32Array(MOST_POINTS);
  for (let cell = 0, start = 0; cell < cellCount; start = ends[cell++]) {
    const size = ends[cell] - start;
    const fault = (problem: string): Error =>
      scanner.error(`cell ${firstCell + cell} ${problem}`, piece.start);
    if (!(Number.isInteger(size) && size >= 1 && size <= MOST_POINTS)) {
      throw fault(`has ${size} points; the file is damaged, so write it again`);
    }
    for (let k = 0; k < size; k++) {
      const point = connectivity[start + k];
      if (!(Number.isInteger(point) && point >= 0 && point < pointCount)) {
        throw fault(
          `uses point ${point}, but there are ${pointCount}; the file is damaged, so write it again`,
        );
      }
      listed[k] = firstNode + point;
    }
    const key = types[cell] * (MOST_POINTS + 1) + size;
    const kind =
      state.kinds.get(key) ?? vtkKind(types[cell], listed.subarray(0, size), contents.points);
    if (kind === undefined) {
      throw fault(
        `is ${typeName(types[cell], size)}, which is not supported; use lines, triangles, ` +
          "quadrilaterals, tetrahedra or hexahedra",
      );
    }
    state.kinds.set(key, kind);
    if (!isQuadratic(kind, listed, contents.points)) {
      throw fault("is curved to an order above 2, which is not supported; save it with order 2");
    }
    contents.addElement(kind, listed, labels?.[cell] ?? -1, firstCell + cell);
  }
  return cellCount;
}

/** Shares of a cell's size and of its coordinates, which may be in single precision. */
const MISFIT = { ofSize: 1e-5, ofCoordinates: 1e-6 };

function isQuadratic({ fits }: VtkKind, listed: Int32Array, points: Float64Array): boolean {
  if (fits.length === 0) return true;
  const size = misfit([{ node: 0, weight: 1 }], 1, listed, points);
  const distance = Math.hypot(...points.subarray(3 * listed[0], 3 * listed[0] + 3));
  const tolerance = MISFIT.ofSize * size + MISFIT.ofCoordinates * distance;
  return fits.every((recipe, node) => misfit(recipe, node, listed, points) <= tolerance);
}

/** Cells are marked by an array of whole numbers with a customary name, or by the only such array. */
function readLabels(
  state: VtuState,
  piece: XmlElement,
  cellCount: number,
): Float64Array | undefined {
  const scalars = arraysIn(piece, "CellData").filter(
    ({ attributes }) => Number(attributes.get("NumberOfComponents") ?? 1) === 1,
  );
  const whole = scalars.filter(({ attributes }) => attributes.get("type")?.includes("Int"));
  const named = scalars.find(({ attributes }) => MARK_NAMES.test(attributes.get("Name") ?? ""));
  const array = named ?? (whole.length === 1 ? whole[0] : undefined);
  if (array === undefined) return undefined;
  const given = state.arrays.read(array, cellCount);
  // Gmsh negates a group's number where its elements are reversed.
  const marks = array.attributes.get("Name") === "gmsh:physical" ? given.map(Math.abs) : given;
  const { labels } = state;
  const distinct = new Set<number>();
  for (const mark of marks) {
    if (!Number.isInteger(mark) || distinct.add(mark).size > MAX_MARKS) return undefined;
  }
  for (const mark of distinct) labels.set(mark, labels.get(mark) ?? labels.size);
  return marks.map((mark) => labels.get(mark) ?? -1);
}
