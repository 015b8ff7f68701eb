import type { Mask, Mesh } from "../mesh/mesh.ts";
import { chunkLength } from "../space/interpolation/samples.ts";
import type { Sampler } from "../space/space.ts";
import { buildGrid, type Stencil } from "./vtu-grid.ts";
import { escapeAttribute } from "./xml-text.ts";

export interface VtuField {
  readonly name: string;
  readonly shape: readonly number[];
  /** Written as cell data, from its value at each cell's centre. */
  readonly cellwise: boolean;
  readonly sample: Sampler;
}

export interface VtuOptions {
  /** Of the cells that are written; at least that of the geometry is used. */
  readonly degree: number;
  readonly cells?: Mask;
  /** Neighbours share their points. Otherwise each cell has its own, and jumps show. */
  readonly continuous: boolean;
  readonly fields: readonly VtuField[];
}

type Numbers = Float64Array | Int32Array | Uint8Array;
/** Text, or bytes that are text already. */
type Piece = string | Uint8Array;

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** A VTK unstructured grid, as ParaView and meshio read it. */
export function encodeVtu(mesh: Mesh, options: VtuOptions): Uint8Array {
  const degree = Math.max(options.degree, mesh.geometryDegree);
  const grid = buildGrid(mesh, degree, options.continuous, options.cells);
  const cellCount = grid.types.length;
  const atPoints = options.fields.filter((field) => !field.cellwise);
  const atCells = options.fields.filter((field) => field.cellwise);
  return concatenate([
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32">\n',
    "<UnstructuredGrid>\n",
    `<Piece NumberOfPoints="${grid.pointCount}" NumberOfCells="${cellCount}">\n`,
    ...section("Points", [dataArray("Points", grid.positions, 3)]),
    ...section("Cells", [
      dataArray("connectivity", grid.connectivity, 1),
      dataArray("offsets", grid.offsets, 1),
      dataArray("types", grid.types, 1),
    ]),
    ...section(
      "PointData",
      atPoints.map((field) => fieldArray(field, grid.pointStencils, grid.pointCount)),
    ),
    ...section(
      "CellData",
      atCells.map((field) => fieldArray(field, grid.cellStencils, cellCount)),
    ),
    "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
  ]);
}

/** The index of a grid that was written in pieces; `pieces` are paths relative to it. */
export function encodePvtu(
  fields: readonly Omit<VtuField, "sample">[],
  pieces: readonly string[],
): string {
  const declared = (name: string, width: number): string =>
    `<PDataArray type="Float64" Name="${escapeAttribute(name)}" NumberOfComponents="${width}"/>`;
  const arrays = (cellwise: boolean): string[] =>
    fields
      .filter((field) => field.cellwise === cellwise)
      .map(({ name, shape }) => declared(name, padding(shape).width));
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<VTKFile type="PUnstructuredGrid" version="1.0" byte_order="LittleEndian">',
    '<PUnstructuredGrid GhostLevel="0">',
    ...["<PPoints>", declared("Points", 3), "</PPoints>"],
    ...["<PPointData>", ...arrays(false), "</PPointData>"],
    ...["<PCellData>", ...arrays(true), "</PCellData>"],
    ...pieces.map((piece) => `<Piece Source="${escapeAttribute(piece)}"/>`),
    "</PUnstructuredGrid>\n</VTKFile>\n",
  ].join("\n");
}

function section(tag: string, arrays: readonly Piece[][]): Piece[] {
  return arrays.length === 0 ? [] : [`<${tag}>\n`, ...arrays.flat(), `</${tag}>\n`];
}

/** Where each component goes: ParaView takes 3 components as a vector and 9 as a tensor. */
function padding(shape: readonly number[]): { width: number; places: number[] } {
  const size = shape.reduce((product, length) => product * length, 1);
  const padded = shape.length <= 2 && shape.every((length) => length <= 3);
  const places = Array.from({ length: size }, (_, k) =>
    padded && shape.length === 2 ? 3 * Math.floor(k / shape[1]) + (k % shape[1]) : k,
  );
  return { width: padded ? 3 ** shape.length : size, places };
}

function fieldArray(field: VtuField, stencils: readonly Stencil[], rowCount: number): Piece[] {
  const { width, places } = padding(field.shape);
  const size = places.length;
  const values = new Float64Array(rowCount * width);
  const step = chunkLength(size);
  for (const { cells, rows, points } of stencils) {
    for (let start = 0; start < cells.length; start += step) {
      const chunk = cells.subarray(start, start + step);
      const samples = field.sample(chunk, points, 1);
      for (let index = 0; index < chunk.length; index++) {
        const row = rows[start + index] * width;
        for (let k = 0; k < size; k++) values[row + places[k]] = samples[index * size + k];
      }
    }
  }
  return dataArray(field.name, values, width);
}

function typeName(values: Numbers): string {
  if (values instanceof Float64Array) return "Float64";
  return values instanceof Int32Array ? "Int32" : "UInt8";
}

function dataArray(name: string, values: Numbers, width: number): Piece[] {
  const components = width === 1 ? "" : ` NumberOfComponents="${width}"`;
  const attributes = `type="${typeName(values)}" Name="${escapeAttribute(name)}"${components}`;
  return [`<DataArray ${attributes} format="binary">`, encodeBlock(values), "</DataArray>\n"];
}

/** The number of bytes and then the bytes, in base 64. */
function encodeBlock(values: Numbers): Uint8Array {
  const length = 4 + values.byteLength;
  const groups = Math.ceil(length / 3);
  const bytes = new Uint8Array(3 * groups);
  new DataView(bytes.buffer).setUint32(0, values.byteLength, true);
  bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 4);
  const digits = new TextEncoder().encode(BASE64);
  const text = new Uint8Array(4 * groups);
  for (let from = 0, to = 0; from < bytes.length; from += 3, to += 4) {
    const bits = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    text[to] = digits[bits >> 18];
    text[to + 1] = digits[(bits >> 12) & 63];
    text[to + 2] = digits[(bits >> 6) & 63];
    text[to + 3] = digits[bits & 63];
  }
  return text.fill("=".charCodeAt(0), text.length - (bytes.length - length));
}

function concatenate(pieces: readonly Piece[]): Uint8Array {
  const encoder = new TextEncoder();
  const parts = pieces.map((piece) => (typeof piece === "string" ? encoder.encode(piece) : piece));
  const file = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let end = 0;
  for (const part of parts) {
    file.set(part, end);
    end += part.length;
  }
  return file;
}
