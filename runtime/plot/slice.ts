/** Samples a field in 3D where a function of position is zero, by marching tetrahedra. */
import { referenceCell } from "../element/index.ts";
import type { Mask } from "../mesh/index.ts";
import { SoupBuilder } from "./soup.ts";
import { groupCells, type Source, sampleRows } from "./source.ts";
import { type Subdivision, subdivide } from "./subdivision.ts";
import type { Sampled } from "./surface.ts";

export type Level = (x: number, y: number, z: number) => number;

const MOST_DIVISIONS = 8;
/** Beside the range of a level function, this much is rounding error. */
const ROUNDING = 1e-10;

interface Cut {
  readonly cells: Mask;
  /** Positive on one side of the slice. */
  readonly height: Level;
}

/** A slice along facets belongs to the cells on one side; on the boundary, the side that has any. */
function cutOf({ mesh, extent }: Source, level: Level): Cut {
  const { coordinates: at, vertexCount } = mesh;
  const levels = new Float64Array(vertexCount).map((_, vertex) =>
    level(at[3 * vertex], at[3 * vertex + 1], at[3 * vertex + 2]),
  );
  const zero = ROUNDING * levels.reduce((most, one) => Math.max(most, Math.abs(one) || 0), 0);
  function facing(sign: number): Cut {
    const cells = new Uint8Array(mesh.cellCount);
    for (const { shape, first, count, vertices } of mesh.blocks) {
      const corners = referenceCell(shape).vertices.length;
      for (let index = 0; index < count; index++) {
        let above = 0;
        for (let k = 0; k < corners; k++)
          above += Number(sign * levels[vertices[index * corners + k]] > zero);
        if (above > 0 && above < corners) cells[first + index] = extent?.[first + index] ?? 1;
      }
    }
    return { cells, height: (x, y, z) => sign * level(x, y, z) - zero };
  }
  const cut = facing(1);
  return cut.cells.includes(1) ? cut : facing(-1);
}

/** The edges of a tetrahedron that the slice crosses, in order round the polygon that they make. */
function crossedEdges(corners: readonly number[], heights: Float64Array): number[][] {
  const above = corners.filter((point) => heights[point] > 0);
  if (above.length === 0 || above.length === 4) return [];
  const below = corners.filter((point) => !above.includes(point));
  const edges = above.flatMap((a) => below.map((b) => [a, b]));
  return edges.length === 4 ? [edges[0], edges[1], edges[3], edges[2]] : edges;
}

class Slicer {
  readonly field: SoupBuilder;
  readonly edges = new SoupBuilder(2);
  private readonly stride: number;
  /** `[corner][x, y, z, values…]` */
  private readonly polygon: Float64Array;

  constructor(size: number) {
    this.field = new SoupBuilder(3, size);
    this.stride = 3 + size;
    this.polygon = new Float64Array(4 * this.stride);
  }

  cutCell(rows: Float64Array, parts: Subdivision, height: Level): void {
    const { stride } = this;
    const heights = new Float64Array(parts.pointCount).map((_, point) =>
      height(rows[point * stride], rows[point * stride + 1], rows[point * stride + 2]),
    );
    for (const corners of parts.simplices) {
      const crossed = crossedEdges(corners, heights);
      for (const [corner, [a, b]] of crossed.entries()) {
        const share = heights[a] / (heights[a] - heights[b]);
        for (let k = 0; k < stride; k++) {
          const start = rows[a * stride + k];
          this.polygon[corner * stride + k] = start + share * (rows[b * stride + k] - start);
        }
      }
      this.addPolygon(crossed.map(([a, b]) => parts.facetBits[a] & parts.facetBits[b]));
    }
  }

  /** `facetBits` says, for each corner, which of the cell's facets it lies on. */
  private addPolygon(facetBits: readonly number[]): void {
    const { polygon, stride } = this;
    for (let last = 2; last < facetBits.length; last++) {
      for (const corner of [0, last - 1, last]) this.field.add(polygon, corner * stride);
    }
    for (const [corner, bits] of facetBits.entries()) {
      const next = (corner + 1) % facetBits.length;
      if ((bits & facetBits[next]) === 0) continue;
      this.edges.add(polygon, corner * stride);
      this.edges.add(polygon, next * stride);
    }
  }
}

export function sampleSlices(source: Source, levels: readonly Level[], spacing: number): Sampled {
  const slicer = new Slicer(source.size);
  // The slice may bend though the field does not.
  const bent = { ...source, degree: Math.max(2, source.degree) };
  for (const level of levels) {
    const { cells, height } = cutOf(source, level);
    for (const group of groupCells(bent, cells, spacing, MOST_DIVISIONS)) {
      const parts = subdivide(source.mesh.blocks[group.block].shape, group.divisions);
      const rows = sampleRows(source, group, parts);
      const length = rows.length / group.cells.length;
      for (let start = 0; start < rows.length; start += length)
        slicer.cutCell(rows.subarray(start, start + length), parts, height);
    }
  }
  return { field: slicer.field.finish(), edges: slicer.edges.finish() };
}
