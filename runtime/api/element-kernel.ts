/** Calls a kernel on one cell that is given by its vertices. */
import { fillTables } from "../assembly/tables.ts";
import { referenceCell } from "../element/index.ts";
import { InputError } from "../errors.ts";
import type { Kernel, KernelInput, KernelLayout, OutputBlock, Slot } from "../kernel.ts";
import {
  cellDiameters,
  cellVolumes,
  facetAreas,
  facetDiameters,
  facets,
  type Mesh,
} from "../mesh/index.ts";
import { requireNumbers } from "./field.ts";

type Rows = readonly (readonly number[])[];

export interface KernelCell {
  /** `[vertex][axis]`, in the reference cell's order; then the further nodes of a curved cell. */
  readonly vertices: Rows;
  /** A value for each name in `layout.numbers`. */
  readonly numbers?: Readonly<Record<string, number>>;
  /** For each field that the kernel reads, `[part][local dof]`. */
  readonly coefficients?: Readonly<Record<string, Rows>>;
  /** For a kernel on facets, the cell's local facet. */
  readonly facet?: number;
  /** The regions that the cell or facet lies in, of those that the kernel asks about. */
  readonly regions?: readonly string[];
}

/** A vector has no `trial`, and one column; a plain number has no `test` either. */
export interface ElementBlock {
  readonly test?: Slot;
  readonly trial?: Slot;
  /** `[row][column]` */
  readonly entries: number[][];
}

function meshOf({ name, sides: [shape], inputs }: KernelLayout, { vertices }: KernelCell): Mesh {
  const { dimension, vertices: corners } = referenceCell(shape);
  const count = inputs.find(({ source }) => source.kind === "coordinates")?.count ?? corners.length;
  if (vertices?.length !== count) {
    throw new InputError(`${name} takes ${count} vertices, but was given ${vertices?.length}`);
  }
  for (const vertex of vertices) requireNumbers(vertex, dimension, `a vertex for ${name}`);
  const nodes = Int32Array.from(vertices.keys());
  return {
    dimension,
    cellDimension: dimension,
    geometryDegree: count > corners.length ? 2 : 1,
    coordinates: Float64Array.from(vertices.flat()),
    vertexCount: corners.length,
    cellCount: 1,
    blocks: [{ shape, first: 0, count: 1, vertices: nodes.slice(0, corners.length), nodes }],
    regions: [],
  };
}

function inputFor({ source, count }: KernelInput, cell: KernelCell, mesh: Mesh): Float64Array {
  switch (source.kind) {
    case "coordinates":
      return mesh.coordinates;
    case "coefficients": {
      const values = cell.coefficients?.[source.field]?.[source.part] ?? [];
      requireNumbers(values, count, `\`coefficients.${source.field}[${source.part}]\``);
      return Float64Array.from(values);
    }
    case "kept":
      throw new InputError("this kernel holds a local operator; assemble it with `prepare`");
    case "signs":
      return new Float64Array(count).fill(1);
    case "membership":
      return Float64Array.of(cell.regions?.includes(source.region) ? 1 : 0);
    case "cellDiameter":
      return cellDiameters(mesh);
    case "cellVolume":
      return cellVolumes(mesh);
    case "facetArea":
    case "facetDiameter": {
      const sizes = source.kind === "facetArea" ? facetAreas(mesh) : facetDiameters(mesh);
      return Float64Array.of(sizes[facets(mesh).ofCells[0][cell.facet ?? 0]]);
    }
  }
}

function tablesFor(layout: KernelLayout, { facet }: KernelCell): Float64Array {
  const [shape] = layout.sides;
  const tables = new Float64Array(layout.tables.size);
  if (layout.entity === shape) {
    fillTables(layout, { sides: [{ shape }] }, tables);
    return tables;
  }
  const { entities, dimension, vertices } = referenceCell(shape);
  const localFacets = entities[dimension - 1];
  const corners = localFacets[facet ?? -1]?.map((corner) => vertices[corner]);
  if (corners === undefined) {
    throw new InputError(
      `${layout.name} works on a facet; give \`facet\`, from 0 to ${localFacets.length - 1}`,
    );
  }
  fillTables(layout, { sides: [{ shape, corners }], localFacet: facet }, tables);
  return tables;
}

function numbersFor({ name, numbers }: KernelLayout, cell: KernelCell): Float64Array {
  return Float64Array.from(numbers, (key) => {
    const value = cell.numbers?.[key];
    if (typeof value === "number" && Number.isFinite(value)) return value;
    throw new InputError(`${name} needs a finite number as \`numbers.${key}\`, not ${value}`);
  });
}

function blockOf(block: OutputBlock, output: Float64Array): ElementBlock {
  const { test, trial, rows, columns, offset, rowStride, columnStride } = block;
  const entries = Array.from({ length: rows }, (_, row) =>
    Array.from(
      { length: columns },
      (_, column) => output[offset + row * rowStride + column * columnStride],
    ),
  );
  return { test, trial, entries };
}

/** The blocks of the element matrix or vector that are not always zero. */
export function callKernel(kernel: Kernel, cell: KernelCell): ElementBlock[] {
  const { layout } = kernel;
  if (layout.sides.length > 1 || layout.tables.points.some(({ rule }) => rule === "sample")) {
    throw new InputError(
      `${layout.name} is not an integral over one cell or its facet; assemble it with \`prepare\``,
    );
  }
  const mesh = meshOf(layout, cell);
  const tables = tablesFor(layout, cell);
  const inputs = layout.inputs.map((input) => inputFor(input, cell, mesh));
  const output = new Float64Array(layout.outputSize);
  kernel.typescript()(inputs, numbersFor(layout, cell), tables, output);
  if (layout.result === "values") return [{ entries: [[...output]] }];
  return layout.blocks.map((block) => blockOf(block, output));
}
