/** Samples cells of up to two dimensions, and the surface of those of three. Nothing is averaged. */
import { referenceCell } from "../element/index.ts";
import { facets, type Mask, type Mesh } from "../mesh/index.ts";
import type { Soup } from "./scene.ts";
import { SoupBuilder } from "./soup.ts";
import { type CellGroup, groupCells, type Source, sampleRows } from "./source.ts";
import { type Subdivision, subdivide, subdivideFacet } from "./subdivision.ts";

export interface Sampled {
  readonly field: Soup;
  readonly edges: Soup;
}

const MOST_DIVISIONS = 64;

/** The points at the ends of those sides of a subdivision's triangles that lie on its boundary. */
function rimOf({ simplices, facetBits }: Subdivision): number[] {
  return simplices.flatMap((corners) => {
    const sides = corners.length === 3 ? corners.map((a, k) => [a, corners[(k + 1) % 3]]) : [];
    return sides.filter(([a, b]) => (facetBits[a] & facetBits[b]) !== 0).flat();
  });
}

function addGroup(
  source: Source,
  group: CellGroup,
  parts: Subdivision,
  builders: { readonly field: SoupBuilder; readonly edges: SoupBuilder },
): void {
  const rows = sampleRows(source, group, parts);
  const stride = 3 + source.size;
  // A point is drawn as a segment of no length.
  const corners = parts.simplices.flatMap((one) => (one.length === 1 ? [one[0], one[0]] : one));
  const rim = rimOf(parts);
  for (let start = 0; start < rows.length; start += parts.pointCount * stride) {
    for (const point of corners) builders.field.add(rows, start + point * stride);
    for (const point of rim) builders.edges.add(rows, start + point * stride);
  }
}

/** The facets with one of the cells on one side only. */
export function exposedFacets(mesh: Mesh, extent: Mask | undefined): Mask {
  const { count, cells } = facets(mesh);
  const inside = (cell: number): number => (cell < 0 ? 0 : (extent?.[cell] ?? 1));
  return new Uint8Array(count).map(
    (_, facet) => inside(cells[2 * facet]) ^ inside(cells[2 * facet + 1]),
  );
}

export function sampleSurface(source: Source, spacing: number): Sampled {
  const { mesh, extent } = source;
  const builders = {
    field: new SoupBuilder(mesh.cellDimension < 2 ? 2 : 3, source.size),
    edges: new SoupBuilder(2),
  };
  const exposed = mesh.cellDimension === 3 ? exposedFacets(mesh, extent) : undefined;
  for (const group of groupCells(source, extent, spacing, MOST_DIVISIONS)) {
    const { shape, first } = mesh.blocks[group.block];
    if (exposed === undefined) {
      addGroup(source, group, subdivide(shape, group.divisions), builders);
      continue;
    }
    const ofCells = facets(mesh).ofCells[group.block];
    const facetCount = referenceCell(shape).normals.length;
    for (let facet = 0; facet < facetCount; facet++) {
      const cells = group.cells.filter(
        (cell) => exposed[ofCells[(cell - first) * facetCount + facet]] === 1,
      );
      if (cells.length === 0) continue;
      const parts = subdivideFacet(shape, facet, group.divisions);
      addGroup(source, { ...group, cells }, parts, builders);
    }
  }
  return { field: builders.field.finish(), edges: builders.edges.finish() };
}
