/** What a panel shows: anything that can be evaluated at reference points of a mesh's cells. */
import type { Discretisation, FieldState } from "../assembly/discretisation.ts";
import { membersOf } from "../assembly/entities/list.ts";
import { samplerOf, valueSize } from "../assembly/sampling.ts";
import type { Formula } from "../description.ts";
import { referenceCell } from "../element/index.ts";
import { cellDiameters, type Mask, type Mesh } from "../mesh/index.ts";
import { basesAt } from "../space/basis.ts";
import { addValue } from "../space/evaluate.ts";
import { Geometry, type PointSet } from "../space/geometry.ts";
import type { Sampler } from "../space/index.ts";

export interface Source {
  readonly label: string;
  /** For values on facets, a mesh whose cells are those. */
  readonly mesh: Mesh;
  /** The cells on which it has values; all by default. */
  readonly extent?: Mask;
  readonly size: number;
  readonly vector: boolean;
  readonly degree: number;
  readonly sample: Sampler;
}

/** Cells of one block that are cut equally finely. */
export interface CellGroup {
  readonly block: number;
  readonly divisions: number;
  readonly cells: Int32Array;
}

function isVector(shape: readonly number[], { dimension }: Mesh): boolean {
  return shape.length === 1 && shape[0] === dimension && dimension > 1;
}

export function meshSource(mesh: Mesh, extent?: Mask): Source {
  const sample = (): Float64Array => new Float64Array(0);
  return { label: "", mesh, extent, size: 0, vector: false, degree: 0, sample };
}

export function formulaSource(
  discretisation: Discretisation,
  label: string,
  formula: Formula,
): Source {
  const { domain, shape, degree } = formula;
  const carrier = domain.kind === "cells" ? "cells" : "facets";
  const mesh = discretisation.meshOf(carrier);
  return {
    label,
    mesh,
    extent: discretisation.regions.optional(carrier === "cells" ? domain.cells : domain.facets),
    size: valueSize(formula),
    vector: isVector(shape, mesh),
    degree,
    sample: samplerOf(discretisation, formula, carrier),
  };
}

/** A field needs no kernel, so it can be drawn though the form never asked for that. */
export function fieldSource({ description, space, values }: FieldState): Source {
  const { mesh, valueSize: size } = space;
  const sample: Sampler = (cells, points, pointCount) => {
    const block = mesh.blocks.findLastIndex(({ first }) => first <= cells[0]);
    const bases = basesAt(space, block, { points, pointCount });
    const result = new Float64Array(cells.length * pointCount * size);
    for (let row = 0; row < cells.length * pointCount; row++) {
      const cell = cells[Math.floor(row / pointCount)];
      addValue(bases, values, cell, row % pointCount, result, row * size);
    }
    return result;
  };
  const degrees = description.parts.map(({ element: { family, degree } }) => {
    return ["P", "DG", "CR", "BDM", "Real"].includes(family) ? degree : Math.max(degree + 1, 2);
  });
  return {
    label: description.label,
    mesh,
    extent: space.cells,
    size,
    vector: isVector(description.shape, mesh),
    degree: Math.max(0, ...degrees),
    sample,
  };
}

const DIVISIONS_PER_DEGREE = 16;
const CELLS_AT_ONCE = 4096;

/**
 * Chooses for each cell a power of two that makes its pieces no longer than `spacing`, so the work
 * follows the picture's size. What is linear on a straight simplex is exact uncut.
 */
export function groupCells(
  { mesh, degree }: Source,
  chosen: Mask | undefined,
  spacing: number,
  most: number,
): CellGroup[] {
  const diameters = cellDiameters(mesh);
  const members = membersOf(chosen, mesh.cellCount);
  return mesh.blocks.flatMap(({ shape, first, count }, block) => {
    const order = Math.max(degree, mesh.geometryDegree);
    const linear = order === 1 && (referenceCell(shape).simplex || degree === 0);
    const limit = linear ? 1 : Math.min(most, DIVISIONS_PER_DEGREE * order);
    const own = members.filter((cell) => cell >= first && cell < first + count);
    const levels = own.map((cell) =>
      Math.max(0, Math.ceil(Math.log2(Math.min(limit, diameters[cell] / spacing)))),
    );
    return [...new Set(levels)].flatMap((level) => {
      const alike = own.filter((_, index) => levels[index] === level);
      return Array.from({ length: Math.ceil(alike.length / CELLS_AT_ONCE) }, (_, index) => ({
        block,
        divisions: 2 ** level,
        cells: alike.subarray(index * CELLS_AT_ONCE, (index + 1) * CELLS_AT_ONCE),
      }));
    });
  });
}

/** `[cell][point][x, y, z, values…]` */
export function sampleRows(source: Source, group: CellGroup, at: PointSet): Float64Array {
  const { mesh, size } = source;
  const { cells } = group;
  const { pointCount } = at;
  const values = source.sample(cells, at.points, pointCount);
  const geometry = new Geometry(mesh, group.block, at);
  const rows = new Float64Array(cells.length * pointCount * (3 + size));
  for (let row = 0; row < cells.length * pointCount; row++) {
    const cell = cells[Math.floor(row / pointCount)];
    const start = row * (3 + size);
    for (let axis = 0; axis < mesh.dimension; axis++) {
      rows[start + axis] =
        mesh.cellDimension === 0
          ? geometry.origin(cell, axis)
          : geometry.coordinate(cell, row % pointCount, axis);
    }
    for (let k = 0; k < size; k++) rows[start + 3 + k] = values[row * size + k];
  }
  return rows;
}
